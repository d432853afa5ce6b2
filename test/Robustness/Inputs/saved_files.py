"""Saves a sample of each language in every way, and compares the results.

Usage: saved_files.py encodings | places | characters | paths | locales
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

# Each file of a sample has a comment with this text. `¤` marks the places where
# a stray character is put: between tokens, and in the middle of a line.
WORDS = "café “à” 5 €"

HLSL = f"""// {WORDS}
#include "sub/inc.h"
#define TWICE(x) \\
  ((x) * 2.5)
float4 vsmain(float4 p : POSITION) : SV_Position {{
  return ¤TWICE(p)¤ * scale();¤
}}
"""
HEADER = f"/* {WORDS} */\nfloat scale() {{\n  return ¤1.25;\n}}\n"


@dataclass
class Sample:
    """A command, and the files that it reads. The first is the main one."""

    command: str
    files: dict[str, str]
    language: str = ""
    """The name for `-x`, if the main file can be standard input."""


SAMPLES = {
    "slx classic": Sample(
        "slxc --std=classic {}",
        {
            "a.mxsl": f'// {WORDS}\n#include "sub/inc.mxsl"\n#define ¤K 2.5\n'
            f'color3 c =\n  ¤image("{WORDS}.png")¤ * K * scale();¤\n',
            "sub/inc.mxsl": HEADER,
        },
        "slx",
    ),
    "slx next": Sample(
        "slxc --std=next {}",
        {
            "a.mxsl": f'/* {WORDS}\n */\n#include "sub/inc.mxsl"\n@doc "{WORDS}"\n'
            "float f =\n  ¤texcoord().x * scale();\n",
            "sub/inc.mxsl": HEADER,
        },
        "slx",
    ),
    "metasl": Sample(
        "slxc {}",
        {
            "a.msl": f'// {WORDS}\n#include "sub/inc.msl"\nshader ¤S {{\ninput:\n'
            f'  float k = 2.5 {{ description("{WORDS}"); }};\noutput:\n  float r;\n'
            "member:\n  void main() { r = ¤k * scale(); }\n};\n",
            "sub/inc.msl": HEADER,
        },
        "metasl",
    ),
    "pps": Sample(
        "slxc --emit=glsl --stage=vertex --entry=vsmain {}",
        {
            "a.hlsl": "/*<$include sub/inc.hlsl>*/\n"
            f'/*<$static if ¤"{WORDS}"[5] + "{WORDS}"[11] == "“€"¤ &&\n  true>*/\n'
            f"{HLSL}/*<$static endif>*/\n",
            "sub/inc.hlsl": f"// {WORDS}\n/*<$prog int ¤@n = 2>*/\nfloat ¤unused;\n",
            "sub/inc.h": HEADER,
        },
        "pps",
    ),
    "pps to text": Sample(
        "slxc --set euro=€ {}",
        {
            "a.hlsl": f'/*<$static if ¤"{WORDS}"[11] == euro &&\n  ¤true>*/yes'
            "/*<$static endif>*/ /*<$include sub/inc.hlsl>*/",
            "sub/inc.hlsl": f'/*<$insert "{WORDS}" >> ¤5>*/',
        },
        "pps",
    ),
    "hlsl": Sample(
        "slxc --emit=pica-asm --entry=vsmain {}",
        {"a.hlsl": HLSL, "sub/inc.h": HEADER},
        "pps",
    ),
    "bsl": Sample(
        "slxc --emit=reflect {}",
        {
            "a.bsl": f"shader ¤S {{\n"
            f'  variations {{ [name("{WORDS}")] V = {{ ¤1, 2 }}; }};\n'
            f"  code {{\n{HLSL}  }};\n}};\n",
            "sub/inc.h": HEADER,
        },
        "bsl",
    ),
    "glsl": Sample(
        "slxc --emit=pica-asm {}",
        {
            "a.vert": f'#version 330\n// {WORDS}\n#include "sub/inc.h"\nin vec4 ¤p;\n'
            "void main() {\n  gl_Position = p * scale();¤\n}\n",
            "sub/inc.h": HEADER,
        },
        "glsl",
    ),
    "nihcode": Sample(
        "slxc --emit=shbin -o - {}",
        {
            "a.vsh": f'// {WORDS}\n.include "sub/inc.vsh"\n.alias ¤p o0 as position\n'
            "main:\n  ¤mul p,¤ k, v0¤\n  end\n",
            "sub/inc.vsh": f"; {WORDS}\n.alias k c0 as (¤1.5, 2, 3, 4)\n",
        },
        "nihcode",
    ),
    "picasso": Sample(
        "slxc --emit=shbin -o - {}",
        {
            "a.pica": f"; {WORDS}\n.constf k(¤1.5, 2, 3, 4)\n.out ¤p position\n"
            ".proc main\n  ¤mul p,¤ k, v0¤\n  end\n.end\n"
        },
        "picasso",
    ),
    "mtlx": Sample(
        "slxc {}",
        {
            "a.mtlx": f'<?xml version="1.0"?>\n<materialx version=¤"1.39">\n'
            f'  <!-- {WORDS}\n-->\n  <xi:include href="sub/inc.mtlx" />\n'
            f'  <sin ¤name="s"¤ type="float" doc="{WORDS}">\n'
            '  ¤  <input¤ name="in" type¤="float" nodename="k" />\n'
            "  </sin¤>\n</materialx>\n",
            "sub/inc.mtlx": f'<materialx version="1.39">\n  <!-- {WORDS} -->\n'
            '  <time name="k" ¤type="float" />\n</materialx>\n',
        },
        "mtlx",
    ),
    "ir": Sample(
        "slx-opt {}",
        {
            "a.sir": f'// {WORDS}\nslx.ir 1 [doc = ¤"{WORDS}"]\n'
            f"func @f¤ (%x: float) {{\n"
            "  ¤%y = ¤mul %x, ¤2.5 : ¤float¤\n  yield %y\n}\n"
        },
    ),
    "context": Sample(
        "slxc b.hlsl --context {}",
        {
            "a.json": f'{{\n  ¤"values":¤ {{"s": "{WORDS}", "n": ¤2¤,\n'
            '  "e": {"file": "sub/inc.h"}}\n}¤\n',
            "b.hlsl": "/*<$insert s>*/ /*<$insert n>*/ /*<$embed @e>*/",
            "sub/inc.h": "x",
        },
    ),
    "inputs": Sample(
        "slx-run b.mxsl --inputs {}",
        {
            "a.json": '{\n  ¤"texcoord":¤ [1.5, ¤2]\n}\n',
            "b.mxsl": "float r = texcoord().x * 2.5;\n",
        },
    ),
    "arguments": Sample(
        "slxc --driver=mxslc @{}",
        {
            "a.txt": f'# {WORDS}\ncompile b.mxsl\n  -o - ¤-g f ¤"{WORDS}"\n',
            "b.mxsl": "global filename f;\ncolor3 c = image(f);\n",
        },
    ),
}


def mix_line_ends(text: str) -> str:
    """Gives the lines each kind of end in turn."""
    *lines, last = text.split("\n")
    return "".join(s + ("\r\n", "\r", "\n")[i % 3] for i, s in enumerate(lines)) + last


SAVINGS: dict[str, Callable[[str], bytes]] = {
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16LE": lambda text: f"\ufeff{text}".encode("utf-16-le"),
    "UTF-16BE": lambda text: f"\ufeff{text}".encode("utf-16-be"),
    "UTF-16LE without a mark": lambda text: text.encode("utf-16-le"),
    "UTF-16BE without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-16 with CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "mixed line ends": lambda text: mix_line_ends(text).encode(),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "tabs": lambda text: re.sub(
        "(?m)^  |(?<=,) ", lambda m: "\t" * len(m[0]), text
    ).encode(),
}

CHARACTERS = {
    "\u00a0": "no-break space",
    "\u201c": "left double quotation mark",
    "\u2019": "right single quotation mark",
    "\u2013": "en dash",
    "\u200b": "zero-width space",
}


def clean(sample: Sample) -> dict[str, str]:
    """The files without their marks."""
    return {name: text.replace("¤", "") for name, text in sample.files.items()}


def run(
    command: list[str],
    files: dict[str, str],
    save: Callable[[str], bytes] = str.encode,
    stdin: str = "",
    locale: str = "C",
) -> tuple[int, bytes, str]:
    """The status and both outputs of `command`, in a folder with `files`."""
    with tempfile.TemporaryDirectory() as folder:
        for name, text in files.items():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            Path(folder, name).write_bytes(save(text))
        done = subprocess.run(
            command,
            cwd=folder,
            input=save(stdin),
            capture_output=True,
            env=os.environ | {"LC_ALL": locale},
            check=False,
        )
    return done.returncode, done.stdout, done.stderr.decode(errors="replace")


def spell(sample: Sample, main: str = "") -> list[str]:
    """The command, with `main` in place of the main file."""
    main = main or next(iter(sample.files))
    return [word.replace("{}", main) for word in sample.command.split()]


def expect(sample: Sample) -> tuple[int, bytes, str]:
    """The result of the clean files."""
    result = run(spell(sample), clean(sample))
    assert result[0] == 0 and result[1] and not result[2], result
    return result


Check = Iterator[tuple[str, object, object]]
"""What was tried, the result, and what it should be."""


def encodings(sample: Sample) -> Check:
    """Each saving gives the clean result, from a file or standard input."""
    files, expected = clean(sample), expect(sample)
    main = next(iter(files))
    piped = [*spell(sample, "-"), *["-x", sample.language] * bool(sample.language)]
    for name, save in SAVINGS.items():
        yield name, run(spell(sample), files, save), expected
        if "@" not in sample.command:
            status, output, errors = run(piped, files, save, files[main])
            output = output.replace(b"<stdin>", main.encode()).replace(b"stdin", b"a")
            yield f"{name}, piped", (status, output, errors), expected


def strays(sample: Sample, character: str) -> Iterator[tuple[str, dict[str, str]]]:
    """Each marked place, and the files with `character` there."""
    for name, text in sample.files.items():
        for mark in re.finditer("¤", text):
            before = text[: mark.start()].replace("¤", "")
            after = text[mark.end() :].replace("¤", "")
            line, column = before.count("\n") + 1, len(before) - before.rfind("\n")
            changed = {name: before + character + after}
            yield f"{name}:{line}:{column}", clean(sample) | changed


def first_error(errors: str) -> str:
    """The first error's line, as far as the name of a character."""
    found = re.search(r".*error: [^;\n]*", errors)
    return found[0] if found else errors


