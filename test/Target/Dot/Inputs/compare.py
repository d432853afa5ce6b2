"""Compares a document with what Graphviz reads in its picture.

Usage: compare.py DOCUMENT JSON, where JSON is from `dot -Tdot_json`.
"""

import json
import re
import sys
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

root = ET.parse(sys.argv[1]).getroot()
defined = {d.get("name"): d.findall("input") for d in root.iter("nodedef")}
boxes, wires = Counter(), Counter()
for graph in [root, *root.iter("nodegraph")]:
    inside = "" if graph is root else graph.attrib["name"] + "/"
    for element in [*defined.get(graph.get("nodedef"), []), *graph]:
        if "type" not in element.attrib:
            continue
        name = inside + element.attrib["name"]
        boxes[name] += 1
        scope = "" if element.tag == "input" else inside
        for port in [element, *element]:
            row = None if port is element else port.get("name")
            output = port.get("output")
            if source := port.get("nodename") or port.get("interfacename"):
                wires[scope + source, output, name, row] += 1
            elif source := port.get("nodegraph"):
                wires[f"{source}/{output}", None, name, row] += 1


def get_row(box: dict, port: str) -> str | None:
    """The text of the cell that a wire ends at, or None for the head."""
    port = port.split(":")[0]
    return re.search(f'PORT="{port}"[^>]*>([^<]*)', box["label"])[1] or None


picture = json.loads(Path(sys.argv[2]).read_text())
drawn = picture["objects"]
assert boxes == Counter(box["name"] for box in drawn[picture["_subgraph_cnt"] :])
for edge in picture["edges"]:
    tail, head = drawn[edge["tail"]], drawn[edge["head"]]
    output, row = get_row(tail, edge["tailport"]), get_row(head, edge["headport"])
    wires[tail["name"], output, head["name"], row] -= 1
assert not any(wires.values()), (+wires, -wires)
print(f"{len(boxes)} boxes and {len(wires)} wires agree")
