#!/usr/bin/env bash
# Sets up, builds and runs the tests, and ends on a line "N passed, N failed".
# The arguments go to lit: tests, folders of tests, and options such as --filter.
set -uo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

give_up() {
  echo "error: $1" >&2
  echo "0 passed, 1 failed"
  exit 1
}

"$root/utils/system-packages.sh" build test || give_up "the set-up failed"
"$root/utils/build.sh" slx-test-depends || give_up "the build failed"

suite=("$build/test")
for argument in "$@"; do
  [ ! -e "$argument" ] || suite=()
done

report=$(mktemp)
trap 'rm -f "$report"' EXIT
"$venv/bin/lit" --succinct --verbose --output "$report" "$@" "${suite[@]}"
status=$?
[ -s "$report" ] || give_up "lit ran no test"
"$venv/bin/python" "$root/utils/count_results.py" "$report" "$status"
