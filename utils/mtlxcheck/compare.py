"""Checks that one document computes what another does."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from . import CheckError
from .document import Document, Element
from .evaluate import evaluate
from .flatten import Scope, standard_node
from .graph import COMPONENTS, Literal, Node, Result, Value
from .pixels import TOLERANCE, difference
from .probe import seeded

_SHADERS = ("surfaceshader", "displacementshader", "volumeshader", "lightshader")


@dataclass
class _Match:
    """What must hold for a candidate to be an expected result."""

    candidate: str
    faults: list[str] = field(default_factory=list)
    # Patterns that must have the same pixels, each with its path of inputs.
    pairs: list[tuple[str, Value, Value]] = field(default_factory=list)
    _seen: set[tuple[Value, Value]] = field(default_factory=set)

    def require(self, path: str, expected: Value, actual: Value) -> "_Match":
        """Compares shaders and strings now, and notes patterns for later."""
        if expected == actual or (expected, actual) in self._seen:
            return self
        self._seen.add((expected, actual))
        if expected.type == actual.type and expected.type in COMPONENTS:
            self.pairs.append((path, expected, actual))
        elif (
            isinstance(expected, Result)
            and isinstance(actual, Result)
            and _describe(expected) == _describe(actual)
        ):
            self._require_inputs(path, expected.node, actual.node)
        else:
            self.faults.append(
                f"{path}: expected {_describe(expected)} but got {_describe(actual)}"
            )
        return self

    def _require_inputs(self, path: str, expected: Node, actual: Node) -> None:
        for name in expected.inputs | actual.inputs:
            if name in expected.inputs and name in actual.inputs:
                self.require(
                    f"{path}.{name}", expected.inputs[name], actual.inputs[name]
                )
            else:
                self.faults.append(f"{path}.{name}: only one document has this input")


# Each expected result, with the candidates of which one must match.
_Goals = dict[str, list[_Match]]


def _describe(value: Value) -> str:
    if isinstance(value, Result):
        return f"{value.type} <{value.node.category}> {value.output}".strip()
    settings = "".join(f" {name}={text}" for name, text in value.attributes)
    return f"{value.type} '{value.text or value.numbers or ''}'{settings}"


def _results(document: Document) -> list[Element]:
    """The materials, else the unconsumed shaders, else the unconsumed nodes."""
    materials = [node for node in document.nodes if node.getType() == "material"]
    consumers = document.nodes + document.compound_graphs()
    consumed = {port.getNodeName() for user in consumers for port in user.getInputs()}
    unconsumed = [node for node in document.nodes if node.getName() not in consumed]
    shaders = [node for node in unconsumed if node.getType() in _SHADERS]
    return materials or shaders or unconsumed


def _interface(document: Document) -> list[Element]:
    """The outputs of the document and of its compound graphs."""
    graphs = document.compound_graphs()
    return document.outputs + [port for graph in graphs for port in graph.getOutputs()]


def _values(
    scope: Scope, nodes: Sequence[Element], ports: Sequence[Element] = ()
) -> Iterator[tuple[str, Value]]:
    for node in nodes:
        outputs = scope.outputs(node)
        for name, value in outputs.items():
            yield node.getName() + (f".{name}" if len(outputs) > 1 else ""), value
    for port in ports:
        yield port.getNamePath(), scope.port(port)


def _is_overwritten(node: Element, document: Document) -> bool:
    """mxslc names the values of a variable x, x2, x3, and temporaries nodeN."""

    def split(element: Element) -> tuple[str, int]:
        stem = re.sub(r"\d+$", "", element.getName())
        return stem, int(element.getName()[len(stem) :] or 1)

    stem, number = split(node)
    later = (s == stem and n > number for s, n in map(split, document.nodes))
    return stem != "node" and any(later)


def _goals_by_value(expected: Document, actual: Document, overwritten: bool) -> _Goals:
    results = _results(expected)
    if overwritten:
        results = [
            node
            for node in results
            if node.getType() not in COMPONENTS or not _is_overwritten(node, expected)
        ]
    ports = [] if results else _interface(expected)
    candidates = list(_values(Scope(actual), actual.nodes, _interface(actual)))
    # A failure shows the first candidate, and results tend to come last.
    candidates.reverse()
    goals: _Goals = {}
    for name, value in _values(Scope(expected), results, ports):
        ranked = sorted(candidates, key=lambda found: found[0] != name)
        goals[name] = [
            _Match(other_name).require(name, value, other)
            for other_name, other in ranked
            if other.type == value.type
        ]
    return goals


def _goals_by_name(
    expected: Document, actual: Document, names: Sequence[str]
) -> _Goals:
    ours, theirs = Scope(actual), Scope(expected)
    if names:
        wanted = [(name, theirs.find(name)) for name in names]
    else:
        wanted = list(_values(theirs, _results(expected), _interface(expected)))
    return {
        name: [_Match(name).require(name, value, ours.find(name))]
        for name, value in wanted
    }


def _argument(name: str, type_: str) -> Value:
    """An arbitrary argument, which varies over the surface where it can."""
    if type_ in ("string", "filename"):
        return Literal(type_, text=name)
    if type_ not in COMPONENTS:
        return Literal(type_)
    if type_.startswith("matrix"):
        return Literal(type_, seeded(name)[: COMPONENTS[type_]])
    stream = {"geomprop": Literal("string", text=f"argument_{name}")}
    return standard_node("geompropvalue", type_, stream)


def _signature(definition: Element) -> tuple[str, dict[str, str], list[str]]:
    return (
        definition.getNodeString(),
        {port.getName(): port.getType() for port in definition.getActiveInputs()},
        sorted(port.getType() for port in definition.getActiveOutputs()),
    )


def _goals_of_definitions(expected: Document, actual: Document) -> _Goals:
    """Calls each definition with its defaults, and with arbitrary arguments."""
    goals: _Goals = {}
    for definition in expected.definitions:
        signature = _signature(definition)
        others = [d for d in actual.definitions if _signature(d) == signature]
        if expected.body(definition) is None:
            goals[definition.getName()] = [_Match(d.getName()) for d in others]
            continue
        arbitrary = {name: _argument(name, kind) for name, kind in signature[1].items()}
        calls = [Scope(expected).call(definition, given) for given in ({}, arbitrary)]
        for output in calls[0]:
            goal = f"{definition.getName()}.{output}"
            goals[goal] = []
            for other in others:
                ours = [Scope(actual).call(other, given) for given in ({}, arbitrary)]
                for name in [output] if output in ours[0] else ours[0]:
                    match = _Match(f"{other.getName()}.{name}")
                    for theirs, mine in zip(calls, ours, strict=True):
                        match.require(goal, theirs[output], mine[name])
                    goals[goal].append(match)
    return goals


def _unmet(goals: _Goals, tolerance: float) -> list[str]:
    # Equal structure needs no pixels.
    goals = {
        name: matches
        for name, matches in goals.items()
        if all(match.faults or match.pairs for match in matches)
    }
    pixels = evaluate(
        value
        for matches in goals.values()
        for match in matches
        for _, *pair in match.pairs
        for value in pair
    )
    messages = []
    for name, matches in goals.items():
        for match in matches:
            for path, theirs, ours in match.pairs:
                fault = difference(theirs.type, pixels[theirs], pixels[ours], tolerance)
                if fault:
                    match.faults.append(f"{path}: {fault}")
        nearest = min(matches, key=lambda match: len(match.faults), default=None)
        if nearest is None:
            messages.append(f"'{name}' is not computed; nothing has its type")
        elif nearest.faults:
            messages.append(f"'{name}' is not computed by '{nearest.candidate}':")
            messages += [f"  {fault}" for fault in nearest.faults]
    return messages


def compare(
    expected: Document,
    actual: Document,
    *,
    by_name: bool = False,
    names: Sequence[str] = (),
    allow_overwritten: bool = False,
    tolerance: float = TOLERANCE,
) -> int:
    """Raises unless `actual` has the results of `expected`; returns how many."""
    if by_name or names:
        goals = _goals_by_name(expected, actual, names)
    else:
        goals = _goals_by_value(expected, actual, allow_overwritten)
    if not goals or (by_name and not names):
        goals |= _goals_of_definitions(expected, actual)
    messages = _unmet(goals, tolerance)
    if not goals and (actual.nodes or actual.graphs):
        messages.append("expected a document that computes nothing")
    if messages:
        raise CheckError(
            "\n".join([f"{actual.path} differs from {expected.path}", *messages])
        )
    return len(goals)
