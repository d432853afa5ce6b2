"""Turns the elements of a document into flat values.

Calls to custom definitions, node graphs, interfaces, `constant` and `dot`
disappear. Unset inputs get their defaults, and inherited colour spaces and
file prefixes move onto the literals that they apply to.
"""

from collections.abc import Mapping

import MaterialX as mx

from . import CheckError
from .document import Document, Element, data_library, mismatch
from .generator import WORKING_COLOR_SPACE
from .graph import COMPONENTS, Literal, Result, Value, make_node

_PASSED_THROUGH = {"constant": "value", "dot": "in"}


def _numbers(port: Element, text: str) -> tuple[float, ...]:
    size = COMPONENTS[port.getType()]
    if not text:
        return (0.0,) * size
    try:
        if port.getType() == "boolean":
            return (float(["false", "true"].index(text)),)
        numbers = tuple(float(part) for part in text.replace(",", " ").split())
    except ValueError:
        numbers = ()
    if len(numbers) != size:
        raise CheckError(f"'{port.getNamePath()}': '{text}' is not a {port.getType()}")
    return numbers


def _literal(port: Element) -> Literal:
    type_ = port.getType()
    attributes = []
    if type_ in ("color3", "color4", "filename"):
        space = port.getActiveColorSpace()
        if space not in ("", "none", WORKING_COLOR_SPACE):
            attributes.append(("colorspace", space))
    # On a definition, the unit says what the node expects and converts nothing.
    if port.hasUnit() and not isinstance(port.getParent(), mx.NodeDef):
        attributes += [("unit", port.getUnit()), ("unittype", port.getUnitType())]
    text = port.getValueString()
    if type_ in COMPONENTS:
        return Literal(type_, _numbers(port, text), attributes=tuple(attributes))
    if not text:
        return Literal(type_)
    text = port.getResolvedValueString()
    if type_ == "filename":
        # MaterialX splits a path at either separator, on every system.
        text = text.replace("\\", "/")
    return Literal(type_, (), text, tuple(attributes))


def standard_node(category: str, type_: str, given: Mapping[str, Value]) -> Result:
    """A node of the data library that has one definition for each type."""
    definition = data_library().getNodeDef(f"ND_{category}_{type_}")
    inputs = with_defaults(definition, given)
    return Result(type_, make_node(category, type_, definition.getName(), inputs))


def _default(port: Element) -> Value:
    stream = port.getDefaultGeomProp()
    if stream is None:
        return _literal(port)
    given = {}
    if stream.hasSpace():
        given["space"] = Literal("string", text=stream.getSpace())
    if stream.hasIndex():
        given["index"] = Literal("integer", (float(stream.getIndex()),))
    category, type_ = stream.getGeomProp(), port.getType()
    if data_library().getNodeDef(f"ND_{category}_{type_}") is None:
        given = {"geomprop": Literal("string", text=category)}
        category = "geompropvalue"
    return standard_node(category, type_, given)


def with_defaults(definition: Element, given: Mapping[str, Value]) -> dict[str, Value]:
    """A value for every input of a definition."""
    return {
        port.getName(): given.get(port.getName()) or _default(port)
        for port in definition.getActiveInputs()
    }


def _is_set(port: Element) -> bool:
    sources = ("value", "nodename", "nodegraph", "interfacename", "output")
    return any(port.hasAttribute(source) for source in sources)


