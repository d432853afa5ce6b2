"""Checks the positions in documents as MaterialX's Graph Editor would draw them.

Prints how many elements and wires there are, and how many pairs of wires cross
if they are straight. Fails on an element without a position, an overlap, or a
wire that does not run left to right.
"""

import sys
import xml.etree.ElementTree as ET
from dataclasses import dataclass
from itertools import combinations

NOT_SHOWN = {"nodedef", "implementation", "geominfo", "token", "attributedef"}
NOT_SHOWN |= {"geompropdef", "property"}


@dataclass
class Box:
    """An element's rectangle in pixels, and the ports on its left."""

    name: str
    left: float
    top: float
    right: float
    bottom: float
    ports: list[ET.Element]


def measure(element: ET.Element) -> Box:
    name = element.attrib["name"]
    if "xpos" not in element.attrib or "ypos" not in element.attrib:
        sys.exit(f"{name} has no position")
    x, y = 138 * float(element.attrib["xpos"]), 116 * float(element.attrib["ypos"])
    is_port = element.tag in ("input", "output")
    ports = [element] if is_port else element.findall("input")
    rows = len(ports) + max(1, len(element.findall("output")))
    letters = max(len(e.attrib["name"]) for e in [element, *ports])
    return Box(name, x, y, x + 70 + 10 * letters, y + 56 + 28 * rows, ports)


def is_shown(element: ET.Element) -> bool:
    if element.tag == "nodegraph":
        return "nodedef" not in element.attrib
    return "type" in element.attrib and element.tag not in NOT_SHOWN


def find_wires(parent: ET.Element, boxes: dict) -> list[tuple[complex, complex]]:
    wires = []
    for (is_input, _), box in boxes.items():
        # What feeds the input of a graph is outside it.
        if is_input and parent.tag == "nodegraph":
            continue
        for row, port in enumerate(box.ports):
            for key in ("nodename", "nodegraph", "interfacename"):
                source = boxes.get((key == "interfacename", port.get(key)))
                if source and source.right >= box.left:
                    sys.exit(f"{source.name} is not left of {box.name}")
                if source:
                    start = complex(source.right, source.bottom - 14)
                    wires.append((start, complex(box.left, box.top + 70 + 28 * row)))
    return wires


def straddles(one: tuple[complex, complex], other: tuple[complex, complex]) -> bool:
    start, end = one
    first, second = (((p - start) * (end - start).conjugate()).imag for p in other)
    return first * second < -1e-3


def check(parent: ET.Element, inputs: list[ET.Element]) -> tuple[int, int, int]:
    shown = [*inputs, *filter(is_shown, parent)]
    boxes = {(e.tag == "input", e.get("name")): measure(e) for e in shown}
    for a, b in combinations(boxes.values(), 2):
        across = a.left < b.right and b.left < a.right
        if across and a.top < b.bottom and b.top < a.bottom:
            sys.exit(f"{a.name} overlaps {b.name}")
    wires = find_wires(parent, boxes)
    pairs = combinations(wires, 2)
    crossings = sum(straddles(a, b) and straddles(b, a) for a, b in pairs)
    return len(boxes), len(wires), crossings


for path in sys.argv[1:]:
    root = ET.parse(path).getroot()
    defined = {d.attrib["name"]: d.findall("input") for d in root.iter("nodedef")}
    graphs = [root, *root.iter("nodegraph")]
    counts = [check(g, defined.get(g.get("nodedef", ""), [])) for g in graphs]
    elements, wires, crossings = map(sum, zip(*counts, strict=True))
    print(f"{elements} elements, {wires} wires, {crossings} crossings")
