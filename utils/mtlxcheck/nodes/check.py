"""Runs every case on both sides, and holds the refusals to the manual's list."""

import functools
import itertools
import os
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import numpy as np

from .. import CheckError, versions
from ..compiler import Compiler
from ..document import Element
from ..pixels import TOLERANCE, difference
from ..probe import columns, has_glsl
from ..scene import Array
from . import previews, render, textures
from .cases import Case, cases_of, pattern_definitions, write_document

_HEADING = "Nodes that are not expanded"

# The cases in which the manual says that slxc departs from MaterialX's GLSL.
_DEPARTURES = [
    r"ND_viewdirection_\w+ with space=(model|object)",
    r"ND_tiledhexagons_color3 (of \w+( inputs)?|with staggered=true)",
]
_LEGACY_DEPARTURES = [r"ND_(bump|heighttonormal)_vector3 of varying inputs"]
# An output that only an earlier version of its node has, which slxc refuses.
_UNREAD = ("ND_UsdUVTexture", "rgba")

# What one of MaterialX's shaders is given.
_SAMPLERS = 16
_CASES = 64

# The pixels of each case, or why it has none.
Outcomes = dict[Case, Array | CheckError]


def _listed(manual: Path) -> set[str]:
    """The nodes in the row of the section's table for the running version."""
    text = manual.read_text(encoding="utf-8")
    section = re.search(rf"(?ms)^#+ {_HEADING}\n(.*?)(?=^#|\Z)", text)
    if section is None:
        raise CheckError(f"{manual} has no heading '{_HEADING}'")
    rows = re.findall(rf"(?m)^\|[^|]*{re.escape(versions.running())}.*", section[1])
    return set(re.findall(r"`(\w+)`", " ".join(rows)))


def _batches(
    cases: Sequence[Case], cost: Callable[[Case], int], limit: int
) -> Iterator[list[Case]]:
    batch: list[Case] = []
    spent = 0
    for case in cases:
        price = cost(case)
        if spent + price > limit:
            yield batch
            batch, spent = [], 0
        batch.append(case)
        spent += price
    if batch:
        yield batch


def _outcomes(
    draw: Callable[[Sequence[Case]], list[Array]], cases: Sequence[Case]
) -> Outcomes:
    """Draws cases together. If that fails, finds the ones that are to blame."""
    try:
        return dict(zip(cases, draw(cases), strict=True))
    except CheckError as error:
        if len(cases) == 1:
            return {cases[0]: error}
    half = len(cases) // 2
    return _outcomes(draw, cases[:half]) | _outcomes(draw, cases[half:])


