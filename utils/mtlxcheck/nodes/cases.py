"""The uses of each node that are checked, and the documents that hold them."""

import itertools
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import MaterialX as mx

from .. import versions
from ..document import Element, data_library
from ..flatten import with_defaults
from ..generator import WORKING_COLOR_SPACE
from ..graph import COMPONENTS, Literal, Node, Result, Value, upstream
from ..probe import value_string
from . import inputs

# These have branches for inputs that are exactly 0, 1 or equal.
_COARSE_GROUPS = ("math", "adjustment", "compositing", "conditional", "pbr")
# MaterialX's GLSL, or its renderer, ignores a connection to these.
_FIXED = ("default", "fallback", "fps")


class Case(NamedTuple):
    """One output of one use of a node."""

    # What sets the use apart from the others of its definition.
    label: str
    value: Result

    def __str__(self) -> str:
        output = self.value.output
        return f"{self.value.node.definition}{'.' * bool(output)}{output} {self.label}"


def pattern_definitions() -> list[Element]:
    """Each definition of MaterialX's libraries whose outputs are all numbers."""
    return [
        definition
        for definition in data_library().getNodeDefs()
        if all(port.getType() in COMPONENTS for port in definition.getActiveOutputs())
    ]


def _color_spaces() -> list[str]:
    """The spaces that MaterialX has a transform from."""
    suffix = f"_to_{WORKING_COLOR_SPACE}"
    nodes = [definition.getNodeString() for definition in pattern_definitions()]
    found = [node.removesuffix(suffix) for node in nodes if node.endswith(suffix)]
    return [*dict.fromkeys(found), "gamma18", "gamma22", "gamma24", "lin_ap1"]


def _fill(definition: Element, manner: str) -> dict[str, Value]:
    """A value for each input, which is `constant`, `varying` or `coarse`."""
    chance = random.Random(definition.getName() + manner)
    given: dict[str, Value] = {}
    for seed, port in enumerate(definition.getActiveInputs()):
        name, type_ = port.getName(), port.getType()
        bounds, options = (
            inputs.domain(definition, port),
            inputs.choices(definition, port),
        )
        is_fixed = port.getIsUniform() or name in _FIXED
        if type_ == "filename":
            given[name] = Literal(type_, text=f"{name}_map.png")
        elif type_ == "boolean" and manner != "constant" and not is_fixed:
            given[name] = inputs.varying_boolean(seed) or chance.choice(options)
        elif type_ == "boolean" or (is_fixed and options):
            if not port.getValueString() or type_ != "string":
                given[name] = chance.choice(options)
        elif type_ not in COMPONENTS or name == "frameoffset":
            continue
        elif is_fixed or manner == "constant":
            given[name] = inputs.constant(type_, bounds, chance)
        else:
            # `unifiednoise2d` magnifies the rounding of its jitter 90,000 times.
            is_coarse = manner == "coarse" or name == "jitter"
            given[name] = inputs.varying(type_, bounds, seed, is_coarse)
    return given


def _settings(definition: Element) -> Iterator[dict[str, Literal]]:
    """Each choice of each input: in all combinations, where they are few."""
    options = {
        port.getName(): found
        for port in definition.getActiveInputs()
        if (found := inputs.choices(definition, port))
    }
    rows = list(itertools.product(*options.values()))
    if len(rows) <= 16:
        yield from (dict(zip(options, row, strict=True)) for row in rows if row)
    else:
        yield from ({name: one} for name, found in options.items() for one in found)


def _in_color_spaces(
    definition: Element, label: str, given: dict[str, Value]
) -> Iterator[tuple[str, dict[str, Value]]]:
    """Each file and, for a few nodes, each colour, in other colour spaces."""
    node = definition.getNodeString()
    spaces = (
        _color_spaces() if node in ("image", "add", "constant") else ["srgb_texture"]
    )
    for space in spaces:
        tagged: dict[str, Value] = {
            name: Literal(old.type, old.numbers, old.text, (("colorspace", space),))
            for name, old in given.items()
            if isinstance(old, Literal)
            and (
                old.type == "filename"
                or ("color" in old.type and node in ("add", "constant", "checkerboard"))
            )
        }
        if tagged:
            yield f"{label} in {space}", given | tagged


def _telling_defaults(definition: Element) -> dict[str, Value]:
    """The defaults of those inputs whose types pick this overload."""
    rivals = [
        {port.getName(): port.getType() for port in other.getActiveInputs()}
        for other in data_library().getMatchingNodeDefs(definition.getNodeString())
        if other.getType() == definition.getType()
    ]
    defaults = with_defaults(definition, {}).items()
    return {
        name: value
        for name, value in defaults
        if any(types.get(name) != value.type for types in rivals)
    }


def _uses(definition: Element) -> Iterator[tuple[str, dict[str, Value]]]:
    varying, constant = _fill(definition, "varying"), _fill(definition, "constant")
    yield "with its defaults", _telling_defaults(definition)
    yield "of varying inputs", varying
    yield "of constants", constant
    if definition.getNodeGroup() in _COARSE_GROUPS:
        yield "of halves", _fill(definition, "coarse")
    for setting in _settings(definition):
        words = [f"{name}={value_string(value)}" for name, value in setting.items()]
        yield f"with {' '.join(words)}", {**varying, **setting}
    files: dict[str, Value] = {n: v for n, v in varying.items() if v.type == "filename"}
    if files:
        yield "of a file alone", files
    # MaterialX converts what a node gives, not the texels. It is the same only if
    # the node does no arithmetic on them.
    if len(files) == 1 and definition.getType().startswith("color"):
        yield from _in_color_spaces(definition, "of a file alone", files)
    elif not files:
        yield from _in_color_spaces(definition, "of constants", constant)


def cases_of(definition: Element) -> list[Case]:
    """The cases of a definition, without repeats."""
    found: dict[Result, Case] = {}
    for label, given in _uses(definition):
        for value in inputs.call(definition, given).values():
            found.setdefault(value, Case(label, value))
    return list(found.values())


def write_document(cases: Sequence[Case], path: Path) -> None:
    """Writes a document with an output for each case, in order."""
    root = mx.createDocument()
    root.setVersionString(versions.running())
    root.setColorSpace(WORKING_COLOR_SPACE)
    names: dict[Node, str] = {}

    def connect(port: Element, source: Value) -> None:
        if isinstance(source, Literal):
            port.setValueString(value_string(source))
            for attribute, setting in source.attributes:
                port.setAttribute(attribute, setting)
        else:
            port.setNodeName(names[source.node])
            if source.output:
                port.setOutputString(source.output)

    seen: set[Node] = set()
    for number, case in enumerate(cases):
        for node in upstream(case.value, seen):
            names[node] = f"{node.category}_{len(names)}"
            element = root.addNode(node.category, names[node], node.type)
            definition = data_library().getNodeDef(node.definition)
            if definition.hasVersionString() and not definition.getDefaultVersion():
                element.setVersionString(definition.getVersionString())
            for name, source in node.inputs.items():
                connect(element.addInput(name, source.type), source)
        connect(root.addOutput(f"case{number}", case.value.type), case.value)
    path.write_text(mx.writeToXmlString(root), encoding="utf-8")
