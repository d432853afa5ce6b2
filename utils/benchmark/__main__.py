"""The command line, which prints each report as a Markdown table."""

import argparse
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from mtlxcheck import CheckError

from . import bsl, metasl, pica, pps, preview, reports

EXAMPLES = Path(__file__).resolve().parents[2] / "docs" / "examples"


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="utils/benchmark.sh", description="Measure slxc as a whole process."
    )
    add = parser.add_argument
    add("--slxc", type=Path, required=True, help=argparse.SUPPRESS)
    add("--runs", type=int, default=20, help="of slxc, for each time")
    materials = sorted([*EXAMPLES.glob("*.mxsl"), *EXAMPLES.glob("*.msl")])
    add("--materials", type=Path, nargs="*", default=materials, help=".mxsl or .msl")
    add(
        "--metasl-lines",
        type=int,
        nargs="*",
        default=[200, 2_000, 20_000],
        help="of generated files, which follow the .msl materials",
    )
    add("--turns", type=int, nargs="*", default=[1_000, 10_000, 100_000])
    add("--lines", type=int, nargs="*", default=[10_000, 100_000], help="of PPS")
    add("--effects", type=Path, nargs="*", default=sorted(EXAMPLES.glob("*.bsl")))
    add("--effect-flag", action="append", default=[], help="for slxc, with each effect")
    cube = EXAMPLES / "3ds" / "lit_cube.hlsl"
    add("--vertex", type=Path, nargs="*", default=[cube], help=".hlsl for the PICA200")
    marble = EXAMPLES / "marble.mxsl"
    add("--previews", type=Path, nargs="*", default=[marble], help="beside MaterialX")
    add("--picasso", type=Path, help="that assembler, to run beside slxc")
    add("--shaders", type=Path, nargs="+", default=[], help=".pica files for both")
    add("--peer", type=Path, help="a compiler, run as PEER FILE.mxsl -o FILE.mtlx")
    add("--peer-runs", type=int, default=3, help="of the peer, for each time")
    add("--programs", type=Path, metavar="FOLDER", help=".mxsl files for both")
    options = parser.parse_args()
    if (options.peer is None) != (options.programs is None):
        parser.error("--peer and --programs go together")
    if options.programs and not any(options.programs.glob("*.mxsl")):
        parser.error(f"{options.programs} has no .mxsl file")
    return options


def _print_table(rows: Iterator[reports.Row]) -> None:
    heading = next(rows)
    print("|", " | ".join(heading), "|")
    print("|---|" + "--:|" * (len(heading) - 1))
    for row in rows:
        print("|", " | ".join(row), "|", flush=True)
    print()


def main() -> int:
    """Prints the tables, and returns the exit status."""
    options = _parse_options()
    shaders = [path for path in options.materials if path.suffix == ".msl"]
    materials = [path for path in options.materials if path.suffix != ".msl"]
    with tempfile.TemporaryDirectory() as scratch:
        bench = reports.Bench(options.slxc, Path(scratch), options.runs)
        try:
            if materials:
                _print_table(reports.materials(bench, materials))
            if options.turns:
                _print_table(reports.loops(bench, options.turns))
            if shaders:
                _print_table(metasl.examples(bench, shaders))
            if shaders and options.metasl_lines:
                _print_table(metasl.growth(bench, options.metasl_lines))
            if options.lines:
                _print_table(pps.against_cpp(bench, options.lines))
            if options.effects:
                effects = options.effects, options.effect_flag, options.peer_runs
                _print_table(bsl.against_glslang(bench, *effects))
            if options.vertex:
                _print_table(pica.against_glslang(bench, options.vertex))
            if options.previews:
                _print_table(preview.against_materialx(bench, options.previews))
            if options.picasso:
                assembly = options.shaders, options.picasso
                _print_table(pica.against_picasso(bench, *assembly))
            if options.peer:
                peer = options.programs, options.peer, options.peer_runs
                _print_table(reports.against_peer(bench, *peer))
        except subprocess.CalledProcessError as error:
            print(f"error: a command failed\n{error.stderr}", end="", file=sys.stderr)
            return 1
        except (CheckError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
