"""Writes a program that calls each definition of the MaterialX library.

Usage: call_every_node.py program
       call_every_node.py check DOCUMENT

Every input is named and has its exact type. `check` makes sure that each call
became a node of the definition that it was written for. A call cannot name
an older version of a definition, nor the type of an array, so those are omitted.
"""

import sys

import MaterialX as mx
from mtlxcheck.document import Element, attach_data_library, data_library

LITERALS = {"boolean": "true", "integer": "1", "string": '"a"', "filename": '"a.png"'}
# These nodes have syntax of their own, and by name need a node constructor.
KEYWORDS = ("switch", "and", "or", "not")
NUMBERS = ("float", "vector2", "vector3", "vector4", "color3", "color4")


def argument(port: Element) -> str:
    """A value for an input; `null` for an array, which has no spelling."""
    kind = port.getType()
    if kind == "string":
        return f'"{port.getValueString()}"'
    if kind in NUMBERS:
        return f"{kind}(0.5)"
    return "null" if kind.endswith("array") else LITERALS.get(kind, f"some_{kind}")


def statement(definition: Element) -> str:
    """A call whose node takes its name from the definition."""
    name = f"of_{definition.getName()}"
    outputs = definition.getActiveOutputs()
    arguments = [f"{p.getName()}={argument(p)}" for p in definition.getActiveInputs()]
    target = f"{outputs[0].getType()} {name} = "
    if len(outputs) > 1:
        target = ""
        arguments += [
            f"{p.getName()}={p.getType()} {name}{index or ''}"
            for index, p in enumerate(outputs)
        ]
    node, inputs = definition.getNodeString(), ", ".join(arguments)
    if node in KEYWORDS:
        return f'{target}{{"{node}", {definition.getType()}: {inputs}}};'
    return f"{target}{node}({inputs});"


def write_program(definitions: list[Element]) -> None:
    """Prints the calls, then one shader that keeps all of them alive."""
    print("matrix33 some_matrix33 = transpose(); matrix44 some_matrix44 = transpose();")
    print("BSDF some_BSDF = sheen_bsdf(); EDF some_EDF = uniform_edf();")
    print("VDF some_VDF = absorption_vdf(); material some_material = volumematerial();")
    for node in ("surface", "volume", "displacement", "light"):
        print(f"{node}shader some_{node}shader = {node}();")
    print("\n".join(map(statement, definitions)))
    inputs = ", ".join(f"{d.getName()}=of_{d.getName()}" for d in definitions)
    print(f'lightshader sink = {{"sink", lightshader: {inputs}}};')


def check(definitions: list[Element], path: str) -> None:
    """Exits with a message if a call has become another node."""
    document = mx.createDocument()
    mx.readFromXmlFile(document, path)
    attach_data_library(document)
    sink = document.getNode("sink")
    for definition in definitions:
        node = sink.getInput(definition.getName()).getConnectedNode()
        wanted = {
            (port.getName(), port.getType())
            for port in definition.getActiveInputs()
            if argument(port) != "null"
        }
        if (
            node.getCategory() != definition.getNodeString()
            or node.getType() != definition.getType()
            or {(p.getName(), p.getType()) for p in node.getInputs()} != wanted
        ):
            sys.exit(f"{definition.getName()} became {mx.prettyPrint(node)}")
    print(f"{len(definitions)} definitions")


def main() -> None:
    """Runs the command."""
    definitions = [
        definition
        for definition in data_library().getNodeDefs()
        if (definition.getDefaultVersion() or not definition.hasVersionString())
        and not definition.getType().endswith("array")
    ]
    if sys.argv[1] == "program":
        write_program(definitions)
    else:
        check(definitions, sys.argv[2])


if __name__ == "__main__":
    main()
