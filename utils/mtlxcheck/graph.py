"""A flat form of a node graph, in which equal structure is one object."""

import weakref
from dataclasses import dataclass, field

# The types that have pixels, with their numbers of components.
COMPONENTS = {
    "boolean": 1,
    "integer": 1,
    "float": 1,
    "vector2": 2,
    "vector3": 3,
    "vector4": 4,
    "color3": 3,
    "color4": 4,
    "matrix33": 9,
    "matrix44": 16,
}
DISCRETE = ("boolean", "integer")


@dataclass(frozen=True)
class Literal:
    """A value written in the document: numbers, or text for other types."""

    type: str
    numbers: tuple[float, ...] = ()
    text: str = ""
    # The colour space and unit, where they ask for a transform.
    attributes: tuple[tuple[str, str], ...] = ()
    # A name by which each draw can give it other numbers.
    port: str = ""


@dataclass(frozen=True, eq=False)
class Node:
    """A node with all of its inputs, defaults included. Made by `make_node`."""

    category: str
    type: str
    # The name of its definition in the data library, or empty.
    definition: str
    inputs: dict[str, "Value"] = field(repr=False)


@dataclass(frozen=True)
class Result:
    """An output of a node. Only those of a multi-output node have names."""

    type: str
    node: Node
    output: str = ""


Value = Literal | Result

_nodes: weakref.WeakValueDictionary[object, Node] = weakref.WeakValueDictionary()


def make_node(
    category: str, type_: str, definition: str, inputs: dict[str, Value]
) -> Node:
    """The one node of this kind with these inputs."""
    key = (category, type_, definition, frozenset(inputs.items()))
    return _nodes.setdefault(key, Node(category, type_, definition, inputs))


def upstream(value: Value, seen: set[Node]) -> list[Node]:
    """The nodes behind a value that are not yet in `seen`, inputs first."""
    order: list[Node] = []
    stack = [(value.node, False)] if isinstance(value, Result) else []
    while stack:
        node, finished = stack.pop()
        if finished:
            order.append(node)
        elif node not in seen:
            seen.add(node)
            stack.append((node, True))
            stack += [
                (source.node, False)
                for source in node.inputs.values()
                if isinstance(source, Result)
            ]
    return order
