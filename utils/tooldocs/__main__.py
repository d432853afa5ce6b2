"""Writes the files as they are laid out below `share/`."""

import argparse
from pathlib import Path

from .completion import write_bash, write_fish, write_zsh
from .help import ask, read_tool
from .manual import write_manual


def main() -> None:
    """Runs each tool and writes its files."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("-o", dest="folder", type=Path, required=True)
    parser.add_argument("programs", type=Path, nargs="+", help="slxc comes first")
    options = parser.parse_args()

    tools = [read_tool(program) for program in options.programs]
    page = f"man1/{tools[0].name}.1"
    version = ask(options.programs[0], "--version").strip()
    files = {f"man/man1/{tool.name}.1": f".so {page}\n" for tool in tools}
    files[f"man/{page}"] = write_manual(tools, version)
    for tool in tools:
        files[f"bash-completion/completions/{tool.name}"] = write_bash(tool)
        files[f"zsh/site-functions/_{tool.name}"] = write_zsh(tool)
        files[f"fish/vendor_completions.d/{tool.name}.fish"] = write_fish(tool)
    for name, text in files.items():
        path = options.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
