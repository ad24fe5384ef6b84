"""From a Faust file to C by either compiler, and from C to a shared object."""

import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Sequence

from .corpus import Program, official_libraries
from .workspace import URFAUST, cached, run, version

# The reference's three modes; a program's peer is the fastest of them.
REFERENCE_MODES = {
    "scalar": (),
    "vec 32": ("-vec", "-lv", "0", "-vs", "32"),
    "vec 128": ("-vec", "-lv", "1", "-vs", "128"),
}
FAST = ("-O3", "-march=native", "-ffast-math")


@dataclass(frozen=True)
class Generated:
    c: str
    json: str
    headers: Path  # Where the program's foreign functions are declared.
    classes: tuple[str, ...] = ("mydsp",)


def read_generated(folder: Path, program: Program) -> Generated:
    json = "".join(path.read_text(errors="replace") for path in folder.glob("*.json"))
    return Generated((folder / "program.c").read_text(errors="replace"), json, program.path.parent)


def within(seconds: int) -> list[str]:
    """What goes before a command to limit its processor time; 0 for no limit."""
    return ["prlimit", f"--cpu={seconds}", "--core=0"] if seconds else []


def by_reference(program: Program, *flags: str, seconds: int = 0) -> Generated:
    def fill(folder: Path) -> None:
        run(
            *within(seconds),
            "faust",
            "-lang",
            "c",
            "-t",
            0,
            "-json",
            *flags,
            "-O",
            folder,
            "-o",
            "program.c",
            program.path,
            folder=folder
        )

    key: list[object] = [version("faust"), program.path.name, program.path.read_bytes(), *flags]
    if official_libraries() in program.path.parents:
        key.append(program.path)  # Files with the same text import different neighbours.
    generated = read_generated(cached("reference", key, fill), program)
    # The reference's C expects its host to have declared these.
    prologue = (
        "#include <faust/gui/CInterface.h>\n#define max(a, b) ((a) < (b) ? (b) : (a))\n"
        "#define min(a, b) ((a) < (b) ? (a) : (b))\n"
    )
    return Generated(prologue + generated.c, generated.json, generated.headers)


def by_urfaust(program: Program, *flags: str, compiler: Path = URFAUST) -> Generated:
    with tempfile.TemporaryDirectory() as name:
        run(
            compiler,
            *flags,
            "-O",
            name,
            "-o",
            "program.c",
            program.path,
            folder=Path(name),
            seconds=120
        )
        return read_generated(Path(name), program)


def official() -> tuple[str, str]:
    """The flags with which urfaust uses the reference's libraries."""
    return "-I", str(official_libraries())


def build_command(generated: Generated, folder: Path, compiler: Sequence[str]) -> list[str]:
    """Writes the C into the folder; the command builds program.so there."""
    sizes = (
        f"\nunsigned long instance_bytes_{name}(void) {{ return sizeof({name}); }}\n"
        for name in generated.classes
    )
    (folder / "program.c").write_text(generated.c + "".join(sizes))
    return [
        *compiler,
        "-shared",
        "-fPIC",
        "-Wl,-Bsymbolic",
        "-I",
        str(generated.headers),
        "-o",
        str(folder / "program.so"),
        str(folder / "program.c"),
        "-lm",
    ]


def shared_object(generated: Generated, *compiler: str, seconds: int = 0) -> Path:
    def fill(folder: Path) -> None:
        run(*within(seconds), *build_command(generated, folder, compiler))

    return cached("library", [version(compiler[0]), *compiler, generated.c], fill) / "program.so"
