"""Builds the document whose GLSL shows many values, one for each draw.

A few nodes of our own join the values into one output, and the uniform
`probe_slot` picks among them. Numbers reach the shader through the uniform
`probe_numbers`: the generator would print them with six decimals, and the GLSL
compiler would fold them with its own arithmetic.
"""

import hashlib
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import MaterialX as mx

from .document import Element, attach_data_library, data_library
from .generator import WORKING_COLOR_SPACE
from .graph import COMPONENTS, DISCRETE, Literal, Node, Result, Value, upstream


class _Spelling(NamedTuple):
    """A type as GLSL expressions over columns of four floats."""

    columns: int
    # The column `{{column}}` of `{{in}}`, as a vec4.
    pack: str
    # A value from the columns `@0`, `@1` and so on.
    unpack: str


_SPELLINGS = {
    "boolean": _Spelling(1, "vec4(float({{in}}))", "(@0.x > 0.0)"),
    "integer": _Spelling(1, "vec4(float({{in}}))", "int(@0.x * 8.0)"),
    "float": _Spelling(1, "vec4({{in}})", "@0.x"),
    "vector2": _Spelling(1, "vec4({{in}}, 0.0, 0.0)", "@0.xy"),
    "vector3": _Spelling(1, "vec4({{in}}, 0.0)", "@0.xyz"),
    "color3": _Spelling(1, "vec4({{in}}, 0.0)", "@0.xyz"),
    "vector4": _Spelling(1, "{{in}}", "@0"),
    "color4": _Spelling(1, "{{in}}", "@0"),
    "matrix33": _Spelling(
        3, "vec4({{in}}[{{column}}], 0.0)", "mat3(@0.xyz, @1.xyz, @2.xyz)"
    ),
    "matrix44": _Spelling(4, "{{in}}[{{column}}]", "mat4(@0, @1, @2, @3)"),
}

# GLSL leaves these inputs to the application, so they join the file name in
# choosing the image.
_SAMPLER_INPUTS = (
    "layer",
    "uaddressmode",
    "vaddressmode",
    "filtertype",
    "framerange",
    "frameoffset",
    "frameendaction",
)


def columns(type_: str) -> int:
    """How many slots a value of this type fills."""
    return _SPELLINGS[type_].columns


def seeded(text: str) -> tuple[float, ...]:
    """Sixteen numbers between 0 and 1 that depend only on the text."""
    digest = hashlib.sha256(text.encode()).digest()
    return tuple(int.from_bytes(digest[i : i + 2]) / 65536 for i in range(0, 32, 2))


def value_string(literal: Literal) -> str:
    """A literal as a document writes it."""
    if literal.type == "boolean":
        return "true" if literal.numbers[0] else "false"
    if literal.type == "integer":
        return str(int(literal.numbers[0]))
    return ", ".join(map(repr, literal.numbers)) or literal.text


def has_glsl(node: Node) -> bool:
    """Whether MaterialX has GLSL for a node."""
    if node.category == "geompropvalue" and node.type == "boolean":
        return False  # GLSL has no boolean vertex attributes.
    definition = data_library().getNodeDef(node.definition)
    return bool(definition and definition.getImplementation("genglsl"))


def image_of(file: Literal, node: Node) -> Literal:
    """A file name that stands for the file and for how the node samples it."""
    definition = data_library().getNodeDef(node.definition)
    key = [file.text]
    for name in _SAMPLER_INPUTS:
        setting = node.inputs.get(name)
        if isinstance(setting, Literal):
            default = definition.getActiveInput(name).getValueString()
            if value_string(setting) != default:
                key.append(f"{name}={value_string(setting)}")
    digest = hashlib.sha256("\n".join(key).encode()).hexdigest()
    return Literal("filename", text=digest, attributes=file.attributes)


def _as_columns(type_: str, numbers: tuple[float, ...]) -> list[tuple[float, ...]]:
    """The columns from which `unpack` gives these numbers."""
    if type_ == "integer":
        numbers = (numbers[0] / 8,)
    size = len(numbers) // columns(type_)
    starts = range(0, len(numbers), size)
    return [numbers[start : start + size] + (0.0,) * (4 - size) for start in starts]


class _Wire(NamedTuple):
    """An output in the document being built."""

    type: str
    node: str
    output: str = ""


def _integer(number: int) -> Literal:
    return Literal("integer", (number,))


