#!/usr/bin/env bash
# Runs every linter, and fails if any of them does. With --fix, it only formats.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"
cd "$root"

if [ $# -gt 0 ] && [ "$*" != --fix ]; then
  echo "usage: utils/lint.sh [--fix]" >&2
  exit 2
fi

utils/system-packages.sh build test lint
utils/python-env.sh test lint

mapfile -t cxx < <(find include lib tools test utils -name '*.cpp' -o -name '*.h' | sort)

if [ "$*" = --fix ]; then
  clang-format-19 -i "${cxx[@]}"
  "$venv/bin/ruff" check --fix-only --quiet
  "$venv/bin/ruff" format --quiet
  exit
fi

failed=()
check() {
  echo "Checking: $1"
  "${@:2}" || failed+=("$1")
}

check clang-format clang-format-19 --dry-run --Werror "${cxx[@]}"
check "ruff format" "$venv/bin/ruff" format --check --quiet
check "ruff check" "$venv/bin/ruff" check --quiet
check mypy "$venv/bin/mypy"
check shellcheck shellcheck utils/*.sh utils/bin/* .ci/run
# clang-tidy reads the parser and the tables that the build generates.
check build utils/build.sh all
check clang-tidy "$venv/bin/python" utils/tidy.py --build "$build" "${cxx[@]}"

if [ ${#failed[@]} -gt 0 ]; then
  printf 'error: %s failed\n' "${failed[@]}" >&2
  exit 1
fi
