"""Prints the seconds of each step of a config, with its arrays fetched, as steps.cpp does."""

import sys
import time

import curvale

steps = int(sys.argv[2])
mesh = curvale.MovingMesh.from_config(sys.argv[1], threads=1)
for step in range(1, steps + 1):
    start = time.perf_counter()
    mesh.advance_to(step / steps)
    points, cells = mesh.points, mesh.cells
    print(time.perf_counter() - start)
