"""Compares random vertex shaders in `slx-run` with the same on llvmpipe."""

import itertools
import random
from pathlib import Path

import numpy as np

from .. import CheckError
from ..compiler import Compiler, Tool
from ..metasl_programs.types import size
from . import dialects
from .dialects import OUTPUTS, Shader
from .reference import SAMPLES, Sample, find_samples
from .simulator import Binary, TooLargeError, spell_flags
from .statements import make_shader

_LEVELS = ("-O0", "-O1")
_PRINTERS = {"vert": dialects.glsl, "hlsl": dialects.hlsl}
_LANES = [f"{n}.{x}" for n, kind in OUTPUTS.items() for x in "xyzw"[: size(kind)]]
_ATTEMPTS = 10
# A compiler must not pass by refusing what it is given.
_MOST_REFUSED = 0.2


def _make(seed: int) -> tuple[Shader, list[Sample]]:
    """The first shader of a seed that is well conditioned at enough vertices."""
    chance = random.Random(seed)
    for _ in range(_ATTEMPTS):
        shader = make_shader(chance)
        if len(samples := find_samples(chance, shader)) >= SAMPLES * 0.75:
            return shader, samples
    raise CheckError(f"seed {seed} gives no well-conditioned shader")


def _compare(binary: Binary, sample: Sample) -> None:
    outputs = binary.run(sample.values)
    if missing := [name for name in OUTPUTS if name not in outputs]:
        raise CheckError(f"there is no output {missing[0]}")
    actual = np.concatenate([outputs[n][: size(kind)] for n, kind in OUTPUTS.items()])
    for lane in np.flatnonzero(~(abs(actual - sample.expected) <= sample.tolerance)):
        raise CheckError(
            f"{_LANES[lane]}: expected {sample.expected[lane]:.6g} "
            f"± {sample.tolerance[lane]:.1g} but got {actual[lane]:.6g}\n"
            f"  with {' '.join(spell_flags(sample.values))}"
        )


def check_shaders(slxc: Compiler, slx_run: Tool, seeds: range, folder: Path) -> str:
    """Raises unless each shader agrees in both languages and at both levels."""
    faults, refused = [], []
    for seed in seeds:
        shader, samples = _make(seed)
        for suffix, level in itertools.product(_PRINTERS, _LEVELS):
            source = folder / f"seed{seed}.{suffix}"
            source.write_text(_PRINTERS[suffix](shader), encoding="utf-8")
            try:
                binary = Binary(slxc, slx_run, source, Path(f"{source}{level}"), level)
                for sample in samples:
                    _compare(binary, sample)
                binary.check_assembly()
            except TooLargeError as error:
                refused.append(f"{source.name} {level}: {error}")
            except CheckError as error:
                faults.append(f"{source.name} {level}: {error}")
    builds = len(seeds) * len(_PRINTERS) * len(_LEVELS)
    if len(refused) > builds * _MOST_REFUSED:
        faults += refused
    if faults:
        raise CheckError(
            "\n".join([f"{len(faults)} of {builds} binaries fail", *faults])
        )
    summary = (
        f"{builds - len(refused)} binaries of {len(seeds)} shaders agree with llvmpipe"
    )
    return summary + f"; {len(refused)} more exceed the hardware" * bool(refused)
