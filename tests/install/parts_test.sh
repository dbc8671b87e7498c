#!/usr/bin/env bash
# Takes the optional parts out of an install. A plain run must go on working, and any other must name
# the part that it needs, to the user and to scripts/run.
#   parts_test.sh BUILD_FOLDER SOURCE_FOLDER
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
configs=$2/configs

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

cmake --install "$1" --prefix "$work/prefix" >/dev/null
find prefix -name 'curvale-*' ! -name '*.cmake' -delete
loaded=$(ldd prefix/bin/curvale)
[[ ${loaded,,} != *libvtk* && $loaded != *libtrilinos* ]] || fail "the program loads: $loaded"
prefix/bin/curvale run "$configs/rotation_2d.toml" --quiet --output plain

cat >builder <<'END'
#!/bin/sh
echo "$CURVALE_MISSING_PART $*"
END
chmod +x builder

expect_need() {
  local part=$1 status=0 said
  shift
  said=$(prefix/bin/curvale run --quiet "$@" 2>&1) || status=$?
  [[ $status == 2 && $said == *"scripts/setup --only $part" ]] || fail "status $status and: $said"
  said=$(CURVALE_BUILDER=./builder prefix/bin/curvale run --quiet "$@")
  [[ $said == "$part --quiet $*" ]] || fail "the builder got: $said"
  if CURVALE_BUILDER=./builder CURVALE_MISSING_PART=$part prefix/bin/curvale run --quiet "$@" 2>/dev/null; then
    fail "a part that could not be built is asked for again"
  fi
}

expect_need flow "$configs/flow_stirrer.toml"
expect_need formats "$configs/rotation_2d.toml" --set 'output.formats=["cgns"]'
expect_need formats "$configs/rotation_2d.toml" --set "mesh.file=$work/plain/frame_00000.vtu"
[[ ! -e output ]] || fail "a run that lacks a part from its start has written something"
cat >fine.geo <<END
Include "$configs/sphere_in_cube.geo";
Mesh.MeshSizeFactor = 0.5;
END
expect_need trilinos "$configs/rotation_3d.toml" --set "mesh.file=$work/fine.geo" --set mesh.degree=1