def _expected(cases: Sequence[Case]) -> Outcomes:
    def cost(case: Case) -> int:
        # The time to compile grows faster than the size of a shader.
        is_large = re.search("noise|fractal|flake", case.value.node.category)
        samplers = len(textures.samplers(case.value.node))
        return 8 if is_large else max(1, samplers * _CASES // _SAMPLERS)

    outcomes: Outcomes = {
        case: CheckError("no GLSL") for case in cases if not has_glsl(case.value.node)
    }
    for batch in _batches([c for c in cases if c not in outcomes], cost, _CASES):
        outcomes |= _outcomes(render.with_materialx, batch)
    return outcomes


def _departs(case: Case) -> bool:
    patterns = _DEPARTURES + _LEGACY_DEPARTURES * (
        versions.running() == versions.LEGACY
    )
    return any(re.fullmatch(pattern, str(case)) for pattern in patterns)


def _targets(case: Case) -> int:
    return columns(case.value.type)


def _difference(case: Case, expected: Array, actual: Array) -> str | None:
    # GLSL does not define what MaterialX makes infinite or NaN.
    defined = np.isfinite(expected)
    if case.label == "of varying inputs" and defined.mean() < 0.25:
        return "the inputs are outside the node's domain"
    expected, actual = np.where(defined, expected, 0), np.where(defined, actual, 0)
    # Fractal noise reads a lane far from the origin, where floats are coarse.
    is_fractal = case.value.node.category.startswith("fractal")
    return difference(
        case.value.type, expected, actual, TOLERANCE * (4 if is_fractal else 1)
    )


class _Checker:
    def __init__(self, compiler: Compiler, folder: Path) -> None:
        self._compiler = compiler
        self._paths = (folder / f"nodes{number}.mtlx" for number in itertools.count())
        self.faults: list[str] = []
        self.agreeing: list[Case] = []
        self.unmatched: list[Case] = []
        self.departing: list[Case] = []

    def _write(self, cases: Sequence[Case]) -> Path:
        path = next(self._paths)
        write_document(cases, path)
        return path

    def _draw(self, cases: Sequence[Case], surface: render.Surface) -> list[Array]:
        path = self._write(cases)
        shader = path.with_suffix(".glsl")
        self._compiler.compile(path, shader, [])
        return render.with_slxc(cases, shader.read_text(encoding="utf-8"), surface)

    def check_refused(self, definition: Element) -> None:
        """The node must be an error that names it."""
        node = definition.getNodeString()
        cases = [c for c in cases_of(definition) if c.label == "of varying inputs"]
        path = self._write(cases[:1] or cases_of(definition)[:1])
        result = self._compiler.run(path, path.with_suffix(".glsl"), [])
        if result.returncode != 1 or not re.search(f"error: .*{node}", result.stderr):
            self.faults.append(
                f"{definition.getName()}: the manual lists '{node}' as not expanded, "
                "but no error names it"
            )

    def check_values(self, cases: Sequence[Case]) -> None:
        """Each case must compile, and equal MaterialX where that has a value."""
        expected = _expected(cases)
        draw = functools.partial(self._draw, surface=render.patch())
        for batch in _batches(cases, _targets, render.TARGETS):
            for case, ours in _outcomes(draw, batch).items():
                theirs = expected[case]
                if isinstance(ours, CheckError):
                    self.faults.append(f"{case}: {ours}")
                elif isinstance(theirs, CheckError):
                    self.unmatched.append(case)
                elif _departs(case):
                    self.departing.append(case)
                elif fault := _difference(case, theirs, ours):
                    self.faults.append(f"{case}: {fault}")
                else:
                    self.agreeing.append(case)

    def check_previews(self, cases: Sequence[Case]) -> None:
        """The picture of each case must be that of its GLSL."""
        for batch in _batches(cases, _targets, render.TARGETS):
            path = self._write(batch)
            for number, pixels in enumerate(self._draw(batch, previews.square())):
                case, name = batch[number], f"case{number}"
                if fault := previews.difference(
                    self._compiler, case, path, name, pixels
                ):
                    self.faults.append(f"{case}: {fault}")


def check_nodes(compiler: Compiler, manual: Path, pattern: str, folder: Path) -> str:
    """Checks the definitions whose names match `pattern`, and returns a summary."""
    chosen = [d for d in pattern_definitions() if re.search(pattern, d.getName())]
    if not chosen:
        raise CheckError(f"no node definition matches '{pattern}'")
    # Nearly all the time goes to compiling, which is quicker for short vectors.
    os.environ.setdefault("LP_NATIVE_VECTOR_WIDTH", "128")
    listed = _listed(manual)
    checker = _Checker(compiler, folder)
    refused = [d for d in chosen if d.getNodeString() in listed]
    for definition in refused:
        checker.check_refused(definition)
    cases = [case for d in chosen if d not in refused for case in cases_of(d)]
    unread = [c for c in cases if (c.value.node.definition, c.value.output) == _UNREAD]
    checker.check_values([case for case in cases if case not in unread])
    previewed = previews.chosen(checker.agreeing + checker.departing)
    checker.check_previews(previewed)
    if checker.faults:
        summary = f"{len(checker.faults)} cases fail for MaterialX {versions.running()}"
        raise CheckError("\n".join([summary, *checker.faults]))

    compared = {case.value.node.definition for case in checker.agreeing}
    lines = [f"{len(checker.agreeing)} cases of {len(compared)} definitions agree"]
    lines.append(f"{len(previewed)} previews agree")
    lines += [
        f"not expanded: {n}" for n in sorted({d.getNodeString() for d in refused})
    ]
    lines += [f"not compared: {case}" for case in checker.departing]
    lines += [f"not compared: {'.'.join(_UNREAD)}"] * bool(unread)
    gaps = [
        str(case) if (name := case.value.node.definition) in compared else name
        for case in checker.unmatched
    ]
    lines += [f"MaterialX has no working GLSL: {gap}" for gap in dict.fromkeys(gaps)]
    return "\n".join(lines)
