"""The embedding example builds as C and as C++, and is the one in the documentation."""

from support import BUILD, ROOT, build_c, each, run

EXAMPLE = ROOT / "examples" / "embedding" / "host.c"


@each([("gcc", "c"), ("g++", "c++")])
def test_it_runs(case):
    compiler, language = case
    libraries = ["-x", "none", "-no-pie", BUILD / "tests" / "product.a", "-ltcc", "-ldl", "-pthread"]
    host = build_c("host", f"-I{ROOT}", f"-I{ROOT}/runtime", "-x", language, EXAMPLE, *libraries, compiler=compiler)
    assert run(host).stdout == "/echo/feedback\n1 0.5 0.25 0.125\n"


def test_the_documentation_shows_it():
    source = EXAMPLE.read_text()
    assert source[source.index("#include") :] in (ROOT / "docs" / "embedding.md").read_text()