class Probe:
    """The document for some values. Each fills the next `columns` slots."""

    def __init__(self, values: Sequence[Value]) -> None:
        self.numbers: list[tuple[float, ...]] = [(0.0,) * 4]
        self.slots = 0
        self._root = mx.createDocument()
        self._root.setColorSpace(WORKING_COLOR_SPACE)
        self.names: dict[Node, str] = {}
        self._wires: dict[Value, _Wire] = {}
        self._ports: dict[int, Literal] = {}
        self._size = 0

        seen: set[Node] = set()
        shown = self._wire(Literal("vector4", (0.0,) * 4))
        for value in values:
            for node in upstream(value, seen):
                self._add_standard(node)
            for column in self._pack(value):
                shown = self._glsl(
                    "select",
                    "vector4",
                    "probe_slot == {{slot}} ? {{in}} : {{rest}}",
                    {"slot": _integer(self.slots), "in": column, "rest": shown},
                )
                self.slots += 1
        self.output: Element = self._root.addOutput("probe_result", "vector4")
        self.output.setNodeName(shown.node)
        attach_data_library(self._root)

    def numbers_for(
        self, settings: Mapping[str, tuple[float, ...]]
    ) -> list[tuple[float, ...]]:
        """`numbers`, with other values for some ports."""
        numbers = list(self.numbers)
        for first, literal in self._ports.items():
            given = _as_columns(
                literal.type, settings.get(literal.port, literal.numbers)
            )
            numbers[first : first + len(given)] = given
        return numbers

    def _add(
        self, category: str, type_: str, inputs: dict[str, _Wire | Literal]
    ) -> Element:
        self._size += 1
        node = self._root.addNode(category, f"n{self._size}", type_)
        for name, source in inputs.items():
            port = node.addInput(name, source.type)
            if isinstance(source, Literal):
                port.setValueString(value_string(source))
                for attribute, setting in source.attributes:
                    port.setAttribute(attribute, setting)
            else:
                port.setNodeName(source.node)
                if source.output:
                    port.setOutputString(source.output)
        return node

    def _glsl(
        self, job: str, type_: str, source: str, inputs: dict[str, _Wire | Literal]
    ) -> _Wire:
        """Adds a node that is one GLSL expression, defining it on first use."""
        name = f"ND_probe_{job}"
        if self._root.getChild(name) is None:
            definition = self._root.addNodeDef(name, type_, f"probe_{job}")
            for input_name, given in inputs.items():
                definition.addInput(input_name, given.type)
            implementation = self._root.addImplementation(f"IM_probe_{job}")
            implementation.setNodeDefString(name)
            implementation.setTarget("genglsl")
            implementation.setAttribute("sourcecode", source)
        node = self._add(f"probe_{job}", type_, inputs)
        node.setNodeDefString(name)
        return _Wire(type_, node.getName())

    def _unpack(
        self, job: str, type_: str, column: str, inputs: dict[str, _Wire | Literal]
    ) -> _Wire:
        """Adds a node whose column N is `column` with N in place of `#`."""
        source = _SPELLINGS[type_].unpack
        for index in range(columns(type_)):
            source = source.replace(f"@{index}", column.replace("#", str(index)))
        return self._glsl(f"{job}_{type_}", type_, source, inputs)

    def _pack(self, value: Value) -> list[_Wire]:
        return [
            self._glsl(
                f"pack_{value.type}",
                "vector4",
                _SPELLINGS[value.type].pack,
                {"in": self._wire(value), "column": _integer(column)},
            )
            for column in range(columns(value.type))
        ]

    def _add_standard(self, node: Node) -> None:
        """Adds a node of the data library, if GLSL can express it."""
        if not has_glsl(node):
            return
        definition = data_library().getNodeDef(node.definition)
        inputs: dict[str, _Wire | Literal] = {}
        for name, source in node.inputs.items():
            if isinstance(source, Result) or source.port:
                inputs[name] = self._wire(source)
            elif source.type == "filename":
                inputs[name] = image_of(source, node)
            elif (
                source.type not in COMPONENTS
                or source.type in DISCRETE
                or source.attributes
                or node.category == "time"  # It ignores a connection.
                or definition.getActiveInput(name).getIsUniform()
            ):
                inputs[name] = source
            else:
                inputs[name] = self._wire(source)
        element = self._add(node.category, node.type, inputs)
        element.setNodeDefString(node.definition)
        self.names[node] = element.getName()

    def _wire(self, value: Value) -> _Wire:
        if value not in self._wires:
            if isinstance(value, Literal):
                self._wires[value] = self._constant(value)
            elif value.node in self.names:
                name = self.names[value.node]
                self._wires[value] = _Wire(value.type, name, value.output)
            else:
                self._wires[value] = self._stand_in(value)
        return self._wires[value]

    def _constant(self, literal: Literal) -> _Wire:
        type_ = literal.type
        if (type_ in DISCRETE and not literal.port) or literal.attributes:
            # A `constant` node would be elided, and its transforms with it.
            is_angle = ("unittype", "angle") in literal.attributes
            job = f"{'angle' if is_angle else 'copy'}_{type_}"
            wire = self._glsl(job, type_, "{{in}}", {"in": literal})
            if is_angle:
                # The generator has a target unit only for distances.
                self._root.getDescendant(f"ND_probe_{job}/in").setUnit("degree")
            return wire
        first = _integer(len(self.numbers))
        if literal.port:
            self._ports[len(self.numbers)] = literal
        self.numbers += _as_columns(type_, literal.numbers)
        return self._unpack(
            "number", type_, "probe_numbers[{{first}} + #]", {"first": first}
        )

    def _stand_in(self, result: Result) -> _Wire:
        """A smooth function of all that is known of a node without GLSL."""
        identity = [result.node.category, result.output]
        operands: list[_Wire] = []
        for name, source in sorted(result.node.inputs.items()):
            identity += [name, source.type]
            if source.type in COMPONENTS:
                operands += self._pack(source)
            elif isinstance(source, Literal):
                identity += [source.text, repr(source.attributes)]
            else:
                operands.append(self._stand_in(Result("vector4", source.node)))
        state = self._wire(Literal("vector4", seeded("\n".join(identity))[:4]))
        for operand in operands:
            state = self._glsl(
                "blend",
                "vector4",
                "sin({{state}}.yzwx * 2.0 + dot({{in}}, vec4(0.7, 0.5, 0.3, 0.2)))",
                {"state": state, "in": operand},
            )
        if result.type not in COMPONENTS:
            return state
        return self._unpack(
            "unknown", result.type, "sin({{in}} * 5.0 + #.0)", {"in": state}
        )
