"""Counts the nodes that a renderer sees once custom definitions are expanded."""

from . import CheckError
from .document import Document, Element


def count(document: Document) -> int:
    """Every node, with a call counted as the nodes of its definition."""
    sizes: dict[str, int | None] = {}

    def size(node: Element) -> int:
        body = document.body(node.getNodeDef())
        if body is None:
            return 1
        name = body.getName()
        if name not in sizes:
            sizes[name] = None
            sizes[name] = sum(map(size, body.getNodes()))
        known = sizes[name]
        if known is None:
            raise CheckError(f"{document.path}: '{name}' uses itself")
        return known

    grouped = [n for graph in document.compound_graphs() for n in graph.getNodes()]
    return sum(map(size, document.nodes + grouped))
