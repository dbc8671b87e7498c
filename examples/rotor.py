"""A Python program turns a body by a function, and fetches the mesh as a solver would.

    python3 rotor.py configs/circle_in_square.geo
"""

import sys

import numpy as np

import curvale

rotor = curvale.Motion("body", pose=lambda t: curvale.Pose(degrees=90 * t))
mesh = curvale.MovingMesh(sys.argv[1], rotor, degree=3)

dye = mesh.add_field("dye", degree=2)
dye.interpolate(lambda points: np.exp(points[:, 0]))
speeds = []


def watch(stretch: curvale.Stretch) -> None:
    """A solver would integrate its fields over the stretch here."""
    speeds.append(np.linalg.norm(stretch.velocities, axis=1).max())


for time in np.linspace(0.25, 1, 4):
    report = mesh.advance_to(time, on_stretch=watch)
    print(f"t = {mesh.time:.2f}: {len(mesh.points)} nodes, {len(mesh.cells)} cells, "
          f"distortion {report.max_distortion:.3f}, fastest node {max(speeds):.2f}, "
          f"dye {dye.integral()[0]:.4f}")