def complaint(place: str, character: str) -> str:
    """The error for `character`."""
    name = f"U+{ord(character):04X} ({CHARACTERS[character]})"
    return f"{place}: error: unexpected character {name}"


def characters(sample: Sample) -> Check:
    """A character from a web page is named at its place."""
    for character in CHARACTERS:
        for place, files in strays(sample, character):
            errors = run(spell(sample), files)[2]
            yield place, first_error(errors), complaint(place, character)


def places(sample: Sample) -> Check:
    """An error keeps its line and column, in the last place of each file."""
    last = {place.split(":")[0]: (place, files) for place, files in strays(sample, "“")}
    for place, files in last.values():
        for name, save in SAVINGS.items():
            errors = run(spell(sample), files, save)[2]
            yield name, first_error(errors), complaint(place, "“")


def paths(sample: Sample) -> Check:
    """Folders may have any name, and an include may have backslashes."""
    files, expected = clean(sample), expect(sample)
    main = next(iter(files))

    def attempt(
        command: list[str], changed: dict[str, str], saving: str = "CRLF"
    ) -> object:
        status, output, errors = run(command, changed, SAVINGS[saving])
        return status, blank(output), errors

    def blank(output: bytes) -> bytes:
        return re.sub(rb"; .*:\d+:", b"", output)

    expected = expected[0], blank(expected[1]), expected[2]
    backslash = "\\\\" if main.endswith("json") else "\\"
    for folder in ("my files", "café", "back\\slash", "100%"):
        moved = {f"{folder}/{n}" if n[0] != "b" else n: t for n, t in files.items()}
        yield (
            f"in {folder}",
            attempt(spell(sample, f"{folder}/{main}"), moved),
            expected,
        )
        if not any(name.startswith("sub/") for name in files):
            continue
        written = folder.replace("\\", backslash)
        renamed = {
            n.replace("sub/", f"{folder}/"): t.replace("sub/", f"{written}/")
            for n, t in files.items()
        }
        for name in ("UTF-16LE", "Windows-1252"):
            result = attempt(spell(sample), renamed, name)
            yield f"include from {folder}, {name}", result, expected
        if sample.language:
            moved = {n.replace("sub/", f"{folder}/sub/"): t for n, t in files.items()}
            yield (
                f"-I {folder}",
                attempt([*spell(sample), "-I", folder], moved),
                expected,
            )
    windows = {n: t.replace("sub/", f"sub{backslash}") for n, t in files.items()}
    yield "backslashes", attempt(spell(sample), windows), expected
    if sample.language:
        moved = {n.replace("sub/", "x/y/sub/"): t for n, t in files.items()}
        yield "-I x\\y", attempt([*spell(sample), "-I", "x\\y"], moved), expected


def locales(sample: Sample) -> Check:
    """The locale changes nothing, even one that does not exist."""
    for locale in ("C.UTF-8", "de_DE.UTF-8", "tr_TR.ISO-8859-9", "no such"):
        yield locale, run(spell(sample), clean(sample), locale=locale), expect(sample)


def main() -> int:
    """Runs one check on every sample."""
    check = {c.__name__: c for c in (encodings, places, characters, paths, locales)}
    passed = failed = 0
    for language, sample in SAMPLES.items():
        for name, result, expected in check[sys.argv[1]](sample):
            passed += result == expected
            if result != expected:
                failed += 1
                print(f"{language}, {name}: {result!r:.900}\n  not {expected!r:.900}")
    print(f"{passed} passed, {failed} failed")
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
