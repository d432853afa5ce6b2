#!/usr/bin/env bash
# within.sh SCRATCH SOURCE WORDS: fails if the source takes more instruction words.
set -euxo pipefail
words=$(slxc --emit=shbin --stats "$2" -o "$1" 2>&1 | awk '/ - words$/ { print $1 }')
((words > 0 && words <= $3))
