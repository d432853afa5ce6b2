"""Programs that pass a limit, and long ones that must not, in every language."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

DEEP = 100_000
DOUBLINGS = 40
TURNS = 2_000_000_000

GRAPH = ("mtlx", "slx", "dot", "glsl", "png")
TEXT = ("hlsl", "spirv", "reflect", "shbin")
GLSLANG = ("spirv", "shbin")


@dataclass
class Case:
    """Files, of which the first is compiled to each of the outputs."""

    name: str
    files: dict[str, str]
    outputs: tuple[str, ...]
    expected: str
    """What the error matches, or for a long program what slx-run prints."""
    arguments: tuple[str, ...] = ()
    is_long: bool = False


@dataclass
class Language:
    """How to write a program around some statements, which leave a float `r`."""

    extension: str
    outputs: tuple[str, ...]
    template: str
    """`u` is a float that is not constant."""

    def case(self, name: str, expected: str, body: str, head: str = "") -> Case:
        """The program with `head` at the top level."""
        text = self.template.replace("HEAD", head).replace("BODY", body)
        files = {f"main.{self.extension}": text}
        return Case(f"{self.extension}: {name}", files, self.outputs, expected)


VSMAIN = "float4 NAME(float u : POSITION) : SV_Position {\nBODY\nreturn r; }\n"
SLX = Language("mxsl", GRAPH, "HEAD\nfloat u = texcoord().x;\nBODY\n")
METASL = Language(
    "msl",
    GRAPH,
    "HEAD\nshader S { output: float result; member: void main() {\n"
    "float u = texture_coordinate[0].x;\nBODY\nresult = r; } };\n",
)
HLSL = Language("hlsl", GLSLANG, "HEAD\n" + VSMAIN.replace("NAME", "main"))
BSL = Language(
    "bsl",
    GLSLANG,
    "shader S { code {\nHEAD\n" + VSMAIN.replace("NAME", "vsmain") + "}; };\n",
)
GLSL = Language(
    "vert",
    ("shbin",),
    "#version 330\nHEAD\nin float u;\nvoid main() {\nBODY\ngl_Position = vec4(r); }\n",
)
C_LIKE = (SLX, METASL, HLSL, BSL, GLSL)

NESTING = "--max-nesting"
OPERATIONS = "--max-operations"
TOKENS = "--max-macro-tokens"
GENERATED = "--max-generated-text"
INCLUDES = "--max-include-depth|includes itself|cycle"


def lines(line: Callable[[int], str], count: int = DOUBLINGS) -> str:
    """The lines numbered from 1 to `count`."""
    return "".join(line(i + 1) + "\n" for i in range(count))


def document(body: str) -> str:
    """A MaterialX document, with a float node `u`."""
    return (
        '<materialx version="1.39">\n<texcoord name="uv" type="vector2"/>\n'
        '<extract name="u" type="float"><input name="in" type="vector2" '
        f'nodename="uv"/></extract>\n{body}</materialx>\n'
    )


def module(body: str, head: str = "") -> str:
    """IR, with a float `%u`, that outputs `%r`."""
    return (
        f'slx.ir 1 [materialx = "1.39"]\n{head}func @program [entry] {{\n'
        "%uv = node @texcoord : vec2\n%u = extract %uv, 0 : float\n"
        f"{body}output @r %r\nyield\n}}\n"
    )


def nested() -> Iterator[Case]:
    """Nesting of every kind."""
    brackets = "(" * DEEP + "u" + ")" * DEEP
    for language in C_LIKE:
        for name, body in {
            "brackets": f"float r = {brackets};",
            "minus signs": f"float r = {'- ' * DEEP}u;",
            "calls": f"float r = {'sin(' * DEEP}u{')' * DEEP};",
            "blocks": f"float r = u; {'if (u > 0.5) {' * DEEP}{'}' * DEEP}",
        }.items():
            yield language.case(name, NESTING, body)
        condition = f"#if {brackets}\n#endif\n"
        yield language.case("brackets in #if", NESTING, "float r = u;", condition)
        calls = f"float r = {'F(' * DEEP}u{')' * DEEP};"
        yield language.case("macro calls", NESTING, calls, "#define F(x) x")
    for language in (HLSL, BSL, GLSL):
        for name, body in {
            "bare ifs": f"float r = u; {'if (u > 0.5) ' * DEEP}r = 1.0;",
            "else ifs": f"float r = u; {'if (u > 0.5) r = 1.0; else ' * DEEP}r = 2.0;",
            "commas": f"float r = (u{', u' * DEEP});",
            "casts": f"float r = {'(float)' * DEEP}u;",
            "choices": f"float r = {'u > 0.5 ? 1.0 : ' * DEEP}u;",
        }.items():
            yield language.case(name, f"{NESTING}|too long", body)
    yield METASL.case("bare ifs", NESTING, f"float r; {'if (u > 0.5) ' * DEEP}r = u;")
    for language in C_LIKE:
        case = language.case("included brackets", NESTING, '#include "a.inc"')
        case.files["a.inc"] = f"float r = {brackets};\n"
        yield case
        macros = "#define L0 (\n#define R0 )\n" + lines(
            lambda i: f"#define L{i} L{i - 1} L{i - 1}\n#define R{i} R{i - 1} R{i - 1}",
            17,
        )
        yield language.case("macro brackets", NESTING, "float r = L17 u R17;", macros)

    ifs = "/*<$static if true>*/\n" * DEEP + "/*<$static endif>*/\n" * DEEP
    arrays = "[" * DEEP + "]" * DEEP
    regions = "%c = gt %u, 0.5 : bool\n" + "if %c {\n" * DEEP
    for name, text, outputs in (
        ("brackets.hlsl", f"/*<$insert {brackets}>*/", TEXT),
        ("minus.hlsl", f"/*<$insert {'- ' * DEEP}1>*/", TEXT),
        ("branches.hlsl", ifs, ("hlsl", "spirv", "shbin")),
        ("blocks.bsl", f"shader S {{ blend {'= { target ' * DEEP}", TEXT),
        ("elements.mtlx", document("<a>" * DEEP + "</a>" * DEEP), GRAPH),
        ("regions.sir", module(regions), GRAPH),
        ("lists.sir", f"slx.ir 1 [a = {'(' * DEEP}{')' * DEEP}]\n", GRAPH),
    ):
        yield Case(name, {name: text}, outputs, NESTING)
    files = {"main.hlsl": "", "a.json": f'{{"values": {arrays}}}'}
    yield Case("context", files, TEXT, NESTING, ("--context", "a.json"))


def loops() -> Iterator[Case]:
    """Loops that a target has to unroll or run."""
    head = f"for (int i = 0; i < {TURNS}; i++)"
    yield SLX.case(
        "loop",
        OPERATIONS,
        f"mutable float r = u; for (int i = 0:{TURNS}) {{ r = sin(r); }}",
    )
    yield SLX.case(
        "loops in loops",
        OPERATIONS,
        "mutable float r = u;"
        + lines(lambda i: f"for (int i{i} from 1 to 2) {{", 31)
        + "r = sin(r);"
        + "}" * 31,
    )
    case = METASL.case("loop", OPERATIONS, f"float r = u; {head} r = sin(r);")
    case.outputs = ("mtlx", "slx", "dot")
    yield case
    loop = (
        f"%r = loop 1.0, 1.0, {TURNS}.0, %u : float (%i: float, %x: float) {{\n"
        "%y = sin %x : float\nyield %y\n}\n"
    )
    yield Case("sir: loop", {"main.sir": module(loop)}, GRAPH, OPERATIONS)


def nodedef(number: int) -> str:
    """A definition that uses the one before it twice."""
    callee, port = (f"f{number - 1}", "x") if number else ("sin", "in")
    return f"""<nodedef name="ND_f{number}" node="f{number}">
      <input name="x" type="float"/><output name="out" type="float"/></nodedef>
    <nodegraph name="NG_f{number}" nodedef="ND_f{number}">
      <{callee} name="a" type="float">
        <input name="{port}" type="float" interfacename="x"/></{callee}>
      <{callee} name="b" type="float">
        <input name="{port}" type="float" nodename="a"/></{callee}>
      <output name="out" type="float" nodename="b"/></nodegraph>"""


def doubled() -> Iterator[Case]:
    """Things that use the one before them twice."""
    last = DOUBLINGS
    functions = "float f0(float x) { return sin(x); }\n" + lines(
        lambda i: f"float f{i}(float x) {{ return f{i - 1}(f{i - 1}(x)); }}"
    )
    macros = "#define M0 u\n" + lines(lambda i: f"#define M{i} M{i - 1}, M{i - 1}")
    empty = "#define M0\n" + lines(lambda i: f"#define M{i} M{i - 1} M{i - 1}")
    arguments = f"float r = u; {'T(' * last}r = u;{')' * last}"
    pasted = f"float r = {'P(' * last}u{')' * last};"
    for language in C_LIKE:
        case = language.case(
            "functions", OPERATIONS, f"float r = f{last}(u);", functions
        )
        if language is METASL:  # Its code keeps the calls.
            case.outputs = ("mtlx", "slx", "dot", "png")
        yield case
        if language is not SLX:
            sum_of = f"float r = (M{last});"
            yield language.case("macros", f"{TOKENS}|too long", sum_of, macros)
        yield language.case("empty macros", TOKENS, f"float r = u M{last};", empty)
        twice = "#define T(x) x x"
        yield language.case("macro arguments", TOKENS, arguments, twice)
        paste = "#define Q(x) x##x\n#define P(x) Q(x)"
        yield language.case("pasted tokens", f"{GENERATED}|too long", pasted, paste)
        case = language.case(
            "includes",
            f"{GENERATED}|{TOKENS}",
            "float r = u;",
            f'#include "{last}.inc"',
        )
        case.files |= included('#include "{}.inc"\n')
        yield case

    structs = "struct S0 { float a; };\n" + lines(
        lambda i: f"struct S{i} {{ S{i - 1} a, b; }};"
    )
    for language in C_LIKE[1:]:
        yield language.case("structs", OPERATIONS, f"S{last} s; float r = u;", structs)

    port = '<input name="x" type="float" nodename="u"/>'
    call = f'<f{last} name="r" type="float">{port}</f{last}>'
    text = document(nodedef(0) + lines(nodedef) + call)
    yield Case("nodedefs", {"main.mtlx": text}, ("glsl", "png"), OPERATIONS)
    head = "func @f0 (%x: float) {\n%y = sin %x : float\nyield %y\n}\n" + lines(
        lambda i: (
            f"func @f{i} (%x: float) {{\n%a = call @f{i - 1} %x : float\n"
            f"%b = call @f{i - 1} %a : float\nyield %b\n}}"
        )
    )
    text = module(f"%r = call @f{last} %u : float\n", head)
    yield Case("sir: functions", {"main.sir": text}, GRAPH, OPERATIONS)
    for name, line, outputs in (
        ("main.hlsl", "/*<$include {}.inc>*/\n", ("hlsl", "spirv", "shbin")),
        ("main.vsh", '.include "{}.inc"\n', ("shbin",)),
    ):
        files = {name: line.format(last)} | included(line)
        yield Case(f"includes of {name}", files, outputs, GENERATED)
    embeds = '/*<$prog string @e0 = "x">*/' + lines(
        lambda i: f"/*<$prog string @e{i} = @e{i - 1} + @e{i - 1}>*/"
    )
    for name, text in {
        "joined string": f"{embeds}/*<$insert @e{last}>*/",
        "repeated string": f'/*<$insert "abc" * {TURNS}>*/',
    }.items():
        yield Case(name, {"main.hlsl": text}, ("hlsl", "spirv", "shbin"), GENERATED)
    variations = lines(lambda i: f"V{i} = {{ false, true }};")
    text = f"shader S {{ variations {{ {variations} }}; code {{ }}; }};"
    yield Case("variations", {"main.bsl": text}, TEXT, "--max-variations")


def included(line: str) -> dict[str, str]:
    """Files that each include the one before twice, by `line`."""
    files = {f"{i + 1}.inc": line.format(i) * 2 for i in range(DOUBLINGS)}
    return files | {"0.inc": "\n"}


def circular() -> Iterator[Case]:
    """Files that include themselves."""
    for language in C_LIKE:
        case = language.case("itself", INCLUDES, "float r = u;", '#include "a.inc"')
        case.files["a.inc"] = '#include "a.inc"\n'
        yield case
    for name, text, outputs in (
        ("a.hlsl", "/*<$include a.hlsl>*/", ("hlsl", "spirv", "shbin")),
        ("a.vsh", '.include "a.vsh"', ("shbin",)),
        ("a.mtlx", document('<xi:include href="a.mtlx"/>'), GRAPH),
    ):
        yield Case(f"{name} itself", {name: text}, outputs, INCLUDES)


def oversized() -> Iterator[Case]:
    """Includes of a file that has no end."""
    for language in C_LIKE:
        head = '#include "/dev/zero"'
        yield language.case(
            "endless include", "--max-source-size", "float r = u;", head
        )
    for name, text, outputs in (
        ("a.hlsl", "/*<$include /dev/zero>*/", ("hlsl",)),
        ("a.vsh", '.include "/dev/zero"', ("shbin",)),
        ("a.mtlx", document('<xi:include href="/dev/zero"/>'), ("mtlx",)),
    ):
        yield Case(
            f"endless include of {name}", {name: text}, outputs, "--max-source-size"
        )


REFUSED = {f.__name__: f for f in (nested, loops, doubled, circular, oversized)}


def long(count: int) -> Iterator[Case]:
    """Programs that add up `count` times `u`, and others that only look big."""

    def case(name: str, files: dict[str, str], expected: str, *flags: str) -> Case:
        is_text = name.startswith(("pps", "bsl"))
        outputs = ("hlsl",) if is_text else ("mtlx", "slx", "glsl", "png")
        return Case(name, files, outputs, expected, flags, is_long=True)

    def chain(form: str) -> str:
        names = ["u", *(f"n{i}" for i in range(count - 2)), "r"]
        return lines(lambda i: form.format(names[i], names[i - 1]), count - 1)

    total = f"= {count}"
    terms = f"float r = u{' + u' * (count - 1)};"
    for program in (
        SLX.case("sum", total, terms),
        METASL.case("sum", total, terms),
        SLX.case(
            "chain",
            total,
            "float f() {\n"
            + chain("float {} = {} + u;")
            + "return r; }\nfloat r = f();",
        ),
    ):
        yield case(program.name, program.files, total)
    node = (
        '<add name="{}" type="float"><input name="in1" type="float" nodename="{}"/>'
        '<input name="in2" type="float" nodename="u"/></add>'
    )
    files = {"main.mtlx": document(chain(node))}
    yield case("mtlx: chain", files, total, f"--max-source-size={1 << 28}")
    yield case(
        "sir: chain", {"main.sir": module(chain("%{} = add %{}, %u : float"))}, total
    )

    ones = "1" + " + 1" * (count - 1)
    yield case("pps: sum", {"main.hlsl": f"r = /*<$insert {ones}>*/"}, total)
    code = "void vsmain() { r = 1; }"
    text = f"shader S {{ code {{\n#if {ones} == {count}\n{code}\n#endif\n}}; }};"
    yield case("bsl: sum", {"main.bsl": text}, code)
    mixins = f"mixin M0 {{ code {{ {code} }}; }};\n" + lines(
        lambda i: f"mixin M{i} {{ mixin M{i - 1}; mixin M{i - 1}; }};"
    )
    text = f"{mixins}shader S {{ mixin M{DOUBLINGS}; }};"
    yield case("bsl: mixins", {"main.bsl": text}, code)
    files = {
        f"{i}.mtlx": document(f'<xi:include href="{i - 1}.mtlx"/>' * 2 * bool(i))
        for i in range(DOUBLINGS, -1, -1)
    }
    yield case("mtlx: includes", files, "u = 1")
