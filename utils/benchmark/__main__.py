"""The command line, which prints each report as a Markdown table."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from mtlxcheck import CheckError

from . import bsl, growth, metasl, mxslcxx, pica, pps, preview, reports
from .reports import EXAMPLES, INPUTS

_TABLES = (
    *("materials", "loops", "metasl", "growth", "threads", "pps", "bsl", "vertex"),
    *("preview", "picasso", "mxslcxx", "peer"),
)


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="utils/benchmark.sh", description="Measure slxc as a whole process."
    )
    add = parser.add_argument
    add("--slxc", type=Path, required=True, help=argparse.SUPPRESS)
    add("--runs", type=int, default=20, help="of slxc, for each time")
    materials = sorted([*EXAMPLES.glob("*.mxsl"), *EXAMPLES.glob("*.msl")])
    materials.insert(0, INPUTS / "empty.mxsl")
    add("--materials", type=Path, nargs="*", default=materials, help=".mxsl or .msl")
    add(
        "--metasl-lines",
        type=int,
        nargs="*",
        default=[],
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
    sizes = [200, 2_000, 20_000]
    add("--growth", type=int, nargs="*", default=sizes, help="lines of each language")
    add("--files", type=int, default=200, help="in one call, with -j1 and -j2")
    for peer in ("mxslcxx", "picasso"):
        add(f"--{peer}", type=Path, default=shutil.which(peer), help="if not on PATH")
    shaders = [INPUTS / "cube.v.pica"]
    add("--shaders", type=Path, nargs="+", default=shaders, help="for picasso too")
    add("--only", nargs="+", choices=_TABLES, default=_TABLES, help="these tables")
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


def _list_tables(
    bench: reports.Bench, options: argparse.Namespace
) -> list[tuple[str, object, Iterator[reports.Row]]]:
    """Each table with what it needs. None is measured until its rows are read."""
    o, runs = options, options.peer_runs
    shaders = [path for path in o.materials if path.suffix == ".msl"]
    materials = [path for path in o.materials if path.suffix != ".msl"]
    return [
        ("materials", materials, reports.materials(bench, materials)),
        ("loops", o.turns, reports.loops(bench, o.turns)),
        ("metasl", shaders, metasl.examples(bench, shaders)),
        ("metasl", shaders and o.metasl_lines, metasl.growth(bench, o.metasl_lines)),
        ("growth", o.growth, growth.languages(bench, o.growth)),
        ("threads", o.files, growth.threads(bench, o.files)),
        ("pps", o.lines, pps.against_cpp(bench, o.lines)),
        ("bsl", o.effects, bsl.against_glslang(bench, o.effects, o.effect_flag, runs)),
        ("vertex", o.vertex, pica.against_glslang(bench, o.vertex)),
        ("preview", o.previews, preview.against_materialx(bench, o.previews)),
        ("picasso", o.picasso, pica.against_picasso(bench, o.shaders, o.picasso)),
        ("mxslcxx", o.mxslcxx, mxslcxx.against_mxslcxx(bench, o.mxslcxx, runs)),
        ("peer", o.peer, reports.against_peer(bench, o.programs, o.peer, runs)),
    ]


def main() -> int:
    """Prints the tables, and returns the exit status."""
    options = _parse_options()
    with tempfile.TemporaryDirectory() as scratch:
        bench = reports.Bench(options.slxc, Path(scratch), options.runs)
        try:
            for name, needed, rows in _list_tables(bench, options):
                if needed and name in options.only:
                    _print_table(rows)
        except subprocess.CalledProcessError as error:
            print(f"error: a command failed\n{error.stderr}", end="", file=sys.stderr)
            return 1
        except (CheckError, OSError) as error:
            print(f"error: {error}", file=sys.stderr)
            return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
