"""FEniCSx solves the heat equation round a turning ellipse, on a mesh that Curvale carries.

The elements and the mesh have degree 2, so the error should fall as the cube of the size.
    python3 fenicsx_heat.py [SIZE...]
"""

import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import ufl
from dolfinx import cpp, fem, mesh as dolfinx_mesh
from mpi4py import MPI

import curvale

DIFFUSIVITY, END_TIME = 0.2, 2.0
GEOMETRY = """SetFactory("OpenCASCADE"); Rectangle(1) = {-1, -1, 0, 2, 2};
Disk(2) = {0, 0, 0, 0.5, 0.35}; BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;};
Physical Curve("body") = Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1};
Physical Surface("solid") = {3}; Mesh.MeshSizeMin = size; Mesh.MeshSizeMax = size;"""

# Alexander's implicit Runge-Kutta scheme of order 3.
G = 0.43586652150845900
TABLEAU = [[G], [(1 - G) / 2, G], [(16 * G - 6 * G**2 - 1) / 4, (6 * G**2 - 20 * G + 5) / 4, G]]


def exact(t: Any, x: Any, y: Any, library: Any = np) -> Any:
    return library.exp(-5 * DIFFUSIVITY * t) * library.sin(2 * x + 0.5) * library.cos(y)


class Heat:
    """The equation on the cells that the mesh has now, as seen from its moving nodes."""

    def __init__(self, mesh: curvale.MovingMesh) -> None:
        self.revision = mesh.revision
        from_vtk = cpp.io.perm_vtk(dolfinx_mesh.CellType.triangle, 6)
        cells = mesh.cells[:, curvale.CellShape.TRIANGLE.vtk_order(2)[from_vtk]].astype(np.int64)
        shape = ufl.Mesh(ufl.VectorElement("Lagrange", ufl.triangle, 2))
        self.domain = dolfinx_mesh.create_mesh(MPI.COMM_SELF, cells, mesh.points, shape)
        space = fem.FunctionSpace(self.domain, ("Lagrange", 2))
        # For each of FEniCSx's points, and each of its unknowns, the row of Curvale's node.
        self.point_rows = np.array(self.domain.geometry.input_global_indices)
        self.rows = np.empty_like(self.point_rows)
        self.rows[space.dofmap.list.array] = self.point_rows[self.domain.geometry.dofmap.array]

        self.u, self.wall_rate, self.wx, self.wy = (fem.Function(space) for _ in range(4))
        self.step, self.time = (fem.Constant(self.domain, 0.0) for _ in range(2))
        rate, v, dx = ufl.TrialFunction(space), ufl.TestFunction(space), ufl.dx(degree=6)
        slope, w = ufl.grad(self.u + self.step * rate), ufl.as_vector([self.wx, self.wy])
        form = ((rate - ufl.dot(w, slope)) * v + DIFFUSIVITY * ufl.dot(slope, ufl.grad(v))) * dx
        faces = mesh.faces()
        walls = np.isin(self.rows, faces.nodes[faces.cells[:, 1] < 0]).nonzero()[0].astype("i4")
        self.problem = fem.petsc.LinearProblem(
            ufl.lhs(form), ufl.rhs(form), [fem.dirichletbc(self.wall_rate, walls)],
            petsc_options={"ksp_type": "preonly", "pc_type": "lu"})
        x, y = ufl.SpatialCoordinate(self.domain)
        self.error = fem.form((self.u - exact(self.time, x, y, ufl))**2 * dx)

    def take_step(self, stretch: curvale.Stretch, time: float, step: float) -> float:
        """Advances `u`, and gives the square of its L2 error."""
        start, self.step.value = self.u.x.array.copy(), G * step
        rates: list[Any] = []
        for weights in TABLEAU:
            self.time.value = t = time + sum(weights) * step
            points, w = stretch.points_at(t), stretch.velocities_at(t)[self.rows]
            self.domain.geometry.x[:, :2] = points[self.point_rows]
            self.wx.x.array[:], self.wy.x.array[:] = w.T
            # The exact solution's rate along a node's path, by a complex step.
            nudged = exact(t + 1e-20j, *(points[self.rows] + 1e-20j * w).T)
            self.wall_rate.x.array[:] = 1e20 * nudged.imag
            self.u.x.array[:] = start + step * sum(a * k for a, k in zip(weights, rates))
            rates.append(self.problem.solve().x.array.copy())
        self.u.x.array[:] += G * step * rates[-1]
        return float(fem.assemble_scalar(self.error))


def error_over_a_turn(size: float) -> float:
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder, "ellipse.geo")).write_text(f"size = {size}; {GEOMETRY}")
        turn = curvale.Motion("body", rotation=curvale.Rotation(f"360*t/{END_TIME}"))
        mesh = curvale.MovingMesh(file, turn, degree=2)
    field = mesh.add_field("u", degree=2, continuous=True)
    field.node_values = exact(0, *mesh.points.T)
    heat, squares = Heat(mesh), 0.0

    def solve(stretch: curvale.Stretch) -> None:
        nonlocal heat, squares
        heat = heat if heat.revision == mesh.revision else Heat(mesh)
        heat.u.x.array[:] = field.node_values[heat.rows, 0]
        # On so stiff a problem the scheme has only order 2, so its steps must shrink faster.
        count = int((span := stretch.end_time - stretch.start_time) / size**1.5) + 1
        for time in stretch.start_time + span / count * np.arange(count):
            squares += span / count * heat.take_step(stretch, time, span / count)
        field.node_values = heat.u.x.array[np.argsort(heat.rows)]

    report = mesh.advance_to(END_TIME, on_stretch=solve, path_degree=5)
    print(f"size {size}: {report.cells} cells, {report.flips} flips, error {squares**0.5:.3e}")
    return float(squares**0.5)


sizes = [float(word) for word in sys.argv[1:]] or [0.2, 0.1, 0.05]
errors = [error_over_a_turn(size) for size in sizes]
print("order", *np.round(np.diff(np.log(errors)) / np.diff(np.log(sizes)), 2))
