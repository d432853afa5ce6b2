"""Writes random shaders that mix SSA form with variables and jumps.

Usage: random_ir.py FOLDER FIRST_SEED COUNT

All numbers stay whole and small, so no target has an excuse to differ. Old
values are used freely, which tempts an emitter to move a load past a store.
"""

import random
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROW = "<2 x int>"
GRID = f"<2 x {ROW}>"
PAIR = f"Pair<at: vec3, row: {ROW}>"
PARTS = {
    "vec3": ["float"] * 3,
    ROW: ["int"] * 2,
    GRID: [ROW] * 2,
    PAIR: ["vec3", ROW],
}
TYPES = ["int", "int", "float", "float", "bool", "vec3", *PARTS]
NAMES = ["a", "b", "i", "t", "mix", "line"]

Signature = tuple[str, list[str], list[str]]


class Function:
    """The text of one function, and what is in scope at its end."""

    def __init__(self, rng: random.Random, callees: Sequence[Signature]) -> None:
        self.rng, self.callees = rng, callees
        self.lines: list[str] = []
        self.values: list[tuple[str, str]] = []
        self.variables: list[tuple[str, str]] = []
        self.exits: list[str] = ["return"]
        self.results: list[str] = []
        self.count = self.depth = self.budget = 0

    def fresh(self) -> str:
        """The name of a new value, which is mostly a number."""
        self.count += 1
        named = self.rng.random() < 0.2
        return f"%{self.rng.choice(NAMES)}.{self.count}" if named else f"%{self.count}"

    def define(self, type_: str, text: str, shared: bool = True) -> str:
        """Adds an operation with one result."""
        name = self.fresh()
        self.lines.append(f"{name} = {text} : {type_}")
        if shared:
            self.values.append((name, type_))
        return name

    def pick(self, type_: str) -> str:
        """A value in scope, mostly a recent one."""
        known = [name for name, its in self.values if its == type_]
        if known and self.rng.random() < 0.9:
            return self.rng.choice(known[-self.rng.choice([1, 3, 99]) :])
        number = self.rng.randint(-3, 3)
        constants = {"int": f"{number}", "float": f"{number}.0", "bool": "true"}
        return constants.get(type_, f"{type_}(null)")

    def picks(self, types: Sequence[str]) -> str:
        """Operands of these types."""
        return ", ".join(map(self.value, types))

    def path(self, type_: str) -> tuple[str, str]:
        """An index into the type, and the type of that part."""
        index = self.rng.randrange(len(PARTS[type_]))
        if type_ != PAIR and self.rng.random() < 0.3:
            return self.define("int", f"bitand {self.pick('int')}, 1"), PARTS[type_][0]
        return str(index), PARTS[type_][index]

    def place(self) -> tuple[str, str, str]:
        """A variable, indices into it, and the type there."""
        name, type_ = self.rng.choice(self.variables)
        indices = ""
        while type_ in PARTS and self.rng.random() < 0.5:
            index, type_ = self.path(type_)
            indices += f", {index}"
        return name, indices, type_

    def value(self, type_: str) -> str:
        """An old value, or a new one."""
        choose, pick = self.rng.choice, self.pick
        wholes = [whole for whole, parts in PARTS.items() if type_ in parts]
        kind = self.rng.randrange(10)
        if kind < 3 or len(self.lines) > self.budget:
            return pick(type_)
        if kind == 3:
            operands = f"{pick(type_)}, {pick(type_)}"
            chooser = choose([f"select {pick('bool')}", f"choose {pick('int')}"])
            return self.define(type_, f"{chooser}, {operands}")
        if kind == 4 and wholes:
            whole = choose(wholes)
            index = choose([n for n, part in enumerate(PARTS[whole]) if part == type_])
            return self.define(type_, f"extract {pick(whole)}, {index}")
        if type_ in PARTS and (type_ != "vec3" or kind < 8):
            return self.define(type_, f"construct {self.picks(PARTS[type_])}")
        return self.arithmetic(type_)

    def arithmetic(self, type_: str) -> str:
        """A new scalar or vector."""
        choose = self.rng.choice
        if type_ == "bool":
            of = choose(["int", "float", "bool"])
            codes = ["and", "or", "xor"] if of == "bool" else ["gt", "ge", "eq", "ne"]
            truth = self.define(type_, f"{choose(codes)} {self.picks([of, of])}")
            return choose([truth, self.define(type_, f"not {truth}")])
        if type_ == "int":
            raw = f"{choose(['add', 'sub', 'mul', 'bitxor'])} {self.picks([type_] * 2)}"
            bound = choose(["mod {}, 7", "mod {}, -5", "rem {}, 9", "rem {}, -4"])
        else:
            right = choose([type_, "float"])
            raw = f"{choose(['add', 'sub', 'mul', 'max'])} {self.picks([type_, right])}"
            bound = choose(["mod {}, 16.0", "rem {}, 8.0", "clamp {}, -9.0, 9.0"])
        return self.define(type_, bound.format(self.define(type_, raw, shared=False)))

    @contextmanager
    def region(self, types: Sequence[str], exits: list[str]) -> Iterator[list[str]]:
        """Opens a region with arguments of these types."""
        saved = (self.values[:], self.variables[:], self.exits)
        names = [self.fresh() for _ in types]
        self.values += zip(names, types, strict=True)
        listed = ", ".join(f"{n}: {t}" for n, t in zip(names, types, strict=True))
        self.lines[-1] += f" ({listed}) {{" if types else " {"
        self.exits = exits
        self.depth += 1
        yield names
        self.depth -= 1
        self.lines.append("}")
        self.values, self.variables, self.exits = saved

    def block(self, types: Sequence[str], last: str = "") -> None:
        """Fills a region, which yields these types and then `last`."""
        for _ in range(self.rng.randint(0, 4) if self.depth > 1 else 14):
            self.statement()
        if self.exits and self.depth > 1 and self.rng.random() < 0.2:
            jump = self.rng.choice(self.exits)
            operands = self.given() if jump == "return" else ""
            self.lines.append(f"{jump} {operands}")
        operands = self.picks(types) if self.depth > 1 else self.given()
        self.lines.append("yield " + ", ".join(filter(None, [operands, last])))

    def given(self) -> str:
        """The results of the function, from variables where there are some."""
        results = []
        for type_ in self.results:
            holder = next((name for name, its in self.variables if its == type_), "")
            results.append(
                self.define(type_, f"load {holder}") if holder else self.pick(type_)
            )
        return ", ".join(results)

    @contextmanager
    def compound(self, head: str, types: Sequence[str]) -> Iterator[None]:
        """An operation with any number of results, which may go to variables."""
        names = [self.fresh() for _ in types]
        typed = f"{', '.join(names)} = {head} : {', '.join(types)}"
        self.lines.append(typed if types else head)
        yield
        for name, type_ in zip(names, types, strict=True):
            homes = [home for home, its in self.variables if its == type_]
            if homes and self.rng.random() < 0.6:
                self.lines.append(f"store {self.rng.choice(homes)}, {name}")
            else:
                self.values.append((name, type_))

    def declare(self) -> None:
        """Adds a variable."""
        type_ = self.rng.choice(TYPES)
        self.variables.append(
            (self.define(type_, f"var {self.value(type_)}", False), type_)
        )

    def access(self) -> None:
        """Adds a load or a store."""
        name, indices, type_ = self.place()
        if self.rng.random() < 0.5:
            self.define(type_, f"load {name}{indices}")
        else:
            self.lines.append(f"store {name}, {self.value(type_)}{indices}")

    def call(self) -> None:
        """Adds a call."""
        name, parameters, results = self.rng.choice(self.callees)
        with self.compound(f"call @{name} {self.picks(parameters)}", results):
            pass

    def branch(self, types: list[str]) -> None:
        """Adds an `if`, a `switch` or a `cases`."""
        exits = [] if types else self.exits
        head, arms = f"if {self.value('bool')}", 2
        if self.rng.random() < 0.2:
            selector = self.value(self.rng.choice(["int", "float"]))
            head, arms, exits = f"switch {selector}", 3, []
        elif not types and self.rng.random() < 0.3:
            labels = "((0, 3), (int(null)), (1), (-1))"
            head, arms = f"cases {self.value('int')} [labels = {labels}]", 4
            exits = [*exits, "break"]
        with self.compound(head, types):
            for _ in range(arms):
                with self.region([], exits):
                    self.block(types)

    def loop(self, types: list[str]) -> None:
        """Adds a `loop`."""
        ranges = [("int", "3, -2, 0"), ("float", "1.0, 1.0, 2.5"), ("int", "1, 1, 0")]
        end = self.define("int", f"rem {self.pick('int')}, 3")
        counter, bounds = self.rng.choice([*ranges, ("int", f"0, 1, {end}")])
        operands = ", ".join(filter(None, [bounds, self.picks(types)]))
        with (
            self.compound(f"loop {operands}", types),
            self.region([counter, *types], []),
        ):
            self.block(types)

    def repeat(self, types: list[str]) -> None:
        """Adds a `while`, which a variable of its own ends."""
        turn = self.define("int", "var 0", shared=False)
        exits = [] if types else ["break", "continue"] * 2
        exits += ["return"] * ("return" in self.exits and not types)
        with self.compound(f"while {self.picks(types)}", types):
            with self.region(types, []):
                goes = self.define(
                    "bool", f"gt 3, {self.define('int', f'load {turn}')}"
                )
                goes = self.define("bool", f"and {goes}, {self.value('bool')}")
                self.lines.append(f"yield {goes}")
            with self.region(types, exits):
                self.block(types)
            with self.region(types, [jump for jump in exits if jump == "break"]):
                old = self.define("int", f"load {turn}")
                self.lines.append(
                    f"store {turn}, {self.define('int', f'add {old}, 1')}"
                )
                self.block(types)

    def statement(self) -> None:
        """Adds anything."""
        self.budget = len(self.lines) + 5
        types = self.rng.choices(TYPES, k=self.rng.choice([0, 0, 1, 2]))
        kinds: list[Callable[[], None]] = [self.declare]
        kinds += [self.access] * 5 * bool(self.variables)
        kinds += [self.call] * bool(self.callees)
        if self.depth < 3:
            kinds += [lambda: self.branch(types)] * 2
            kinds += [lambda: self.loop(types), lambda: self.repeat(types)]
        self.rng.choice(kinds)()

    def write(self, head: str, parameters: list[str], results: list[str]) -> str:
        """The whole function."""
        self.results = results
        self.lines.append(f"func {head}")
        with self.region(parameters, self.exits) as arguments:
            position = self.define("vec3", "input @position", shared=False)
            whole = self.define("vec3", f"floor {position}")
            for lane in range(3):
                number = self.define("float", f"extract {whole}, {lane}")
                self.define("int", f"convert {number}")
            self.define("bool", f"gt {number}, 0.5")
            starts = [*zip(arguments, parameters, strict=True)]
            for start, type_ in starts + [(self.pick(t), t) for t in results]:
                self.variables.append(
                    (self.define(type_, f"var {start}", False), type_)
                )
            self.block(results)
        return "\n".join(self.lines)


def make_module(seed: int) -> str:
    """Two functions, and a shader that may call them."""
    rng = random.Random(seed)
    callees: list[Signature] = []
    parts = ["slx.ir 1"]
    for name in ("first", "second"):
        parameters = rng.choices(TYPES, k=2)
        results = [rng.choice(TYPES), *rng.sample(parameters, rng.randint(0, 2))]
        inputs = '("a", "b")'
        outputs = ", ".join(f'"{n}"' for n in rng.sample("abc", len(results)))
        head = f"@{name} [noinline, inputs = {inputs}, outputs = ({outputs})]"
        parts.append(Function(rng, callees[:]).write(head, parameters, results))
        callees.append((name, parameters, results))
    head = '@random [shader, export, noinline, outputs = ("x", "n", "v")]'
    parts.append(Function(rng, callees).write(head, [], ["float", "int", "vec3"]))
    return "\n\n".join(parts) + "\n"


if __name__ == "__main__":
    folder, first, count = Path(sys.argv[1]), int(sys.argv[2]), int(sys.argv[3])
    folder.mkdir(parents=True, exist_ok=True)
    for seed in range(first, first + count):
        (folder / f"random{seed}.sir").write_text(make_module(seed))
