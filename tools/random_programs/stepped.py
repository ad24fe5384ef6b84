"""A program without clock domains, loaded into this process and computed one step at a time."""

import ctypes
import tempfile
from ctypes import CFUNCTYPE, POINTER, c_char_p, c_double, c_float, c_void_p
from pathlib import Path
from typing import Any

from measure import toolchain
from measure.corpus import Program
from measure.workspace import run


class Stepped:
    """An instance of the plain schedule's C. `host` is the type of its samples, inside and out."""

    def __init__(self, path: Path, host: str, rate: int) -> None:
        flags = ["--scalar", *(["-double"] if host == "double" else [])]
        generated = toolchain.by_urfaust(Program("bare", path), *flags)
        with tempfile.TemporaryDirectory() as folder:
            run(*toolchain.build_command(generated, Path(folder), ["tcc", f"-DFAUSTFLOAT={host}"]))
            library = ctypes.CDLL(str(Path(folder, "program.so")))
        self.real: Any = c_double if host == "double" else c_float
        library.newmydsp.restype = c_void_p
        self.instance = c_void_p(library.newmydsp())
        library.initmydsp(self.instance, rate)
        self.compute = library.computemydsp
        self.inputs, self.input_rows = self.channels(library.getNumInputsmydsp(self.instance))
        self.outputs, self.output_rows = self.channels(library.getNumOutputsmydsp(self.instance))
        self.buttons: list[Any] = []
        self.sliders: list[tuple[Any, float, float]] = []
        self.meters: list[Any] = []
        self.find_controls(library)
        self.steps = 0

    def channels(self, count: int) -> tuple[Any, Any]:
        samples, size = (self.real * count)(), ctypes.sizeof(self.real)
        places = (ctypes.addressof(samples) + size * index for index in range(count))
        return samples, (c_void_p * count)(*places)

    def find_controls(self, library: ctypes.CDLL) -> None:
        head = (None, c_void_p, c_char_p, POINTER(self.real))
        ignore = CFUNCTYPE(None)(lambda: None)
        button = CFUNCTYPE(*head)(lambda _, __, zone: self.buttons.append(zone))
        meter = CFUNCTYPE(*head)(lambda _, __, zone: self.meters.append(zone))
        slider = CFUNCTYPE(*head, *[self.real] * 3)(
            lambda _, __, zone, ___, low, high: self.sliders.append((zone, low, high))
        )
        calls = [*[ignore] * 4, button, ignore, *[slider] * 3, meter, meter, ignore, ignore]
        glue = (c_void_p * 14)(None, *(ctypes.cast(call, c_void_p) for call in calls))  # UIGlue.
        library.buildUserInterfacemydsp(self.instance, glue)

    def set_controls(self, place: float, pressed: int) -> None:
        for zone in self.buttons:
            zone[0] = pressed
        for zone, low, high in self.sliders:
            zone[0] = low + place * (high - low)

    def __call__(self, inputs: list[float]) -> list[float]:
        self.inputs[:] = inputs
        self.compute(self.instance, 1, self.input_rows, self.output_rows)
        self.steps += 1
        return list(self.outputs)
