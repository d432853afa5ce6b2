#!/usr/bin/env python3
"""Turns the node definitions of MaterialX data libraries into C++ tables."""

import argparse
import json
from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from node_graphs import GraphWriter, get_type

FOLDERS = ("stdlib", "pbrlib", "bxdf", "nprlib", "cmlib", "lights")
CLOSURE_TYPES = ("shader", "material", "DF")


def read_library(library: Path) -> tuple[dict[str, Element], dict[str, Element]]:
    """Returns the definitions in the library's order, and their graphs."""
    nodedefs: dict[str, Element] = {}
    graphs: dict[str, Element] = {}
    for folder in FOLDERS:
        for path in sorted((library / folder).rglob("*.mtlx")):
            root = ElementTree.parse(path).getroot()
            for nodedef in root.findall("nodedef"):
                nodedefs.setdefault(nodedef.attrib["name"], nodedef)
            for graph in root.findall("nodegraph[@nodedef]"):
                if "target" not in graph.attrib:
                    graphs.setdefault(graph.attrib["nodedef"], graph)
    if not nodedefs:
        raise SystemExit(f"error: {library} holds no MaterialX node definitions")
    return nodedefs, graphs


def collect_ports(
    nodedef: Element, tag: str, nodedefs: dict[str, Element]
) -> list[Element]:
    """Returns the inputs or outputs; an inherited one keeps its position."""
    parent = nodedef.get("inherit")
    inherited = collect_ports(nodedefs[parent], tag, nodedefs) if parent else []
    ports = {port.attrib["name"]: port for port in inherited + nodedef.findall(tag)}
    return list(ports.values())


def drop_superseded(nodedefs: list[Element]) -> list[Element]:
    """Keeps only the default version of a node that has several."""
    versioned = {n.get("node") for n in nodedefs if n.get("isdefaultversion") == "true"}
    return [
        n
        for n in nodedefs
        if n.get("node") not in versioned
        or n.get("isdefaultversion") == "true"
        or n.get("version") is None
    ]


def format_port(port: Element) -> str:
    """Returns the initialiser of a slx::Port."""
    flags = {
        "Port::Uniform": port.get("uniform") == "true",
        "Port::Geometric": "defaultgeomprop" in port.attrib,
        "Port::Qualified": "colorspace" in port.attrib or "unit" in port.attrib,
    }
    fields = [
        json.dumps(port.attrib["name"]),
        json.dumps(get_type(port)),
        json.dumps(port.attrib["value"]) if "value" in port.attrib else "nullptr",
        " | ".join(flag for flag, is_set in flags.items() if is_set) or "0",
    ]
    if "defaultgeomprop" in port.attrib:
        fields.append(json.dumps(port.attrib["defaultgeomprop"]))
    return "{" + ", ".join(fields) + "}"


def format_graph(
    nodedef: Element, nodedefs: dict[str, Element], graphs: dict[str, Element]
) -> str:
    """Returns the graph of a pattern node as a C++ string, or else nullptr."""

    def find_outputs(node: Element) -> list[Element]:
        wanted = {(p.get("name"), p.get("type")) for p in node.findall("input")}
        return next(
            outputs
            for other in drop_superseded(list(nodedefs.values()))
            if other.get("node") == node.tag
            and len(outputs := collect_ports(other, "output", nodedefs)) > 1
            and wanted
            <= {
                (p.get("name"), p.get("type"))
                for p in collect_ports(other, "input", nodedefs)
            }
        )

    graph = graphs.get(nodedef.attrib["name"])
    outputs = collect_ports(nodedef, "output", nodedefs)
    if graph is None or any(get_type(o).endswith(CLOSURE_TYPES) for o in outputs):
        return "nullptr"
    writer = GraphWriter(collect_ports(nodedef, "input", nodedefs), find_outputs)
    return json.dumps(writer.write(graph, outputs))


def format_tables(libraries: list[list[str]]) -> str:
    """Returns the C++ text. Equal port lists are stored once."""
    port_lists: dict[str, str] = {}

    def intern(ports: list[Element]) -> str:
        text = ", ".join(map(format_port, ports))
        return port_lists.setdefault(text, f"Ports{len(port_lists)}") if text else "{}"

    lines = []
    for index, (_, folder) in enumerate(libraries):
        nodedefs, graphs = read_library(Path(folder))
        lines.append(f"static constexpr NodeDef Definitions{index}[] = {{")
        current = drop_superseded(list(nodedefs.values()))
        for nodedef in sorted(current, key=lambda n: n.attrib["node"]):
            inputs = intern(collect_ports(nodedef, "input", nodedefs))
            outputs = intern(collect_ports(nodedef, "output", nodedefs))
            graph = format_graph(nodedef, nodedefs, graphs)
            category, name = (json.dumps(nodedef.get(k)) for k in ("node", "name"))
            lines.append(f"  {{{category}, {inputs}, {outputs}, {graph}, {name}}},")
        lines.append("};")
    lines.append("static constexpr NodeLibrary Libraries[] = {")
    lines += [f'  {{"{v}", Definitions{i}}},' for i, (v, _) in enumerate(libraries)]
    lines.append("};")
    ports = [f"static constexpr Port {n}[] = {{{t}}};" for t, n in port_lists.items()]
    header = "// Generated from the MaterialX data library (Apache-2.0). Do not edit."
    return "\n".join([header, *ports, *lines, ""])


def main() -> None:
    """Runs the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", dest="output", type=Path, required=True)
    parser.add_argument(
        "--library",
        nargs=2,
        action="append",
        required=True,
        metavar=("VERSION", "FOLDER"),
        help="a 'libraries' folder; give the newest first",
    )
    arguments = parser.parse_args()
    arguments.output.write_text(format_tables(arguments.library), encoding="utf-8")


if __name__ == "__main__":
    main()
