# Shared by the scripts in this folder and in deploy/, which source it.
# shellcheck shell=bash

set -euo pipefail

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

# Services and containers often run without these, and Bazel needs both.
export USER=${USER:-$(id -un)}
export HOME=${HOME:-$(getent passwd "$(id -u)" | cut -d: -f6)}

# Outside the checkout, so that a fresh clone finds it. .bazelrc names it too.
# shellcheck disable=SC2034
cache=$HOME/.cache/h2bem

# The Debian packages whose libraries are linked into the programs. Their licences travel along.
# shellcheck disable=SC2034
static_packages=(libabsl-dev libgrpc-dev libgrpc++-dev libprotobuf-dev libre2-dev)

fail() {
  echo "$(basename "$(dirname "$(readlink -f "$0")")")/${0##*/}: $*" >&2
  exit 1
}

# Debian's Bazel, whichever other is on PATH. It leaves standard input to the program being run.
bazel() { (cd "$root" && exec /usr/bin/bazel "$@" </dev/null); }

# stage NAME COMMAND... runs it, and says how long it took. .ci/run collects those lines.
stage() {
  local start=$SECONDS status=0
  "${@:2}" || status=$?
  printf '%5d s  %s\n' $((SECONDS - start)) "$1" | tee --append "${H2BEM_STAGE_TIMES:-/dev/null}" >&2
  return "$status"
}

say_if_cpu_only() {
  if [[ ${H2BEM_CUDA:-} == off ]]; then
    echo "This build is CPU-only, because H2BEM_CUDA is off." >&2
  elif [[ -z $("$root/tools/bazel/find_nvcc.sh") ]]; then
    echo "This build is CPU-only: there is no nvcc of CUDA 13. tools/setup --cuda installs one." >&2
  fi
}

# Sets up and builds the targets: silently if they are up to date, else on standard error.
build() {
  "$root/tools/setup"
  bazel --noblock_for_lock build --check_up_to_date "$@" &>/dev/null && return
  say_if_cpu_only
  bazel build "$@" >&2
}

# Builds the portable archive's programs, and fills `gpu_tests`. Each has a twin on the CUDA emulator.
build_for_archive() {
  local found
  found=$(bazel query --noshow_progress --ui_event_filters=-info "attr(tags, '[\\[ ]gpu[,\\]]', tests(//...))")
  mapfile -t gpu_tests <<<"$found"
  build //client:h2bem //server:h2bem-server //tests/benchmark "${gpu_tests[@]}" \
    "${gpu_tests[@]/_on_hardware/_on_emulator}"
}
