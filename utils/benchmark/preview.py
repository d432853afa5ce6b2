"""A preview beside MaterialX's generator and llvmpipe."""

import statistics
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np
from mtlxcheck import CheckError, png

from . import measure
from .reports import Bench, Row

_SIZE = 512
_PEER = Path(__file__).with_name("materialx_preview.py")
_LLVMPIPE = ("LIBGL_ALWAYS_SOFTWARE=1", "GALLIUM_DRIVER=llvmpipe")


def _check_agreement(source: Path, ours: Path, theirs: Path) -> None:
    steps = np.abs(png.read(ours)[..., :3] - png.read(theirs)[..., :3]).max(axis=2)
    # llvmpipe approximates sRGB, and an edge may fall on the other side of a pixel.
    if (steps > 2).mean() > 0.001:
        raise CheckError(f"slxc and MaterialX draw different pictures of {source}")


def _after_imports(log: Path, runs: int) -> measure.Times:
    """What the peer says of its last runs, which are the ones that were timed."""
    lines = log.read_text(encoding="utf-8").splitlines()
    printed = [line.split() for line in lines[-runs:]]
    cpu, wall = ([float(row[column]) for row in printed] for column in range(2))
    return measure.Times(statistics.mean(cpu), statistics.median(wall))


def against_materialx(bench: Bench, sources: Sequence[Path]) -> Iterator[Row]:
    """The times to a picture, once both pictures are seen to be the same.

    The peer starts from the document that slxc has optimised.
    """
    yield "Preview", "CPU ms", "Ratio", "Wall ms", "Ratio"
    pictures = bench.scratch / "ours.png", bench.scratch / "theirs.png"
    log = bench.scratch / "peer.log"
    caches = {
        "off": "MESA_SHADER_CACHE_DISABLE=true",
        "warm": "MESA_SHADER_CACHE_DISABLE=false",
    }
    environment = ["env", *_LLVMPIPE, f"MESA_SHADER_CACHE_DIR={bench.scratch}"]
    for source in sources:
        measure.run(bench.command(source))
        flags = ["--emit=png", f"--size={_SIZE}"]
        slxc: measure.Command = [bench.slxc, *flags, source, "-o", pictures[0]]
        measure.run(slxc)
        ours = measure.times(slxc, bench.runs)
        rows = {f"{source.stem}: slxc": ours}
        for state, setting in caches.items():
            script = [sys.executable, _PEER, bench.output, _SIZE, pictures[1], log]
            peer = [*environment, setting, *map(str, script)]
            measure.run(peer)
            _check_agreement(source, *pictures)
            name = f"MaterialX, shader cache {state}"
            rows[name] = measure.times(peer, bench.runs)
            rows[f"{name}, after its imports"] = _after_imports(log, bench.runs)
        for name, times in rows.items():
            pairs = zip(times, ours, strict=True)
            yield name, *(f"{x:.1f}" for time, own in pairs for x in (time, time / own))
