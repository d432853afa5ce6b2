"""Collects the fuzzer's first inputs from the tests and the examples."""

import hashlib
import re
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

MAX_BYTES = 6000
LANGUAGES = {
    ".mxsl": "slx",
    ".msl": "metasl",
    ".hlsl": "pps",
    ".bsl": "bsl",
    ".vsh": "nihcode",
    ".pica": "picasso",
    ".sir": "ir",
    ".mtlx": "mtlx",
    ".spv": "spirv",
    ".shbin": "shbin",
}

# The commands that make further seeds from a file, and the suffix of each result.
TO_IR = ("slxc --emit=ir", ".sir")
TO_BINARY = ("slxc --emit=shbin", ".shbin")
DERIVED = {
    ".mxsl": [("slxc --emit=mtlx --functions=nodedef", ".mtlx"), TO_IR],
    ".msl": [("slxc --emit=mtlx", ".mtlx"), TO_IR],
    ".hlsl": [("slxc --emit=spirv --stage=vertex", ".spv"), TO_IR],
    ".vert": [("glslangValidator -G --aml --amb", ".spv"), TO_BINARY, TO_IR],
    ".vsh": [TO_BINARY, TO_IR],
    ".pica": [TO_BINARY, TO_IR],
}

SECTION = re.compile(rb"^(?://|#|;)--- (\S+)\n", re.MULTILINE)
LIT_LINE = re.compile(
    rb"^\W*(?:RUN|CHECK[\w-]*|[A-Z][A-Z0-9]+-[A-Z]+):.*\n", re.MULTILINE
)


def read_sections(path: Path) -> dict[str, bytes]:
    """The files that split-file would make of a test, or else the test itself."""
    first, *rest = SECTION.split(LIT_LINE.sub(b"", path.read_bytes()))
    if not rest:
        return {path.name: first}
    return dict(zip(map(bytes.decode, rest[::2]), rest[1::2], strict=True))


def find_sources(root: Path) -> Iterator[tuple[str, bytes]]:
    """The suffix and text of each source, with the sections that it names after it."""
    for path in sorted([*root.glob("test/**/*.*"), *root.glob("docs/examples/**/*.*")]):
        if path.suffix not in {*LANGUAGES, *DERIVED, ".test"} or path.is_dir():
            continue
        sections = read_sections(path)
        for name, text in sections.items():
            named = [
                b"\n//--- %s\n%s" % (other.encode(), contents)
                for other, contents in sections.items()
                if other != name and other.encode() in text
            ]
            yield Path(name).suffix, b"".join([text, *named])


def derive(suffix: str, text: bytes) -> Iterator[tuple[str, bytes]]:
    """What the tools on PATH make of a source."""
    for command, new_suffix in DERIVED.get(suffix, []):
        with tempfile.TemporaryDirectory() as folder:
            source, output = (
                Path(folder, "in" + suffix),
                Path(folder, "out" + new_suffix),
            )
            source.write_bytes(text)
            words = [*command.split(), source.name, "-o", output.name]
            subprocess.run(words, cwd=folder, capture_output=True, check=False)
            if output.is_file():
                yield new_suffix, output.read_bytes()


def collect(root: Path, folder: Path) -> None:
    """Fills a subfolder of `folder` for each language."""
    for source in find_sources(root):
        for suffix, text in [source, *derive(*source)]:
            if suffix in LANGUAGES and len(text) <= MAX_BYTES:
                seed = folder / LANGUAGES[suffix] / hashlib.sha1(text).hexdigest()
                seed.parent.mkdir(parents=True, exist_ok=True)
                seed.write_bytes(text)
