"""Writes the node graphs of a MaterialX data library as IR text."""

import json
import re
from collections.abc import Callable
from graphlib import TopologicalSorter
from xml.etree.ElementTree import Element

IR_TYPE_NAMES = {
    "boolean": "bool",
    "integer": "int",
    "vector2": "vec2",
    "vector3": "vec3",
    "vector4": "vec4",
}

FindOutputs = Callable[[Element], list[Element]]


def get_type(port: Element) -> str:
    """Returns what the IR calls the type of an element."""
    return IR_TYPE_NAMES.get(port.attrib["type"], port.attrib["type"])


def get_category(node: Element) -> str:
    """Returns the category of a node. Its `nodedef` outranks its tag.

    The graph of `ramp_gradient` has an `ifgreater` that is an `ifgreatereq`.
    """
    named = re.match(rf"ND_({node.tag}[a-z]*)_", node.get("nodedef", ""))
    return named[1] if named else node.tag


def format_constant(port: Element) -> str:
    """Returns the value of a port as an operand."""
    name, text = get_type(port), port.attrib["value"]
    if name in ("bool", "int"):
        return text
    if name in ("string", "filename"):
        return json.dumps(text) if name == "string" else f"{name}({json.dumps(text)})"
    lanes = ", ".join(repr(float(lane)) for lane in text.split(","))
    return lanes if name == "float" else f"{name}({lanes})"


class GraphWriter:
    """Writes one graph as a function from the inputs of its definition."""

    def __init__(self, inputs: list[Element], find_outputs: FindOutputs) -> None:
        self.find_outputs = find_outputs
        self.lines: list[str] = []
        self.count = 0
        # The value and the type of each input, and of each output of each node.
        self.inputs = {p.attrib["name"]: self.new_value(p) for p in inputs}
        self.results: dict[str, dict[str, tuple[str, str]]] = {}

    def new_value(self, port: Element) -> tuple[str, str]:
        """Returns an unused name, with the type of the port."""
        self.count += 1
        return f"%{self.count}", get_type(port)

    def read(self, port: Element) -> str:
        """Returns the operand for a port, and adds the node for its channels."""
        if port.get("interfacename"):
            value, source_type = self.inputs[port.attrib["interfacename"]]
        elif port.get("nodename"):
            results = self.results[port.attrib["nodename"]]
            first = next(iter(results.values()))
            value, source_type = results.get(port.get("output", ""), first)
        else:
            return format_constant(port)
        if channels := port.get("channels"):
            computed = f'node @swizzle in = {value}, channels = "{channels}"'
        elif source_type != get_type(port):
            computed = f"convert {value}"
        else:
            return value
        value, wanted_type = self.new_value(port)
        self.lines.append(f"{value} = {computed} : {wanted_type}")
        return value

    def add_node(self, node: Element) -> None:
        """Adds a node whose sources are there already."""
        operands = ", ".join(
            f"{port.attrib['name']} = {self.read(port)}"
            for port in node.findall("input")
            if {"value", "nodename", "interfacename"} & port.attrib.keys()
        )
        ports = [node] if node.get("type") != "multioutput" else self.find_outputs(node)
        results = {port.attrib["name"]: self.new_value(port) for port in ports}
        self.results[node.attrib["name"]] = results
        values, types = (
            ", ".join(part) for part in zip(*results.values(), strict=True)
        )
        if len(results) > 1:
            operands += f" [outputs = ({', '.join(map(json.dumps, results))})]"
        self.lines.append(f"{values} = node @{get_category(node)} {operands} : {types}")

    def write(self, graph: Element, outputs: list[Element]) -> str:
        """Returns a module whose one function gives the outputs in order."""
        children = {child.attrib["name"]: child for child in graph}
        # A node that no output needs is left out.
        sources: dict[str, list[str]] = {}
        pending = [output.attrib["name"] for output in outputs]
        while pending:
            if (name := pending.pop()) not in sources:
                ports = children[name].iter()
                sources[name] = [s for p in ports if (s := p.get("nodename"))]
                pending += sources[name]
        for name in TopologicalSorter(sources).static_order():
            if children[name].tag != "output":
                self.add_node(children[name])
        results = ", ".join(self.read(children[o.attrib["name"]]) for o in outputs)
        arguments = ", ".join(f"{v}: {name}" for v, name in self.inputs.values())
        head = f"func @graph ({arguments}) {{" if arguments else "func @graph {"
        return "\n".join(["slx.ir 1", head, *self.lines, f"yield {results}", "}"])
