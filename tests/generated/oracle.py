"""Judges the last mesh of a run by the scene's exact geometry, and by the input."""

import numpy as np
from scipy.spatial import cKDTree

from scene import unit

NO_MESH = "no mesh"  # This outcome is no fault of Curvale's.
ROUND_OFF = 1e-9
# However exact the input is, the manual lets a face be this fraction of its size off its wall.
FIDELITY_FLOORS = {1: 5e-3, 2: 1e-3, 3: 1e-4}
STRAIGHT_BENDING_FLOOR = 0.04


class Broken(Exception):
    """Its arguments are the kind of the failure, and its details."""


def require(figure, limit, kind, what):
    if not figure <= limit:
        raise Broken(kind, f"{what} is {figure:.4g}, where {limit:.4g} is allowed")


def furthest(points, others):
    """Returns how far the points are, at most, from the nearest of the others."""
    return cKDTree(others).query(points)[0].max(initial=0)


class Columns:
    """The columns of a wall's layer, found by walking up the shortest edges."""

    def __init__(self, mesh, wall, a):
        feet = mesh.vertices(wall.name)
        self.feet = mesh.points[feet]
        self.normals = normals = wall.distances_and_normals(self.feet, a)[1]
        self.vertices = np.array([self._walk(mesh, foot, normal, len(wall.lining.heights))
                                  for foot, normal in zip(feet, normals)])
        edges = np.diff(mesh.points[self.vertices], axis=1)
        self.heights = np.linalg.norm(edges, axis=2)
        cosines = np.sum(unit(edges[:, 0]) * normals, axis=1)
        self.angles = np.degrees(np.arccos(np.clip(cosines, -1, 1)))
        # A wall has no normal at a corner or a ridge.
        for offset in np.kron([[0.015], [-0.015]], np.eye(3)[:mesh.dim]):
            nearby = wall.distances_and_normals(self.feet + offset, a)[1]
            self.angles[np.sum(nearby * normals, axis=1) < 0.95] = 0

    @staticmethod
    def _walk(mesh, foot, direction, count):
        vertices = [foot]
        for _ in range(count):
            others = mesh.neighbours[vertices[-1]]
            edges = mesh.points[others] - mesh.points[vertices[-1]]
            cosines = unit(edges) @ direction
            lengths = np.linalg.norm(edges, axis=1)
            # The first edge may lean far, as at a sharp tip. The others go on straight.
            best = np.argmin(np.where(cosines > 0.1, lengths, np.inf) if len(vertices) == 1
                             else -cosines)
            vertices.append(others[best])
            direction = unit(edges[best])
        return vertices


