"""MetaSL to both of its targets: the examples, and generated files that grow."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from . import reports
from .reports import Bench, Row

_TARGETS = ("mtlx", "glsl")

# Each step depends on the last and on the surface, so nothing folds or merges.
_METHOD = """\
    float step{n}(float a, float2 uv, out float rest) {{
        rest = frac(a * 0.5 + {n}.25);
        for (int i = 0; i < 2; i++) {{
            if (a > uv.x + {n})
                break;
            a += sin(uv.y * a + i);
        }}
        if (a < rest)
            return rest - a;
        return a * gain;
    }}
"""
_CALL = """\
        a = step{n}(a, uv, rest);
        if (rest > uv.y)
            result.rg += float2(a, rest);
        else
            result.b -= a;
"""
_SHADER = """\
shader {name} {{
input:
    float gain = 0.5 {{ display_name("Gain"); soft_range(0.0, 1.0); }};
output:
    Color result;
{methods}\
    void main() {{
        float2 uv = texture_coordinate[0].xy;
        float a = uv.x, rest;
{calls}\
    }}
}};
"""


def _shader(name: str, steps: int) -> str:
    methods, calls = (
        "".join(part.format(n=n) for n in range(steps)) for part in (_METHOD, _CALL)
    )
    return _SHADER.format(name=name, methods=methods, calls=calls)


def one_shader(lines: int) -> str:
    """One shader of about that many lines, whose `main` calls all its methods."""
    return _shader("Long", lines // (_METHOD + _CALL).count("\n"))


def library(lines: int) -> str:
    """Shaders of about a hundred lines each."""
    count = round(lines / _shader("", 6).count("\n")) or 1
    return "".join(_shader(f"Part{n}", 6) for n in range(count))


def examples(bench: Bench, sources: Sequence[Path]) -> Iterator[Row]:
    """What each file costs, for each target."""
    yield "Shader", "Lines", "Target", *reports.COST_HEADING
    for source in sources:
        lines = str(len(source.read_bytes().splitlines()))
        for target in _TARGETS:
            costs = reports.costs(bench, source, target)
            yield source.stem, lines, target, *(f"{cost:.1f}" for cost in costs)


def growth(bench: Bench, sizes: Sequence[int]) -> Iterator[Row]:
    """What longer files cost, each figure with its ratio to the next shorter."""
    yield "File", "Target", "Lines", *reports.COST_HEADING
    shapes: dict[str, Callable[[int], str]] = {
        "one shader": one_shader,
        "library": library,
    }
    source = bench.scratch / "long.msl"
    for name, write in shapes.items():
        for target in _TARGETS:
            previous: list[float] = []
            for size in sizes:
                text = write(size)
                source.write_text(text, encoding="utf-8")
                costs = reports.costs(bench, source, target)
                lines = f"{len(text.splitlines()):,}"
                yield name, target, lines, *reports.with_ratios(costs, previous)
                previous = costs
