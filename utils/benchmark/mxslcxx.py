"""slxc beside mxslc++, whose Python package has the compiler as a library."""

import statistics
import sys
from collections.abc import Iterator
from pathlib import Path

from mtlxcheck import CheckError
from mtlxcheck.count import count
from mtlxcheck.document import Document

from . import measure
from .reports import INPUTS, Bench, Row

# The first compile of a new process, without the start of Python or the import.
_TIMED = """
import sys, time, mxslc
cpu, wall = time.process_time(), time.perf_counter()
mxslc.compile_file_to_file(sys.argv[1], sys.argv[2])
print(time.process_time() - cpu, time.perf_counter() - wall)
"""


def _find_python(command: Path) -> str:
    """The interpreter that the package's command names in its first line."""
    first = command.read_bytes().partition(b"\n")[0].decode(errors="replace")
    if not first.startswith("#!"):
        raise CheckError(f"{command} is not the script of the mxslcxx package")
    return first[2:].strip()


def against_mxslcxx(bench: Bench, command: Path, runs: int) -> Iterator[Row]:
    """Our whole process against the peer's compile, once their values agree."""
    yield (
        *("Program", "Nodes", "Peer's nodes"),
        *("CPU ms", "Peer's", "Ratio", "Wall ms", "Peer's", "Ratio"),
    )
    output = bench.scratch / "peer.mtlx"
    for source in (INPUTS / "panel.mxsl", INPUTS / "loop.mxsl"):
        theirs = [_find_python(command), "-c", _TIMED, str(source), str(output)]
        samples = [measure.run(theirs).stdout.split() for _ in range(runs)]
        peer = [
            1000 * statistics.median(map(float, s)) for s in zip(*samples, strict=True)
        ]
        measure.run(bench.command(source))
        ours = measure.times(bench.command(source), bench.runs)
        measure.run(
            [sys.executable, "-m", "mtlxcheck", "compare", output, bench.output]
        )
        cells = [f"{count(Document(path)):,}" for path in (bench.output, output)]
        for own, other in zip(ours, peer, strict=True):
            cells += f"{own:,.1f}", f"{other:,.1f}", f"{other / own:.0f}"
        yield source.stem, *cells
