"""The experiments. Each yields the rows of a table, with the heading first."""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from mtlxcheck.count import count
from mtlxcheck.document import Document

from . import measure

Row = Sequence[str]

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"
INPUTS = Path(__file__).resolve().parent / "inputs"

# Each turn depends on the last and on the clock, so nothing folds or merges.
_LOOP = """
float t = time();
float a = t;
for (float i = 1.0:{turns}.0) {{ a = a + sin(t * i); }}
standard_surface(base = a);
"""
COST_HEADING = ("CPU ms", "Wall ms", "Peak MiB", "M instructions")


class Bench(NamedTuple):
    """The compiler to measure, a folder to work in, and how often to time it."""

    slxc: Path
    scratch: Path
    runs: int

    @property
    def output(self) -> Path:
        """Where the compiler writes."""
        return self.scratch / "slxc.mtlx"

    def command(self, source: Path, target: str = "mtlx") -> measure.Command:
        """Compiles at the default level."""
        return [self.slxc, f"--emit={target}", source, "-o", self.output]


def _nodes(document: Path) -> int:
    return count(Document(document))


def costs(bench: Bench, source: Path, target: str = "mtlx") -> list[float]:
    """The figures that COST_HEADING names."""
    command = bench.command(source, target)
    # This goes first, as it passes on the message of a compile that fails.
    memory = measure.peak_mebibytes(command)
    times = measure.times(command, bench.runs)
    return [*times, memory, measure.million_instructions(command)]


def with_ratios(figures: Sequence[float], previous: Sequence[float]) -> Row:
    """Each figure with its ratio to the one before, if there is one."""
    cells = [f"{figure:,.1f}" for figure in figures]
    for column, before in enumerate(previous):
        cells[column] += f" (x{figures[column] / before:.1f})"
    return cells


def materials(bench: Bench, sources: Sequence[Path]) -> Iterator[Row]:
    """What each material costs."""
    yield "Material", "Lines", "Nodes", *COST_HEADING
    for source in sources:
        cells = [f"{cost:.1f}" for cost in costs(bench, source)]
        lines = len(source.read_bytes().splitlines())
        yield source.stem, str(lines), str(_nodes(bench.output)), *cells


def loops(bench: Bench, sizes: Sequence[int]) -> Iterator[Row]:
    """What loops cost, each figure with its ratio to the row above."""
    yield "Turns", *COST_HEADING
    source = bench.scratch / "loop.mxsl"
    previous: list[float] = []
    for turns in sizes:
        source.write_text(_LOOP.format(turns=turns), encoding="utf-8")
        figures = costs(bench, source)
        yield f"{turns:,}", *with_ratios(figures, previous)
        previous = figures


def _side_by_side(name: str, figures: Sequence[float]) -> Row:
    nodes, peer_nodes, *times = figures
    cpu, wall, peer_cpu, peer_wall = times
    return (
        name,
        f"{nodes:,.0f}",
        f"{peer_nodes:,.0f}",
        *(f"{time:,.1f}" for time in (cpu, peer_cpu)),
        f"{peer_cpu / cpu:.0f}",
        *(f"{time:,.1f}" for time in (wall, peer_wall)),
        f"{peer_wall / wall:.0f}",
    )


def against_peer(bench: Bench, folder: Path, peer: Path, runs: int) -> Iterator[Row]:
    """Node counts and times of both compilers, for each program of a folder."""
    yield (
        *("Program", "Nodes", "Peer's nodes"),
        *("CPU ms", "Peer's", "Ratio", "Wall ms", "Peer's", "Ratio"),
    )
    # A peer may leave files beside its input.
    copy = shutil.copytree(folder, bench.scratch / "programs")
    output = bench.scratch / "peer.mtlx"
    rows = []
    for source in sorted(copy.glob("*.mxsl")):
        ours, theirs = bench.command(source), (peer, source, "-o", output)
        # A peer may also report an error and still end with status 0.
        output.unlink(missing_ok=True)
        measure.run(ours)
        measure.run(theirs)
        nodes = _nodes(bench.output), _nodes(output)
        times = *measure.times(ours, bench.runs), *measure.times(theirs, runs)
        rows.append((*nodes, *times))
        yield _side_by_side(source.stem, rows[-1])
    yield _side_by_side("total", [sum(column) for column in zip(*rows, strict=True)])
