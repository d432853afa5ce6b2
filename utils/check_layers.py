#!/usr/bin/env python3
"""Checks that includes and CMake links follow the layers of docs/architecture.md."""

import argparse
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# What each folder of lib/ uses directly. It may also use whatever those may.
USES = {
    "Support": "",
    "IR": "Support",
    "Pass": "IR",
    "NodeLibrary": "IR",
    "PICA": "IR",
    "Frontend/Common": "IR",
    "Frontend/*": "Frontend/Common NodeLibrary PICA",
    "Transforms": "Pass NodeLibrary",
    "Target/*": "Transforms PICA",
    "Target/Dot": "Target/MaterialX",
    "Target/SLX": "Target/MaterialX Target/Shader",
    "Target/SPIRV": "Target/Text",
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<](.*)[">]')
ANTLR = re.compile(r"(antlr4-runtime|ANTLR/|slx::ANTLR$|SlxANTLRGlue$)")

# A file, a line, and what it names, with the layer of that if it is ours.
Use = tuple[Path, int, str, str | None]


def layer_of(path: Path) -> str:
    """The layer of a file under lib/ or include/slx/."""
    parts = path.parts[1:] if path.parts[0] == "lib" else path.parts[2:]
    return "/".join(parts[: 2 if parts[0] in ("Frontend", "Target") else 1])


def may_use(user: str, used: str) -> bool:
    """Whether the table leads from one layer to the other."""
    if user in (used, "Driver"):
        return True
    direct = USES.get(user, USES.get(user.split("/")[0] + "/*", ""))
    return any(may_use(lower, used) for lower in direct.split())


def find_includes() -> Iterator[Use]:
    """Every #include."""
    for folder in ("include/slx", "lib"):
        for path in sorted(Path(folder).rglob("*")):
            if path.suffix not in (".h", ".cpp"):
                continue
            for line, text in enumerate(path.read_text("utf-8").splitlines(), 1):
                if found := INCLUDE.match(text):
                    name = found[1]
                    base = Path("include") if name.startswith("slx/") else path.parent
                    target = Path(os.path.normpath(base / name))
                    yield (
                        path,
                        line,
                        name,
                        layer_of(target) if target.exists() else None,
                    )


def find_links() -> Iterator[Use]:
    """Every library that a CMake file in a folder of lib/ names."""
    files = sorted(Path("lib").glob("*/**/CMakeLists.txt"))
    texts = {path: path.read_text("utf-8") for path in files}
    homes = {
        name: layer_of(path)
        for path, text in texts.items()
        for name in re.findall(r"slx_add_library\((\w+)", text)
    }
    for path, whole in texts.items():
        for line, text in enumerate(whole.splitlines(), 1):
            for name in re.findall(r"\b(?:Slx|slx::)\w+", text.split("#")[0]):
                yield path, line, name, homes.get(name)


def find_faults() -> Iterator[str]:
    """A message for each use that the layers forbid."""
    for path, line, name, used in (*find_includes(), *find_links()):
        user = layer_of(path)
        if ANTLR.match(name) and not path.is_relative_to("lib/Frontend"):
            yield f"{path}:{line}: error: ANTLR must stay in lib/Frontend: {name}"
        elif used and not may_use(user, used):
            yield f"{path}:{line}: error: {user} may not use {used}: {name}"


def main() -> int:
    """Prints the faults of one checkout."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("root", type=Path, help="the checkout")
    os.chdir(parser.parse_args().root)
    if not Path("lib").is_dir():
        parser.error("that folder has no lib/")
    faults = list(find_faults())
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
