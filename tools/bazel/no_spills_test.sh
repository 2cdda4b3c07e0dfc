#!/usr/bin/env bash
# Fails if ptxas reports a spill in one of the files, or if one reports nothing.
# A build without CUDA has no kernels to check, so there it counts as skipped.

set -euo pipefail
if [[ ${1:?there is no report of ptxas} == --without-cuda ]]; then
  echo '<testsuite><testcase name="no_spills"><skipped/></testcase></testsuite>' >"$XML_OUTPUT_FILE"
  exit
fi
for log; do
  grep --quiet 'bytes spill' "$log"
  if grep --before-context=1 --extended-regexp '[1-9][0-9]* bytes spill' "$log"; then exit 1; fi
done