class Scope:
    """The top level of a document, or one call of a custom definition."""

    def __init__(
        self,
        document: Document,
        arguments: Mapping[str, Value] | None = None,
        callers: tuple[str, ...] = (),
    ) -> None:
        self._document = document
        self._arguments = arguments or {}
        self._callers = callers
        # None marks a node whose inputs are still being followed.
        self._outputs: dict[str, dict[str, Value] | None] = {}

    def _fault(self, element: Element, message: str) -> CheckError:
        return CheckError(f"{self._document.path}: '{element.getNamePath()}' {message}")

    def port(self, port: Element) -> Value:
        """The value at an input or output element."""
        value = self._follow(port)
        if {value.type, port.getType()} == {"string", "filename"} and isinstance(
            value, Literal
        ):
            return Literal(port.getType(), (), value.text, value.attributes)
        if value.type != port.getType():
            raise self._fault(port, f"is a {port.getType()} but gets a {value.type}")
        return value

    def _follow(self, port: Element) -> Value:
        owner = port.getParent()
        graph = owner.getParent() if isinstance(port, mx.Input) else owner
        graph = graph or owner
        if name := port.getAttribute("interfacename"):
            if name in self._arguments:
                return self._arguments[name]
            interface = graph.getInput(name)
            if interface is None:
                raise self._fault(port, f"names no interface input: '{name}'")
            return self.port(interface) if _is_set(interface) else _default(interface)

        wanted = port.getAttribute("output")
        if name := port.getAttribute("nodename"):
            source = graph.getNode(name)
            outputs = self.outputs(source) if source else {}
            if len(outputs) == 1:
                wanted = ""
            if outputs and (not wanted or wanted in outputs):
                return outputs[wanted or next(iter(outputs))]
        elif (name := port.getAttribute("nodegraph")) or wanted:
            source = graph
            if name:
                source = graph.getChild(name) or self._document.root.getChild(name)
            for output in source.getOutputs() if source else []:
                if wanted in ("", output.getName()):
                    return self.port(output)
        else:
            return _literal(port)
        raise self._fault(port, f"is connected to nothing: '{name or wanted}'")

    def inputs(self, node: Element) -> dict[str, Value]:
        """Every input of a node, the unset ones too if it has a definition."""
        given = {p.getName(): self.port(p) for p in node.getInputs() if _is_set(p)}
        definition = node.getNodeDef()
        if mismatch(node, definition):
            return given
        return with_defaults(definition, given)

    def outputs(self, node: Element) -> dict[str, Value]:
        """The values of a node, by output name."""
        path = node.getNamePath()
        if path not in self._outputs:
            self._outputs[path] = None
            self._outputs[path] = self._expand(node)
        outputs = self._outputs[path]
        if outputs is None:
            raise self._fault(node, "depends on itself")
        return outputs

    def call(self, definition: Element, given: Mapping[str, Value]) -> dict[str, Value]:
        """The outputs of a custom definition for some arguments."""
        body = self._document.body(definition)
        if body is None:
            raise self._fault(definition, "has no node graph")
        if definition.getName() in self._callers:
            raise self._fault(definition, "uses itself")
        scope = Scope(
            self._document,
            with_defaults(definition, given),
            (*self._callers, definition.getName()),
        )
        outputs = {}
        for declared in definition.getActiveOutputs():
            output = body.getOutput(declared.getName())
            if output is None:
                raise self._fault(body, f"lacks the output '{declared.getName()}'")
            outputs[declared.getName()] = scope.port(output)
        return outputs

    def _expand(self, node: Element) -> dict[str, Value]:
        inputs = self.inputs(node)
        category, type_ = node.getCategory(), node.getType()
        definition = node.getNodeDef()
        name, declared = "", node.getOutputs()
        if not mismatch(node, definition):
            if self._document.body(definition):
                return self.call(definition, inputs)
            declared = definition.getActiveOutputs()
            if not self._document.is_custom(definition):
                if category in _PASSED_THROUGH:
                    return {"out": inputs[_PASSED_THROUGH[category]]}
                name = definition.getName()
        flat = make_node(category, type_, name, inputs)
        if type_ != "multioutput":
            return {"out": Result(type_, flat)}
        return {o.getName(): Result(o.getType(), flat, o.getName()) for o in declared}

    def find(self, name: str) -> Value:
        """A node, an output, `graph/element`, `node.input` or `node.output`."""
        path, _, member = name.partition(".")
        element = self._document.root.getDescendant(path)
        if isinstance(element, mx.NodeGraph) and member:
            element, member = element.getChild(member), ""
        if isinstance(element, (mx.Output, mx.Input)) and not member:
            return self.port(element)
        if not isinstance(element, mx.Node):
            raise CheckError(f"{self._document.path}: no node or output '{name}'")
        outputs = self.outputs(element)
        if not member and len(outputs) == 1:
            return next(iter(outputs.values()))
        members = {**outputs, **self.inputs(element)}
        if member not in members:
            raise self._fault(element, f"needs one of: .{' .'.join(members)}")
        return members[member]
