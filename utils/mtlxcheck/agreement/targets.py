"""Runs a compiled shader as MaterialX, GLSL and HLSL, and in the evaluator.

Each gives the outputs by name, indexed by trial, sample and component. A trial
is one set of values for the ports. Ports that it leaves out keep their defaults.
"""

import re
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from .. import CheckError, opengl, scene
from ..compiler import Tool
from ..document import Document, Element
from ..evaluate import evaluate
from ..flatten import Scope, with_defaults
from ..graph import COMPONENTS, Literal, Node, Value, upstream
from ..probe import columns, image_of, seeded
from ..scene import Array
from . import renderer
from .renderer import Settings

Outputs = dict[str, Array]


class Graph:
    """The node definition of a shader, called with ports that can change."""

    def __init__(self, document: Document, definition: Element) -> None:
        self.name: str = definition.getNodeString()
        self.ports: dict[str, Literal] = {}
        self.defaults: Settings = {}
        arguments: dict[str, Value] = {}
        for name, default in with_defaults(definition, {}).items():
            if isinstance(default, Literal) and default.numbers:
                self.defaults[name] = default.numbers
            if default.type == "filename":
                arguments[name] = Literal("filename", text=name)
            elif (
                isinstance(default, Literal)
                and default.type in COMPONENTS
                and not definition.getInput(name).getIsUniform()
            ):
                if definition.getInput(name).getAttribute("uifolder") == "Scene":
                    numbers = renderer.MATERIALX_PORTS.get(name, default.numbers)
                    arguments[name] = Literal(default.type, numbers)
                else:
                    port = Literal(default.type, default.numbers, port=name)
                    arguments[name] = self.ports[name] = port
        self.outputs = Scope(document).call(definition, arguments)

    def images(self) -> Settings:
        """The seed of the image behind each texture that is read."""
        seen: set[Node] = set()
        return {
            Path(file.text).stem: seeded(image_of(file, node).text)[:4]
            for output in self.outputs.values()
            for node in upstream(output, seen)
            for file in node.inputs.values()
            if isinstance(file, Literal) and file.type == "filename"
        }

    def run(self, trials: Sequence[Settings]) -> Outputs:
        """The pixels of the GLSL that MaterialX generates."""
        windows = [renderer.WINDOW._replace(settings=trial) for trial in trials]
        pixels = evaluate(self.outputs.values(), windows)
        return {
            name: pixels[value].reshape(len(trials), renderer.SAMPLES, -1)
            for name, value in self.outputs.items()
        }


def _port_of(uniform: str) -> str:
    """The port `keys_1_color` for the uniform `keys[1].color`."""
    return "_".join(part.strip("_") for part in re.findall(r"\w+", uniform))


def _set_ports(program: opengl.Program, settings: Settings) -> None:
    values = {}
    for name, uniform in opengl.uniforms(program).items():
        port = _port_of(name)
        if port in settings:
            values[name] = list(settings[port])
        elif f"{port}_0" in settings:
            elements = range(uniform.array_length)
            values[name] = [x for n in elements for x in settings[f"{port}_{n}"]]
    opengl.set_uniforms(program, values)


def _load(source: str, varyings: Mapping[str, Array]) -> opengl.PointShader:
    source = re.sub(r"#version.*\n", lambda line: line[0] + scene.IMAGE_GLSL, source)
    return opengl.PointShader(source, varyings)


def _draw(
    shader: opengl.PointShader, graph: Graph, trials: Sequence[Settings]
) -> Outputs:
    slots = {name: columns(value.type) for name, value in graph.outputs.items()}
    drawn = []
    _set_ports(shader.program, renderer.GLSL_UNIFORMS | graph.images())
    for trial in trials:
        _set_ports(shader.program, trial)
        drawn.append(shader.run(sum(slots.values())))
    targets = iter(np.stack(drawn, axis=1))
    outputs = {}
    for name, value in graph.outputs.items():
        width = COMPONENTS[value.type] // slots[name]
        rows = [next(targets)[..., :width] for _ in range(slots[name])]
        outputs[name] = np.concatenate(rows, axis=2)
    return outputs


def run_glsl(path: Path, graph: Graph, trials: Sequence[Settings]) -> Outputs:
    """The pixels of a fragment shader that has the interface of the graph."""
    shader = _load(path.read_text(encoding="utf-8"), renderer.varyings())
    return _draw(shader, graph, trials)


def _loosen(translated: str) -> str:
    """Makes plain uniforms of a buffer, and leaves varyings to match by name."""
    source = re.sub(r"layout\(.*?\) (?!out )", "", translated)
    block = re.search(r"uniform _Global\n\{\n(.*?)\} (\w+);", source, re.DOTALL)
    if not block:
        return source
    members = re.sub(r"(?m)^ +", "uniform ", block[1])
    # A local variable may have the name of a member.
    members = re.sub(r"(\w+)(\[\d+\])*;", r"_\g<0>", members)
    return re.sub(rf"\b{block[2]}\.", "_", source.replace(block[0], members))


def run_hlsl(
    compiler: Tool, path: Path, graph: Graph, trials: Sequence[Settings]
) -> Outputs:
    """The pixels of a pixel shader, after a trip through SPIR-V to GLSL."""
    command = ["glslangValidator", "-D", "-V", "-S", "frag", "-e", "main", str(path)]
    command += ["-o", str(path.with_suffix(".spv"))]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise CheckError(f"glslangValidator refuses its HLSL:\n{result.stdout.strip()}")
    translated = compiler.output(["--emit=glsl", "--stage=fragment", str(path)])
    varyings = {f"in{name[1:]}": rows for name, rows in renderer.varyings().items()}
    shader = _load(_loosen(translated), varyings)
    # SPIR-V has no initialisers.
    _set_ports(shader.program, graph.defaults)
    return _draw(shader, graph, trials)


def _spell(numbers: Sequence[float], is_boolean: bool) -> str:
    if is_boolean:
        return "true" if numbers[0] else "false"
    return ",".join(f"{number:.9g}" for number in numbers)


def _numbers(text: str) -> Array:
    """Reads `true`, `2.5` or `vec2(1.0, 0.5)`."""
    listed = re.sub(r"\w+\(|\)", "", text).replace("true", "1").replace("false", "0")
    return np.array(listed.split(","), np.float64)


def run_evaluator(
    evaluator: Tool,
    arguments: Sequence[str],
    graph: Graph,
    settings: Mapping[str, tuple[float, ...]],
) -> Outputs:
    """The outputs for one trial at one sample, indexed by component."""
    booleans = [name for name, port in graph.ports.items() if port.type == "boolean"]
    flags = [
        f"--set={name}={_spell(numbers, name in booleans)}"
        for name, numbers in settings.items()
    ]
    printed = evaluator.output([*arguments, *flags])
    lines = [line.partition(" = ")[2] for line in printed.splitlines()]
    if len(lines) != len(graph.outputs):
        raise CheckError(f"expected {len(graph.outputs)} outputs but got:\n{printed}")
    return dict(zip(graph.outputs, map(_numbers, lines), strict=True))
