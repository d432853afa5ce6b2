#!/usr/bin/env bash
# Prints the IR file $1 in the language $2, once glslang has accepted that.
set -euo pipefail
text=$(slxc -O0 --passes=dce --emit="$2" "$1")
flags=()
[[ $2 == glsl ]] || flags=(-D -V -e main -o /dev/null)
glslangValidator --stdin -S frag "${flags[@]}" <<<"$text" >&2
echo "$text"
