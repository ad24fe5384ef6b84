"""What `make install`, `deb` and `dist` deliver works away from the source tree."""

import os
import re
import shlex
import shutil
import tarfile
from pathlib import Path

from support import BUILD, ROOT, SANITIZERS, Skip, build_c, each, run, urfaust, write


def make(target, *variables):
    """Runs a target on a copy of the built files, without building anything."""
    build = Path("build").resolve()
    build.mkdir(exist_ok=True)
    words = []
    for name in ("urfaust", "liburfaust.a", "urfaust.1"):
        if not (build / name).exists():
            (build / name).symlink_to(BUILD / name)
        words += ["--assume-old", build / name]
    return run("make", "-s", "-C", ROOT, *words, target, f"BUILD={build}", *variables)


def files_under(folder):
    return [path for path in Path(folder).rglob("*") if path.is_symlink() or not path.is_dir()]


def check_installation(prefix):
    program, example = prefix / "bin/urfaust", prefix / "share/doc/urfaust/examples/demo.dsp"
    assert "computemydsp" in run(program, example).stdout
    run(program, "render", example, "--seconds", 0.1, "--jit", "tcc", "-o", "demo.wav")
    assert Path("demo.wav").stat().st_size > 4800
    assert "class mydsp" in run(prefix / "lib/urfaust/bin/faust", example).stdout
    assert os.readlink(prefix / "lib/urfaust/include/faust").endswith("/include/faust")
    run(program, "svg", example, "-o", "demo.svg")
    assert "<svg" in Path("demo.svg").read_text()


def test_install_and_uninstall():
    variables = [f"DESTDIR={Path('a stage').resolve()}", "PREFIX=/opt/it's é"]
    prefix = Path("a stage/opt/it's é").resolve()
    other = write(prefix / "bin/other", "not ours")
    make("install", *variables)
    check_installation(prefix)
    assert all(path.lstat().st_mode & 0o044 == 0o044 for path in files_under(prefix) if path != other)
    assert "stage" not in (prefix / "lib/pkgconfig/urfaust.pc").read_text()
    make("uninstall", *variables)
    assert files_under(prefix) == [other] and not (prefix / "share/doc/urfaust").exists()


# The host defines names that libtcc and our own modules use inside.
HOST = """#include <urfaust.h>
int tok, file, next, skip, tcc_new, arena_new;
int main(void)
{
    const char text[] = "process = hslider(\\"level\\", 0, 0, 9, 1) + 1;";
    urfaust_program *program = urfaust_program_new("host.dsp", text, sizeof text - 1, NULL);
    urfaust_instance *instance = urfaust_instance_new(program, 48000);
    urfaust_set(instance, urfaust_control_find(program, "level"), 6);
    float sample, *outputs[] = {&sample};
    urfaust_compute(instance, 1, NULL, outputs);
    printf("%g\\n", sample);
    urfaust_instance_free(instance);
    urfaust_program_free(program);
}
"""


@each([("gcc", "host.c"), ("g++", "host.cpp")])
def test_host_builds_with_pkg_config(case):
    prefix = Path("a prefix").resolve()
    make("install", f"PREFIX={prefix}")
    environment = {**os.environ, "PKG_CONFIG_PATH": str(prefix / "lib/pkgconfig")}
    flags = shlex.split(run("pkg-config", "--cflags", "--libs", "urfaust", env=environment).stdout)
    host = build_c("host", write(case[1], HOST), "-fPIE", "-pie", *flags, compiler=case[0])
    assert run(host).stdout == "7\n"


def test_library_exports_its_headers_and_no_more():
    headers = (ROOT / "runtime/urfaust.h").read_text() + (ROOT / "compiler/urfaust_compiler.h").read_text()
    listing = run("nm", "--defined-only", "--extern-only", BUILD / "liburfaust.a").stdout
    assert set(re.findall(r"^\w+ \w (.*)", listing, re.MULTILINE)) == set(re.findall(r"\b(urfaust_\w+)\(", headers))


def test_deb():
    if not shutil.which("dpkg-deb") or SANITIZERS:
        raise Skip("needs dpkg-deb and a plain build")
    make("deb")
    (package,) = Path("build").glob("urfaust_*.deb")
    assert f"urfaust {run('dpkg-deb', '-f', package, 'Version').stdout}" == urfaust("-v").stdout
    run("dpkg-deb", "-x", package, "root")
    check_installation(Path("root/usr").resolve())
    assert "LGPL" in Path("root/usr/share/doc/urfaust/copyright").read_text()


def test_dist():
    make("dist")
    (archive,) = Path("build").glob("urfaust-*.tar.gz")
    run("tar", "xf", archive)
    tree = Path(archive.name.removesuffix(".tar.gz"))
    assert not (tree / "build").exists() and not (tree / ".git").exists()
    assert os.access(tree / "tools/embed.sh", os.X_OK)
    assert "liburfaust.a" in run("make", "-n", "-C", tree, "install").stdout
    run("make", "-C", tree, "dist")
    with tarfile.open(archive) as first, tarfile.open(tree / archive) as second:
        assert first.getnames() == second.getnames()


def test_manual_page_has_every_option():
    result = run("groff", "-ww", "-man", "-Tascii", "-P-cbou", "-rLL=200n", BUILD / "urfaust.1")
    assert not result.stderr, result.stderr
    for command in ([], ["render"], ["play"], ["svg"], ["plot"], ["explain"], ["check"], ["doc"]):
        for line in urfaust(*command, "--help").stdout.splitlines():
            if line.startswith("  -"):
                assert " ".join(line.split()) in " ".join(result.stdout.split()), line


@each(
    [
        ("pl", ["play", "plot"]),
        ("a", ["a b.dsp"]),
        ("render --sec", ["--seconds"]),
        ("a.dsp -js", ["-json"]),
        ("check --js", ["--json"]),
        ("check -I ", ["folder"]),
        ("-o a", ["a b.dsp", "a.txt"]),
        ("-lang ", ["c", "cpp"]),
        ("render --jit n", ["native"]),
        ("plot --input i", ["impulse"]),
        ("-cn ", []),
    ]
)
def test_completion(case):
    for name in ("a b.dsp", "a.txt", "folder/b.dsp"):
        write(name, "")
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _urfaust; printf "%s\\n" "${COMPREPLY[@]}"'
    printed = run("bash", "-c", script, ROOT / "packaging/completion.bash", BUILD / "urfaust", *case[0].split(" ")).stdout
    assert sorted(filter(None, printed.splitlines())) == case[1]
