#!/usr/bin/env bash
# Installs a build, moves the result, and uses it from another folder as a stranger would.
#   install_test.sh BUILD_FOLDER SOURCE_FOLDER
set -euo pipefail
build=$1
source=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

cmake --install "$build" --prefix "$work/first place" >/dev/null
prefix="$work/moved here"
mv "first place" "$prefix"
shared=$prefix/share/curvale

loaded=$(ldd "$prefix"/bin/*)
[[ $loaded == *"$prefix"* && $loaded != *"$build/"* ]] || fail "the programs load: $loaded"
if grep -rIlF -e "$build/" -e "$source/include" "$prefix"; then fail "those files name the checkout"; fi
[[ $("$prefix/bin/curvale" --help) == *"$shared"* ]] || fail "the help does not lead to the scenarios"

ln -s "$prefix/bin/curvale" linked
./linked run "$shared/configs/rotation_2d.toml" --quiet
for file in series.pvd report.html view.py; do
  [[ -s output/rotation_2d/$file ]] || fail "there is no $file"
done

cmake -S "$shared/examples" -B examples -G Ninja -DCMAKE_PREFIX_PATH="$prefix" --log-level=WARNING
cmake --build examples
examples/example_swing "$shared/configs/circle_in_square.geo"

if [[ -e $build/curvale-flow ]]; then
  ./linked run "$shared/configs/flow_stirrer.toml" --quiet --set 'time={end=0.1,steps=2}'
  [[ -s output/flow_stirrer/flow_00002.vtu ]] || fail "the flow run wrote no last frame"
  [[ $(examples/example_run_flow "$shared/configs/flow_stirrer.toml" time.end=0.1 time.steps=2) == *"t = 0.1, mass"* ]] ||
    fail "example_run_flow did not get to its end"
  examples/example_dye "$shared/configs/circle_in_channel.geo"
fi
