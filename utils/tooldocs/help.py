"""Reads `--help`, whose conventions lib/Driver/Options/Options.h describes."""

import re
import subprocess
from pathlib import Path
from typing import NamedTuple

OPTION = re.compile(r"(-[\w-]+)(?:[= ]<(\S+)>)? +(\S.*)")


class Option(NamedTuple):
    """One option. Its value is the name in angle brackets, empty for a flag."""

    name: str
    value: str
    description: str
    choices: list[str]

    @property
    def is_long(self) -> bool:
        """Whether it has two dashes, and `=` before its value."""
        return self.name.startswith("--")

    @property
    def takes_file(self) -> bool:
        """Whether the value may be the name of a file."""
        return self.value in ("file", "path")

    @property
    def takes_folder(self) -> bool:
        """Whether the value is the name of a folder."""
        return self.value == "folder"

    @property
    def separator(self) -> str:
        """What stands between the choices, if the value has several."""
        return "," if self.value.endswith(",...") else ":" * (":" in self.value)

    @property
    def summary(self) -> str:
        """The description without its list of choices, for a menu."""
        return self.description.partition(" One of: ")[0].rstrip(".")


class Tool(NamedTuple):
    """A program, with its options under their headings."""

    name: str
    operands: str
    purpose: str
    groups: dict[str, list[Option]]

    @property
    def options(self) -> list[Option]:
        """The options of all groups."""
        return [option for group in self.groups.values() for option in group]


def ask(program: Path, question: str) -> str:
    """What the program prints for one option."""
    return subprocess.check_output([program, question], text=True)


def read_option(text: str, passes: list[str]) -> Option:
    """Reads an option whose lines have been joined."""
    found = OPTION.fullmatch(text)
    if not found:
        raise ValueError(f"cannot read this option of --help: {text}")
    name, value, description = found.groups("")
    choices = value.split("|") if "|" in value else []
    if "pass" in re.split("[,:]", value):
        choices = ["default", *passes] if name == "--passes" else passes
    if listed := description.partition(" One of: ")[2]:
        choices = listed.rstrip(".").split(", ")
    return Option(name, value, description, choices)


def read_tool(program: Path) -> Tool:
    """Runs a program to learn its options."""
    text = ask(program, "--help")
    passes = []
    if "--list-passes" in text:
        passes = re.findall(r"(?m)^\S+", ask(program, "--list-passes"))
    usage, purpose, *sections = re.sub(r"\n {3,}", " ", text).split("\n\n")
    _, name, operands = usage.split(maxsplit=2)
    groups = {}
    for section in sections:
        heading, *lines = section.splitlines()
        groups[heading.rstrip(":")] = [read_option(s.strip(), passes) for s in lines]
    return Tool(name, operands, purpose.replace("\n", " "), groups)
