#!/usr/bin/env bash
# Sets up, builds and runs the tests, and ends on a line "N passed, N failed".
# The arguments go to lit: tests, folders of tests, and one-word options
# such as --filter=REGEX or -j1.
set -uo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

give_up() {
  echo "error: $1" >&2
  echo "0 passed, 1 failed"
  exit 1
}

suite=("$build/test")
for argument in "$@"; do
  [[ $argument != -* ]] || continue
  # lit would only warn.
  [ -e "$argument" ] || give_up "there is no test or folder '$argument'"
  suite=()
done

"$root/utils/system-packages.sh" build test || give_up "the set-up failed"
"$root/utils/build.sh" slx-test-depends || give_up "the build failed"

report=$(mktemp)
trap 'rm -f "$report"' EXIT
"$venv/bin/lit" --succinct --verbose --output "$report" "$@" "${suite[@]}"
status=$?
[ -s "$report" ] || give_up "lit ran no test"
"$venv/bin/python" "$root/utils/count_results.py" "$report" "$status"
