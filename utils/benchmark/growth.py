"""How the cost of each language grows with its input, and with more threads."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from . import measure, metasl, pps, reports
from .reports import EXAMPLES, INPUTS, Bench, Row


def _repeat(head: str, step: str, tail: str) -> Callable[[int], str]:
    """Writes about that many lines. In `step`, # is its number and @ the one before."""

    def write(lines: int) -> str:
        count = lines // step.count("\n")
        steps = (
            step.replace("#", str(n + 1)).replace("@", str(n)) for n in range(count)
        )
        return head + "".join(steps) + tail.replace("#", str(count))

    return write


class Language(NamedTuple):
    """A generated file, and what it is compiled to."""

    name: str
    suffix: str
    target: str
    write: Callable[[int], str]


_SLX = _repeat(
    "float t = time();\nfloat a0 = t;\n",
    "float f#(float x) {\n  return sin(x * #.5);\n}\nfloat a# = a@ + f#(t);\n",
    "standard_surface(base = a#);\n",
)
_MTLX = _repeat(
    '<materialx version="1.39">\n<time name="a0" type="float"/>\n',
    '<modulo name="a#" type="float">\n'
    '<input name="in1" type="float" nodename="a@"/>\n'
    '<input name="in2" type="float" value="#.5"/>\n</modulo>\n',
    "</materialx>\n",
)
_IR = _repeat(
    "slx.ir 1\nfunc @main [entry] {\n%a0 = node @time : float\n",
    "%a# = mod %a@, #.5 : float\n",
    "output @a %a#\nyield\n}\n",
)
_BSL = _repeat(
    "mixin M0 { };\n",
    "mixin M# {\n  depth { write = false; };\n"
    "  code {\n    float f#(float x) { return x * #.5; }\n  };\n};\n",
    "shader S {\n  mixin M#;\n"
    "  code { float4 fsmain() : SV_Target { return f#(1); } };\n};\n",
)
# The hardware has 512 words, so assembly grows by its names and comments.
_PICASSO = _repeat(
    ".out place position\n.alias a0_ v0\n",
    "; Step #.\n.alias a#_ a@_\n",
    ".proc main\n  mov place, a#_\n  end\n.end\n",
)
_NIHCODE = _repeat(
    ".alias place o0 as position\n",
    "// Step #.\n.alias step# v0\n",
    "main:\n  mov place, step#\n  end\nendmain:\n",
)
_LANGUAGES = (
    Language("ShadingLanguageX", ".mxsl", "mtlx", _SLX),
    Language("MetaSL", ".msl", "mtlx", metasl.one_shader),
    Language("MetaSL to GLSL", ".msl", "glsl", metasl.one_shader),
    Language("MaterialX", ".mtlx", "mtlx", _MTLX),
    Language("IR", ".sir", "mtlx", _IR),
    Language("PPS", ".hlsl", "hlsl", pps.with_values),
    Language("BSL", ".bsl", "hlsl", _BSL),
    Language("picasso", ".pica", "shbin", _PICASSO),
    Language("nihcode", ".vsh", "shbin", _NIHCODE),
)


def languages(bench: Bench, sizes: Sequence[int]) -> Iterator[Row]:
    """What longer files cost, each figure with its ratio to the next shorter."""
    yield "Language", "Lines", *reports.COST_HEADING
    for name, suffix, target, write in _LANGUAGES:
        source = bench.scratch / f"long{suffix}"
        previous: list[float] = []
        for size in sizes:
            source.write_text(write(size), encoding="utf-8")
            costs = reports.costs(bench, source, target)
            yield name, f"{size:,}", *reports.with_ratios(costs, previous)
            previous = costs


def threads(bench: Bench, copies: int) -> Iterator[Row]:
    """The wall time of many files in one call, on one thread and on two."""
    yield "Files", "Wall ms, -j1", "Wall ms, -j2", "Ratio"
    samples: Sequence[Path] = (
        INPUTS / "panel.mxsl",
        EXAMPLES / "brick.mxsl",
        EXAMPLES / "cobblestone.msl",
        EXAMPLES / "glass_panel.bsl",
    )
    for sample in samples:
        folder = bench.scratch / sample.stem
        folder.mkdir(exist_ok=True)
        files = [
            shutil.copy(sample, folder / f"{n}{sample.suffix}") for n in range(copies)
        ]
        one, two = (
            measure.times(
                [bench.slxc, flag, *files, "-o", folder / "out"], bench.runs
            ).wall
            for flag in ("-j1", "-j2")
        )
        yield (
            f"{copies} of {sample.name}",
            f"{one:,.1f}",
            f"{two:,.1f}",
            f"{one / two:.2f}",
        )
