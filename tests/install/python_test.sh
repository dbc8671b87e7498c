#!/usr/bin/env bash
# Installs the Python package by CMake and by pip, and uses each from another folder.
#   python_test.sh BUILD_FOLDER SOURCE_FOLDER PYTHON
set -euo pipefail
build=$1
source=$2
python=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH
cp "$source"/configs/{rotation_2d.toml,circle_in_square.geo} "$source/examples/rotor.py" .

cat >use.py <<'END'
import sys
import curvale

mesh = curvale.MovingMesh.from_config("rotation_2d.toml")
report = mesh.advance_to(1.0)
assert report.max_distortion < 1.5 and mesh.points.shape[1] == 2
for name in ("mesh.vtu", "mesh.cgns"):  # Each needs a companion of the library.
    mesh.write(name)
    assert curvale.check(name)["cells"] == report.cells
loaded = {line.split(None, 5)[5] for line in open("/proc/self/maps") if "curvale" in line}
assert all(file.startswith(sys.prefix) for file in loaded), loaded
END

for way in cmake pip; do
  "$python" -m venv --system-site-packages --without-pip $way
  if [[ $way == cmake ]]; then
    cmake --install "$build" --prefix "$work/cmake" >/dev/null
  else
    pip/bin/python -m pip install --quiet --no-index --config-settings "build-dir=$build" "$source"
  fi
  $way/bin/python use.py
  $way/bin/python rotor.py circle_in_square.geo
  $way/bin/curvale run rotation_2d.toml --quiet
done
