"""Checks that MaterialX accepts a document and can shade its materials."""

import subprocess
import tempfile
from pathlib import Path

from . import CheckError
from .document import Document, Element, mismatch
from .generator import generate


def _check_material(document: Document, material: Element) -> None:
    # Unless it is published, the file name of a custom node is pasted into the code.
    ports = (port for each in document.definitions for port in each.getInputs())
    has_files = any(port.getType() == "filename" for port in ports)
    shader = generate(material, publish=has_files)
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "shader.vert").write_text(shader.vertex, encoding="utf-8")
        Path(folder, "shader.frag").write_text(shader.pixel, encoding="utf-8")
        result = subprocess.run(
            ["glslangValidator", "shader.vert", "shader.frag"],
            cwd=folder,
            capture_output=True,
            text=True,
            check=False,
        )
    if result.returncode != 0:
        raise CheckError(f"glslangValidator refuses its GLSL:\n{result.stdout.strip()}")


def _unresolved_nodes(document: Document) -> list[str]:
    nested = [node for graph in document.graphs for node in graph.getNodes()]
    return [
        f"<{node.getCategory()}> '{node.getNamePath()}': {reason}"
        for node in document.nodes + nested
        if (reason := mismatch(node, node.getNodeDef()))
    ]


def validate(
    document: Document, *, allow_unknown: bool = False, glsl: bool = True
) -> None:
    """Raises unless the document is valid.

    No shader can be generated from an unknown node, so a document that is
    allowed one and has one is spared the GLSL check.
    """
    unresolved = _unresolved_nodes(document)
    faults = [] if allow_unknown else list(unresolved)
    valid, message = document.root.validate()
    if not valid:
        faults += message.strip().splitlines() or ["validate() fails"]
    if glsl and not faults and not unresolved:
        for node in document.nodes:
            if node.getType() == "material":
                try:
                    _check_material(document, node)
                except CheckError as error:
                    faults.append(f"material '{node.getName()}': {error}")
    if faults:
        raise CheckError("\n".join(f"{document.path}: {fault}" for fault in faults))