class Oracle:
    def __init__(self, scene, first, last):
        """`first` is the input and `last` the result, both in the plain frame."""
        self.scene, self.case, self.first, self.last = scene, scene.case, first, last
        self.a = scene.final_amplitude

    def judge(self):
        """Raises `Broken` at the first promise that is not kept."""
        for block in self.last.cells:
            require(np.sum(self.last.jacobians(block) <= 0), 0, "validity", "the count of folds")
        for wall in self.scene.walls.values():
            self.check_wall(wall)
        self.check_volumes()
        if self.case.is_periodic:
            self.check_periodic_sides()
        for wall in self.scene.walls.values():
            if wall.lining:
                self.check_layer(wall)
        if self.case.law in ("at_rest", "tiny"):
            self.check_small_change()

    def deviation(self, mesh, wall, a):
        return np.abs(wall.distances_and_normals(mesh.samples(wall.name), a)[0]).max()

    def allowed_deviation(self, wall):
        if wall.is_flat and wall.motion.is_affine:
            return ROUND_OFF
        size = max(mesh.longest_edge(wall.name) for mesh in (self.first, self.last))
        own_error = self.deviation(self.first, wall, 0)
        gradients = wall.motion.gradients(self.first.samples(wall.name), self.a)
        inherited = own_error * np.linalg.norm(gradients, ord=2, axis=(1, 2)).max()
        has_shape = wall.name == "body" and self.case.body_slides == "on_shape"
        if self.scene.wall_tolerance and wall.slides:
            return self.scene.wall_tolerance + 1.5 * inherited
        floor = FIDELITY_FLOORS.get(self.case.degree, 2e-5)
        if self.case.degree == 1 and wall.motion.displacement:
            floor = STRAIGHT_BENDING_FLOOR
        if has_shape and self.case.degree > 1 and own_error > 0.01 * size:
            inherited = size * 0.3**(self.case.degree + 1) / 4  # The input is straight.
        if not wall.slides or wall.lining:
            # Such faces cannot always be split, so they interpolate the bend as well as they can.
            floor = max(floor, (0 if wall.motion.is_affine else 0.5**(2 * self.case.degree + 1)))
        return 3 * inherited + 2 * floor * size

    def check_wall(self, wall):
        found = self.last.points[self.last.vertices(wall.name)]
        if not wall.slides:
            moved = wall.motion.place(self.first.points[self.first.vertices(wall.name)], self.a)
            require(max(furthest(moved, found), furthest(found, moved)), ROUND_OFF, "held vertex",
                    f"the error of a vertex of {wall.name}")
        if len(wall.corners):
            require(furthest(wall.motion.place(wall.corners, self.a), found), ROUND_OFF, "corner",
                    f"the error of a corner of {wall.name}")
        require(self.deviation(self.last, wall, self.a), self.allowed_deviation(wall), "wall",
                f"the deviation of {wall.name}")

    def volume_slack(self, wall):
        """A wall of degree 2 or more that is remeshed on its own faces keeps its volume."""
        area = self.last.measure(self.last.groups[wall.name])
        if wall.motion.is_affine and (wall.is_flat or not wall.slides):
            return 0
        if (wall.motion.is_affine and self.case.degree > 1 and not wall.lining
                and self.case.body_slides == "on_faces"):
            # As it deforms it is fitted to those faces again, no worse than they fit the true wall.
            return area * self.deviation(self.first, wall, 0) if wall.motion.displacement else 0
        return area * (self.allowed_deviation(wall) + self.deviation(self.first, wall, 0))

    def check_volumes(self):
        last, body = self.last, self.scene.body
        enclosed = self.first.enclosed_volume("body")
        enclosed *= np.linalg.det(body.motion.gradients(np.zeros((1, 3)), self.a))[0]
        slack = 1e-6 + sum(map(self.volume_slack, self.scene.walls.values()))
        wanted = {"fluid": self.scene.box_volume(self.a) - enclosed}
        if self.case.inside != "hollow":
            wanted["inside"] = enclosed
        for name, volume in wanted.items():
            blocks = last.groups[name] if len(wanted) > 1 else last.cells
            require(abs(last.measure(blocks) - volume), slack, "volume",
                    f"the error of the volume of {name}")

    def check_periodic_sides(self):
        left, right = (self.last.points[self.last.nodes(name)] for name in ("left", "right"))
        left = left + (2, 0, 0)
        require(max(furthest(left, right), furthest(right, left)), 1e-8, "periodic",
                "the mismatch of the sides")

    def room(self, wall, feet):
        """Returns the fraction of its height that a column must keep, given the walls ahead."""
        facing = [other for other in self.scene.walls.values()
                  if (other.name == "body") != (wall.name == "body")]
        total = wall.lining.heights[-1] + max(other.lining.heights[-1] if other.lining else 0
                                              for other in facing)
        others = np.concatenate([self.last.samples(other.name) for other in facing])
        if self.case.is_periodic:
            others = np.concatenate([others + (shift, 0, 0) for shift in (-2, 0, 2)])
        tree = cKDTree(others)
        narrowest = np.full(len(feet), np.inf)
        # A column on the edge between two lined walls belongs to the layers of both.
        for own in self.scene.walls.values():
            if own.lining and own not in facing:
                is_on = abs(own.distances_and_normals(feet, self.a)[0]) < 1e-3
                is_on |= own is wall
                gap = tree.query(self.last.samples(own.name))[0].min()
                narrowest[is_on] = np.minimum(narrowest[is_on], gap)
        # The layer tapers, so a column also gives way to what is above its neighbours.
        gaps = np.maximum(narrowest, tree.query(feet)[0] - 1.5 * self.last.longest_edge(wall.name))
        return np.minimum(1, 0.4 * gaps / total)

    def check_layer(self, wall):
        before, after = Columns(self.first, wall, 0), Columns(self.last, wall, self.a)
        # A mesher cuts some columns short in a corner, and then only the lower layers compare.
        ratios = before.heights / np.diff(wall.lining.heights, prepend=0)
        # Cells that are nearly as high as wide are no longer part of the layer.
        spacing = cKDTree(before.feet).query(before.feet, k=2)[0][:, 1:]
        is_layer = (ratios > 0.3) & (ratios < 6) & (before.heights < 0.6 * spacing)
        count = int(np.cumprod(is_layer.all(axis=0)).sum())
        if count == 0:
            raise Broken(NO_MESH, f"Gmsh has made no layer on {wall.name}")
        old, new = before.heights[:, :count], after.heights[:, :count]
        what = f"of the layer on {wall.name}"
        growth = (new / old.max(axis=0)).max(axis=1) - 1
        loss = 1 - (new / old.min(axis=0)).min(axis=1) / self.room(wall, after.feet)
        slacks = self.height_slacks(wall, after.feet)
        for slack in np.unique(slacks):
            require(growth[slacks == slack].max(), slack, "layer height", "the growth " + what)
            require(loss[slacks == slack].max(), slack, "layer height", "the loss " + what)
        old, new = old / old[:, :1], new / new[:, :1]
        unevenness = max((new / old.max(axis=0)).max(), (old.min(axis=0) / new).max()) - 1
        require(unevenness, 0.1, "layer evenness", "the unevenness " + what)
        require(after.angles.max() - before.angles.max(), self.allowed_lean(wall, after),
                "layer angle", "the added lean in degrees " + what)

    def height_slacks(self, wall, feet):
        """Returns the fraction by which the height of each column may change."""
        is_bent = np.full(len(feet), bool(wall.motion.displacement)
                          or self.case.wall_motion == "tilt")
        if self.case.wall_motion == "wave" and wall.name != "body":
            # A floor that bends sharpens its corners, where the other layers must give way.
            reach = 2 * wall.lining.heights[-1] + self.last.longest_edge(wall.name)
            is_bent |= cKDTree(self.last.samples("floor")).query(feet)[0] < reach
        return np.where(is_bent & (abs(self.a) >= 1), 0.3, 0.05)

    def allowed_lean(self, wall, columns):
        """A column that lies in the wall which ends its layer must lean with that."""
        floor = self.scene.walls["floor"]
        normals = floor.distances_and_normals(self.last.samples("floor"), self.a)[1]
        slope = np.degrees(np.arccos(normals[:, 1].min().clip(max=1)))
        # A mesh tells its wall's normal only to a part of the turn from one vertex to the next.
        nearest = cKDTree(columns.feet).query(columns.feet, k=2)[1][:, 1]
        turns = np.degrees(np.arccos(np.sum(columns.normals * columns.normals[nearest], axis=1)
                                     .clip(np.cos(np.radians(35)), 1)))
        unknown = turns.max() / 3 if wall.motion.displacement and abs(self.a) == 1 else 0
        return 6 + unknown + (0 if wall.name == "body" else slope)

    def check_small_change(self):
        """Kept cells move no more than a small multiple of what the walls do."""
        tolerance = self.scene.wall_tolerance or np.inf
        if self.deviation(self.first, self.scene.body, 0) > tolerance / 2:
            return  # The tolerance itself may call for a finer wall.
        # Once a pyramid is split, its apex is an ordinary vertex.
        kept = [block.corners.ravel() for block in self.first.cells if not block.is_simplex
                and (self.case.split_cells == "no" or block.corners.shape[1] != 5)]
        kept += [Columns(self.first, wall, 0).vertices[:, :2].ravel()
                 for wall in self.scene.walls.values() if wall.lining]
        if kept:
            vertices = self.last.points[list(self.last.neighbours)]
            require(furthest(self.first.points[np.concatenate(kept)], vertices),
                    ROUND_OFF + 20 * self.a, "small change", "the move of a kept vertex")

    def compare_twin(self, twin):
        """The same case, turned or scaled and in other steps, has layers of the same heights."""
        for wall in self.scene.walls.values():
            if wall.lining and self.case.gap == "wide":
                one, other = (np.median(Columns(mesh, wall, self.a).heights[:, 0])
                              for mesh in (self.last, twin))
                require(abs(one / other - 1), 0.1, "twin", f"the difference of {wall.name}'s layer")
        counts = [sum(len(block.nodes) for block in mesh.cells) for mesh in (self.last, twin)]
        require(max(counts) / min(counts), 1.5, "twin", "the ratio of the counts of cells")
