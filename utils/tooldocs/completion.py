"""Completion for bash, zsh and fish."""

import re
import shlex

from .help import Option, Tool

# Readline cuts words at '=' and ':', so whole words are taken from the line,
# and what readline will keep of one is taken off each reply.
BASH = """\
# Completion of @TOOL@ for bash.

@FUNCTION@() {
  local line=${COMP_LINE:0:COMP_POINT} option head choices separator choice
  local word=${line##*[[:space:]]}
  [[ ${line%"$word"} =~ ([^[:space:]]*)[[:space:]]*$ ]] && option=${BASH_REMATCH[1]}
  case $word in
    --*=*) option=${word%%=*} head=${word%%=*}= ;;
    -[Ox]*) option=${word:0:2} head=${word:0:2} ;;
    -*) option=- ;;
  esac
  case $option in
@CASES@
    *) compopt -o default; return ;;
  esac
  if [[ $separator && $word == *"$separator"* ]]; then
    head=${word%"$separator"*}$separator
  fi
  COMPREPLY=()
  for choice in $choices; do
    choice=$head$choice
    [[ $separator == : && $choice != *:* ]] && choice+=:
    [[ $choice == "$word"* ]] && COMPREPLY+=("${choice#"${word%"$2"}"}")
  done
  [[ ${COMPREPLY[*]} != *[=:] ]] || compopt -o nospace
}

complete -F @FUNCTION@ @TOOL@
"""

FISH = """\
# Completion of @TOOL@ for fish.

# Puts each choice after the items that the current word already has.
function __slxc_continue_list --argument-names separator
    set -l value (commandline -ct | string replace -r -- '^--[^=]*=' '')
    set -l head (string match -r -- "^.*$separator" "$value")
    printf '%s\\n' "$head"$argv[2..-1]
end

"""


def write_bash(tool: Tool) -> str:
    """The function for bash, which needs nothing of bash-completion."""
    names = [o.name + "=" * (o.is_long and bool(o.value)) for o in tool.options]
    cases = {"-": f"choices='{' '.join(names)}'"}
    for option in tool.options:
        if option.takes_folder:
            cases[option.name] = "compopt -o dirnames; return"
        elif option.value and not option.takes_file:
            choices = " ".join(option.choices)
            cases[option.name] = f"separator={option.separator!r} choices={choices!r}"
    return (
        BASH.replace("@TOOL@", tool.name)
        .replace("@FUNCTION@", "_" + tool.name.replace("-", "_"))
        .replace("@CASES@", "\n".join(f"    {k}) {v} ;;" for k, v in cases.items()))
    )


def zsh_action(option: Option) -> str:
    """How zsh completes the value of an option."""
    choices = " ".join(option.choices)
    if option.separator:
        most = " -n 2" * (option.separator == ":")
        return f"_sequence -d{most} -s {option.separator} compadd - {choices}"
    if option.takes_folder:
        return "_files -/"
    return "_files" if option.takes_file else f"({choices})" if choices else " "


def write_zsh(tool: Tool) -> str:
    """The body of an autoloaded function for zsh."""

    def escape(text: str) -> str:
        return re.sub(r"[][:\\]", r"\\\g<0>", text)

    specs = []
    for option in tool.options:
        summary = f"[{escape(option.summary)}]"
        if option.value:
            joint = "=" if option.is_long else "+"
            value = f"{escape(option.value)}:{escape(zsh_action(option))}"
            specs.append(f"*{option.name}{joint}{summary}:{value}")
        else:
            specs.append(option.name + summary)
    words = ["_arguments -S", *map(shlex.quote, [*specs, "*:input:_files"])]
    return f"#compdef {tool.name}\n\n" + " \\\n  ".join(words) + "\n"


def fish_arguments(option: Option) -> list[str]:
    """What `complete` is told about the value of an option."""
    choices = " ".join(option.choices)
    if option.separator:
        choices = f"(__slxc_continue_list {option.separator} {choices})"
    if option.takes_folder:
        choices = "(__fish_complete_directories)"
    if option.takes_file:
        return ["-r"]
    return ["-x", "-a", choices] if choices else ["-x"] * bool(option.value)


def write_fish(tool: Tool) -> str:
    """One `complete` command for each option."""
    lines = []
    for option in tool.options:
        name = option.name.lstrip("-")
        style = "-l" if option.is_long else "-s" if len(name) == 1 else "-o"
        words = ["complete", "-c", tool.name, style, name, *fish_arguments(option)]
        lines.append(shlex.join([*words, "-d", option.summary]) + "\n")
    return FISH.replace("@TOOL@", tool.name) + "".join(lines)
