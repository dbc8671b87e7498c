#!/usr/bin/env bash
# Fails if a shared library exports a symbol that the public headers do not declare.
#   exports_test.sh INCLUDE_FOLDER LIBRARY...
set -euo pipefail
include=$1
shift

symbols=$(nm --dynamic --defined-only --demangle --format=just-symbols "$@" | grep -v -e '^$' -e ':$')
[[ $symbols == *"curvale::MovingMesh::advance_to"* ]]
while read -r symbol; do
  name=$(sed -E 's/^(typeinfo name|typeinfo|vtable) for //; s/^curvale::(\w+).*/\1/' <<<"$symbol")
  if ! grep -rqE "CURVALE_EXPORT (.* )?$name\b" "$include"; then
    echo "exported, but not public: $symbol" >&2
    exit 1
  fi
done <<<"$symbols"
