"""Reads a document with MaterialX and attaches the node definitions."""

import functools
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import MaterialX as mx

from . import CheckError, versions

# The MaterialX bindings have no type information.
Element = Any


@functools.cache
def data_library() -> Element:
    """The definitions that come with the MaterialX package."""
    if not mx.getVersionString().startswith(versions.running()):
        raise CheckError(
            f"need MaterialX {versions.running()}, found {mx.getVersionString()}"
        )
    library = mx.createDocument()
    mx.loadLibraries(
        mx.getDefaultDataLibraryFolders(), mx.getDefaultDataSearchPath(), library
    )
    return library


def attach_data_library(root: Element) -> None:
    """Makes the standard definitions visible from a document."""
    if hasattr(root, "setDataLibrary"):
        root.setDataLibrary(data_library())
    else:
        root.importLibrary(data_library())


def mismatch(node: Element, definition: Element | None) -> str | None:
    """Why a definition does not fit a node exactly, if it does not."""
    if definition is None:
        return "no node definition matches"
    if definition.getType() != node.getType():
        return f"{definition.getName()} has type {definition.getType()}"
    for port in node.getInputs():
        declared = definition.getActiveInput(port.getName())
        if declared is None or declared.getType() != port.getType():
            return (
                f"{definition.getName()} has no input '{port.getName()}' "
                f"of type {port.getType()}"
            )
    return None


def _read(path: Path) -> Element:
    root = mx.createDocument()
    try:
        mx.readFromXmlFile(root, str(path.resolve()))
    except (mx.Exception, mx.ExceptionParseError, mx.ExceptionFileMissing) as error:
        raise CheckError(f"{path}: {error}") from error
    return root


class Document:
    """A file's own elements, told apart from those of its libraries."""

    def __init__(self, path: Path, libraries: Sequence[Path] = ()) -> None:
        self.path = path
        self.root: Element = _read(path)
        self.nodes: list[Element] = self.root.getNodes()
        self.outputs: list[Element] = self.root.getOutputs()
        self.graphs: list[Element] = self.root.getNodeGraphs()
        self.definitions: list[Element] = self.root.getNodeDefs()
        for library in libraries:
            self.root.importLibrary(_read(library))
        self._custom = {definition.getName() for definition in self.root.getNodeDefs()}
        attach_data_library(self.root)

    def is_custom(self, definition: Element) -> bool:
        """Whether a definition comes from outside the data library."""
        return definition.getName() in self._custom

    def body(self, definition: Element | None) -> Element | None:
        """The node graph that implements a custom definition."""
        if definition is None or not self.is_custom(definition):
            return None
        implementation = definition.getImplementation()
        return implementation if isinstance(implementation, mx.NodeGraph) else None

    def compound_graphs(self) -> list[Element]:
        """The node graphs that group nodes and implement no definition."""
        return [graph for graph in self.graphs if graph.getNodeDef() is None]
