"""Drives a case from the library, as a solver does, and checks what it is told.

    solver.py CONFIG OUTPUT observer|fields STEPS RESUMED RANKS SPACING

No two nodes may come closer than SPACING.
"""

import sys
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

import curvale


class Solver:
    """Holds the coordinates in a field. Any transfer must reproduce them."""

    def __init__(self, config, has_fields, comm, spacing):
        self.spacing = spacing
        self.mesh = curvale.MovingMesh.from_config(config, threads=1, comm=comm)
        self.extent = np.ptp(self.mesh.points, axis=0).max()
        self.time = 0
        self.coordinates = None
        if has_fields:
            self.coordinates = self.mesh.add_field("x", self.mesh.degree, self.mesh.dim)
            self.coordinates.values = np.nan_to_num(self.coordinates.points)

    def on_stretch(self, stretch):
        assert stretch.start_time == self.time < stretch.end_time, "the stretches leave a gap"
        assert np.array_equal(stretch.end_points, self.mesh.points), "a stretch ends elsewhere"
        self.time = stretch.end_time
        cells = self.mesh.cells
        nodes = cKDTree(stretch.end_points[np.unique(cells[cells >= 0])])
        assert not nodes.query_pairs(self.spacing), f"a layer is crushed at t = {self.time}"
        if self.coordinates:
            wanted = stretch.start_points[self.mesh.cells]
            error = np.nanmax(np.abs(self.coordinates.values - wanted))
            # Old and new cells differ by a sliver where a curved wall is remeshed.
            assert error < 0.02 * self.extent, f"a field is off by {error / self.extent:.3g}"
            self.coordinates.values = np.nan_to_num(self.coordinates.points)


def main(config, output, driver, steps, resumed, ranks, spacing):
    comm = None
    if ranks != "1":
        from mpi4py import MPI
        comm = MPI.COMM_WORLD
    output.mkdir(exist_ok=True)
    solver = Solver(config, driver == "fields", comm, float(spacing))
    for step in range(1, steps + 1):
        solver.mesh.advance_to(step / steps, on_stretch=solver.on_stretch, path_degree=5)
        assert solver.time == step / steps, "the stretches end early"
        if resumed == "yes" and step == steps // 2:
            solver.mesh.save(output / "checkpoint.bin")
            solver = Solver(config, driver == "fields", comm, float(spacing))
            solver.mesh.restore(output / "checkpoint.bin")
            solver.time = solver.mesh.time
    solver.mesh.write(output / "final.msh")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3], int(sys.argv[4]), *sys.argv[5:])
