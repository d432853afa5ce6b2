"""The command line. Each command imports what it needs, to start quickly."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

from . import CheckError, versions

Options = argparse.Namespace

_MANUAL = Path(__file__).resolve().parents[2] / "docs" / "preview.md"


def _delegated(version: str, arguments: Sequence[str]) -> bool:
    """Hands a command to the 1.38 package, if it needs that and this is not."""
    if version == versions.running():
        return False
    print(versions.run_legacy(arguments), end="")
    return True


def _validate(options: Options) -> None:
    from .document import Document
    from .validate import validate

    flags = [f"--library={path}" for path in options.library]
    flags += ["--allow-unknown"] * options.allow_unknown
    flags += ["--no-glsl"] * options.no_glsl
    faults = []
    for path in options.documents:
        try:
            version = versions.of_document(path)
            if not _delegated(version, ["validate", *flags, str(path)]):
                validate(
                    Document(path, options.library),
                    allow_unknown=options.allow_unknown,
                    glsl=not options.no_glsl,
                )
        except CheckError as error:
            faults.append(str(error))
    if faults:
        raise CheckError("\n".join(faults))


def _eval(options: Options) -> None:
    if _delegated(versions.of_document(options.document), sys.argv[1:]):
        return
    from .document import Document
    from .show import describe

    document = Document(options.document, options.library)
    print("\n".join(describe(document, options.names, options.at, options.digits)))


def _render(options: Options) -> None:
    if _delegated(versions.of_document(options.document), sys.argv[1:]):
        return
    from .document import Document
    from .show import render

    document = Document(options.document, options.library)
    render(document, options.name, options.size, options.output)


def _compare(options: Options) -> None:
    # Documents of two versions meet in the newer, to which MaterialX upgrades.
    version = max(map(versions.of_document, (options.expected, options.actual)))
    if _delegated(version, sys.argv[1:]):
        return
    from .compare import compare
    from .document import Document
    from .pixels import TOLERANCE

    results = compare(
        Document(options.expected, options.library),
        Document(options.actual, options.library),
        by_name=options.by_name,
        names=options.only,
        allow_overwritten=options.allow_overwritten,
        tolerance=TOLERANCE if options.tolerance is None else options.tolerance,
    )
    print(f"equal results: {results}")


def _count(options: Options) -> None:
    from .count import count
    from .document import Document

    total = 0
    for path in options.documents:
        if versions.of_document(path) == versions.running():
            nodes = count(Document(path))
        else:
            nodes = int(versions.run_legacy(["count", str(path)]).split()[0])
        print(nodes, path)
        total += nodes
    if len(options.documents) > 1:
        print(total, "total")
    if options.at_most is not None and total > options.at_most:
        raise CheckError(f"{total} nodes are more than {options.at_most}")


def _corpus(options: Options) -> None:
    from .compiler import Compiler
    from .corpus import check_corpus

    check_corpus(Compiler(options.slxc), options.folder, options.filter, options.jobs)


def _for_each_version(options: Options, check: Callable[[Path], str]) -> None:
    """Runs a check that writes programs, in a folder for each version."""
    import tempfile

    chosen = options.mtlx_version
    for version in [chosen] if chosen else [versions.CURRENT, versions.LEGACY]:
        if not _delegated(version, [*sys.argv[1:], f"--mtlx-version={version}"]):
            with tempfile.TemporaryDirectory() as scratch:
                folder = Path(options.keep or scratch, version)
                folder.mkdir(parents=True, exist_ok=True)
                print(f"MaterialX {version}: {check(folder)}", flush=True)


def _random(options: Options) -> None:
    from .compiler import Compiler
    from .random_programs.check import check_programs

    compiler = Compiler(options.slxc)
    seeds = range(options.seed, options.seed + options.programs)
    _for_each_version(options, lambda folder: check_programs(compiler, seeds, folder))


def _folds(options: Options) -> None:
    from .compiler import Compiler
    from .folds import check_folds

    compiler = Compiler(options.slxc)
    _for_each_version(
        options, lambda folder: check_folds(compiler, options.filter, folder)
    )


def _nodes(options: Options) -> None:
    from .compiler import Compiler
    from .nodes.check import check_nodes

    arguments = Compiler(options.slxc), options.manual, options.filter
    _for_each_version(options, lambda folder: check_nodes(*arguments, folder))


def _agree(options: Options) -> None:
    import tempfile

    from .agreement.check import Checker
    from .compiler import Compiler, Tool

    if not options.sources and not options.programs:
        raise CheckError("name some files, or give --programs")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(options.keep or scratch)
        folder.mkdir(parents=True, exist_ok=True)
        checker = Checker(Compiler(options.slxc), Tool(options.slx_run), folder)
        for summary in checker.check_files(options.sources):
            print(summary, flush=True)
        if options.programs:
            seeds = range(options.seed, options.seed + options.programs)
            print(checker.check_programs(seeds))


def _vertex(options: Options) -> None:
    import tempfile

    from .compiler import Compiler, Tool
    from .vertex.check import check_shaders

    seeds = range(options.seed, options.seed + options.programs)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(options.keep or scratch)
        folder.mkdir(parents=True, exist_ok=True)
        print(
            check_shaders(Compiler(options.slxc), Tool(options.slx_run), seeds, folder)
        )


def _positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("must be at least 1")
    return int(text)


def _coordinates(text: str) -> tuple[float, float]:
    u, v = text.split(",")
    return float(u), float(v)


def _add_document_commands(command: Callable[..., Callable[..., object]]) -> None:
    reads = argparse.ArgumentParser(add_help=False)
    reads.add_argument(
        "--library",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="more node definitions",
    )

    add = command(_validate, "check that MaterialX accepts documents", reads)
    add("documents", type=Path, nargs="+")
    add("--allow-unknown", action="store_true", help="allow undefined nodes")
    add("--no-glsl", action="store_true", help="generate no shaders")

    add = command(_eval, "print values at a few points", reads)
    add("document", type=Path)
    add("names", nargs="+", help="node, output, graph/output, node.input, node.output")
    add("--at", type=_coordinates, action="append", default=[], metavar="U,V")
    add("--digits", type=_positive, default=5, help="significant digits")

    add = command(_render, "draw a value over the UV square", reads)
    add("document", type=Path)
    add("name", nargs="?", help="as for eval; by default the base colour")
    add("-o", dest="output", type=Path, required=True, metavar="PNG")
    add("--size", type=_positive, default=512)

    add = command(_compare, "check that two documents compute the same", reads)
    add("expected", type=Path)
    add("actual", type=Path)
    add("--by-name", action="store_true", help="results must keep their names")
    add("--only", action="append", default=[], metavar="NAME", help="compare this")
    add("--allow-overwritten", action="store_true", help="x may be absent if x2 exists")
    add("--tolerance", type=float, help="relative")

    add = command(_count, "count nodes, with custom definitions expanded")
    add("documents", type=Path, nargs="+")
    add("--at-most", type=int, metavar="N", help="fail if the total is more")


def _add_compiler_commands(command: Callable[..., Callable[..., object]]) -> None:
    compiles = argparse.ArgumentParser(add_help=False)
    compiles.add_argument("--slxc", required=True, metavar="PATH")
    writes = argparse.ArgumentParser(add_help=False)
    writes.add_argument(
        "--mtlx-version",
        choices=[versions.LEGACY, versions.CURRENT],
        help="by default both",
    )
    writes.add_argument("--keep", metavar="FOLDER", help="leave the programs here")

    add = command(_corpus, "check every row of cases.tsv", compiles)
    add("folder", type=Path)
    add("--filter", default="", metavar="TEXT", help="only inputs that contain it")
    add("-j", "--jobs", type=_positive, default=os.cpu_count() or 1)

    add = command(_random, "check random programs at every level", compiles, writes)
    add("--seed", type=int, default=1, help="of the first program; the rest count on")
    add("--programs", type=_positive, default=10)

    add = command(_folds, "check constant folding", compiles, writes)
    add("--filter", default="", metavar="TEXT", help="only expressions that contain it")

    add = command(_nodes, "check every node that is expanded", compiles, writes)
    add("--filter", default="", metavar="REGEX", help="only definitions that match")
    add("--manual", type=Path, default=_MANUAL, help="lists the nodes not expanded")

    runs = argparse.ArgumentParser(add_help=False)
    add = runs.add_argument
    add("--slx-run", required=True, metavar="PATH")
    add("--seed", type=int, default=1, help="of the first shader; the rest count on")
    add("--keep", metavar="FOLDER", help="leave the shaders and their code here")

    add = command(_agree, "check MetaSL shaders on every target", compiles, runs)
    add("sources", type=Path, nargs="*")
    add("--programs", type=_positive, help="the number of random shaders")

    add = command(_vertex, "check random vertex shaders for the 3DS", compiles, runs)
    add("--programs", type=_positive, default=10)


def main() -> int:
    """Runs one command, and returns the exit status."""
    parser = argparse.ArgumentParser(
        prog="mtlxcheck", description="Check documents against the real MaterialX."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[Options], None], summary: str, *parents: argparse.ArgumentParser
    ) -> Callable[..., object]:
        child = commands.add_parser(
            run.__name__.lstrip("_"), help=summary, description=summary, parents=parents
        )
        child.set_defaults(run=run)
        return child.add_argument

    _add_document_commands(command)
    _add_compiler_commands(command)
    options = parser.parse_args()
    # Flattening recurses along chains of nodes, in frames that live on the heap.
    sys.setrecursionlimit(1_000_000)
    # Starting a thread for each core costs more than these small arrays do.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        options.run(options)
    except (CheckError, OSError) as error:
        sys.stdout.flush()
        print(f"error: {error}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
