"""BSL beside glslangValidator, which is run once for each program."""

import json
import shlex
from collections.abc import Iterator, Sequence
from pathlib import Path
from subprocess import check_output

from . import measure
from .reports import Bench, Row


def _write_peer_script(bench: Bench, source: Path, flags: Sequence[str]) -> int:
    """Lists a command for each stage of our own HLSL, and gives their number."""
    folder = bench.scratch / source.stem
    measure.run([bench.slxc, "--emit=hlsl", source, *flags, "-o", f"{folder}/"])
    described = check_output([bench.slxc, "--emit=reflect", source, *flags])
    commands = ["set -e"]
    for shader in json.loads(described)["shaders"]:
        for variation in shader["variations"]:
            for stage in (s for p in variation["passes"] for s in p["stages"]):
                stem, kind, _ = stage["file"].rsplit(".", 2)
                words = ["glslangValidator", "-D", "-V", "--target-env", "vulkan1.1"]
                words += ["--amb", "--aml", "-S", kind, "-e", stage["entry"]]
                words += [f"{folder / stem}.hlsl", "-o", str(folder / stage["file"])]
                commands.append(shlex.join(words))
    (bench.scratch / "peer.sh").write_text("\n".join(commands), encoding="utf-8")
    return len(commands) - 1


def against_glslang(
    bench: Bench, sources: Sequence[Path], flags: Sequence[str], runs: int
) -> Iterator[Row]:
    """The time of all variations of each source, on one thread."""
    yield "Shader", "Modules", "CPU ms", "glslangValidator's", "Ratio"
    for source in sources:
        modules = _write_peer_script(bench, source, flags)
        output = ["-o", f"{bench.scratch / 'modules'}/"]
        ours: measure.Command = [bench.slxc, "--emit=spirv", source, *flags, *output]
        cpu, _ = measure.times(ours, runs)
        peer, _ = measure.times(["sh", bench.scratch / "peer.sh"], runs)
        cells = f"{cpu:,.0f}", f"{peer:,.0f}", f"{peer / cpu:.1f}"
        yield source.stem, str(modules), *cells
