#!/usr/bin/env bash
# Builds with the sanitizers, and fuzzes; see --help. With `test` as the first
# argument, it runs utils/test.sh on that build instead.
set -euo pipefail
export SLX_BUILD_DIR=${SLX_BUILD_DIR:-build-fuzz}
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

"$root/utils/system-packages.sh" build test fuzz
if ! grep -qs '^SLX_FUZZ:BOOL=ON' "$build/CMakeCache.txt"; then
  CC=${CC:-clang-19} CXX=${CXX:-clang++-19} \
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING -DSLX_FUZZ=ON >&2
fi

if [ "${1:-}" = test ]; then
  # An instrumented build is not one to install or to package.
  LIT_FILTER_OUT=':: Install/' exec "$root/utils/test.sh" "${@:2}"
fi

"$root/utils/build.sh" slxc slx-fuzz
PATH=$build/bin:$PATH PYTHONPATH=$root/utils \
  exec "$venv/bin/python" -m fuzz --folder "$build/fuzz" "$@"
