#!/usr/bin/env bash
# Installs what is missing of the named lists, utils/requirements/debian-*.txt.
# When nothing is missing it prints nothing and needs no privileges.
set -euo pipefail
# shellcheck source=utils/paths.sh
source "$(dirname "${BASH_SOURCE[0]}")/paths.sh"

# Without dpkg, CMake and lit name whatever they cannot find.
if [ -n "${SLX_SKIP_PACKAGES:-}" ] || ! command -v dpkg-query >/dev/null; then
  exit 0
fi

# shellcheck disable=SC2016 # The fields are dpkg's.
states=$(dpkg-query --show --showformat='${Package} ${db:Status-Status}\n')
missing=()
for set in "$@"; do
  while read -r package; do
    [[ $package == \#* || $'\n'$states == *$'\n'"$package installed"* ]] ||
      missing+=("$package")
  done <"$root/utils/requirements/debian-$set.txt"
done
[ ${#missing[@]} -gt 0 ] || exit 0

apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
if [ "$(id -u)" != 0 ]; then
  if ! command -v sudo >/dev/null; then
    echo "error: as root, run: apt-get install ${missing[*]}" >&2
    exit 1
  fi
  apt=(sudo "${apt[@]}")
fi

echo "Installing ${missing[*]}" >&2
# One unreachable repository fails the update, though the others may suffice.
"${apt[@]}" update >&2 || true
if ! "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >&2; then
  echo "error: cannot install these packages; to provide them yourself, set SLX_SKIP_PACKAGES=1" >&2
  exit 1
fi
