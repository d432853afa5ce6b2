"""Fills in the template of the man page."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import Path

from .help import Option, Tool

TEMPLATE = Path(__file__).with_name("slxc.1.in")


def escape(text: str) -> str:
    """Text that roff prints as it is, with dashes that a shell takes."""
    return text.replace("\\", r"\e").replace("-", r"\-").replace("'", r"\(aq")


def paragraph(text: str) -> Iterator[str]:
    """Short lines, none of which roff takes for a request."""
    for line in textwrap.wrap(escape(text), 76, break_on_hyphens=False):
        yield re.sub(r"^\.", r"\\&.", line)


def item(option: Option) -> Iterator[str]:
    """One entry of a list of options."""
    joint = "=" if option.is_long else " "
    value = rf"{joint}\fI{escape(option.value)}\fR" if option.value else ""
    yield ".TP"
    yield rf"\fB{escape(option.name)}\fR{value}"
    yield from paragraph(option.description)


def section(tool: Tool, main: Tool) -> Iterator[str]:
    """Describes a tool, but only names the options that are as in the main one."""
    known = {(o.name, o.description) for o in main.options if tool is not main}
    yield f".SH {escape(tool.name.upper())}"
    yield from paragraph(tool.purpose)
    if same := [o.name for o in tool.options if (o.name, o.description) in known]:
        yield ".PP"
        yield from paragraph(f"These options are as in {main.name}: {', '.join(same)}.")
    for heading, options in tool.groups.items():
        if own := [option for option in options if option.name not in same]:
            yield f".SS {heading}"
            for option in own:
                yield from item(option)


def write_manual(tools: list[Tool], version: str) -> str:
    """One page for all tools, of which the first is the main one."""
    synopsis = [f".B {escape(tool.name)}\n{escape(tool.operands)}" for tool in tools]
    sections = [line for tool in tools for line in section(tool, tools[0])]
    return (
        TEMPLATE.read_text(encoding="utf-8")
        .replace("@VERSION@", version)
        .replace("@SYNOPSIS@", "\n.br\n".join(synopsis))
        .replace("@TOOLS@", "\n".join(sections))
    )
