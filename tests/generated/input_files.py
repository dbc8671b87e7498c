"""Writes the mesh and the config of a scene, in its frame."""

import json
import re
import subprocess

import gmsh
import numpy as np
from scipy.spatial import cKDTree

from mesh import Mesh, blocks_of
from oracle import NO_MESH, Broken
from script import script_of, wall_at


def has_straight_input(case):
    """Returns true if Curvale has to raise the degree."""
    return case.walls == "found" or case.body_slides == "on_shape" and case.chance("straight")


def make_mesh(scene, folder):
    """Meshes the scene, and returns the mesh in the plain frame."""
    (folder / "case.geo").write_text(script_of(scene))
    degree = 1 if has_straight_input(scene.case) else scene.case.degree
    # Gmsh's mesher may crash or hang, so it gets a process of its own.
    done = subprocess.run(["timeout", "30", "gmsh", f"-{scene.dim}", "-order", str(degree), "-bin",
                           "-save_all", "case.geo", "-o", "plain.msh"], cwd=folder,
                          capture_output=True)
    if done.returncode != 0:
        raise Broken(NO_MESH, "Gmsh has failed")
    mesh = Mesh(folder / "plain.msh")
    if any(len(np.unique(np.sort(block.corners), axis=0)) < len(block.nodes)
           for block in mesh.cells):
        raise Broken(NO_MESH, "Gmsh has made a cell twice")
    for dim, entity in gmsh.model.getEntities(scene.dim - 1):
        for block in blocks_of(dim, entity):
            if name := wall_at(mesh.points[block.nodes.ravel()], scene.dim):
                mesh.groups[name].append(block)
    return mesh


def periodic_section(scene, mesh):
    left, right = mesh.nodes("left"), mesh.nodes("right")
    masters = left[cKDTree(mesh.points[left]).query(mesh.points[right] - (2, 0, 0))[1]]
    partner = dict(zip(right, masters))
    affine = np.eye(4)
    affine[:3, 3] = scene.frame.scale * scene.frame.turn.apply((2, 0, 0))
    links = []
    for block in mesh.groups["right"]:
        nodes = np.unique(block.nodes)
        master = next(other for other in mesh.groups["left"]
                      if np.isin([partner[node] for node in nodes], other.nodes).all())
        links.append([f"{block.dim} {block.entity} {master.entity}",
                      "Affine " + " ".join(map(repr, affine.ravel())), len(nodes),
                      *(f"{node} {partner[node]}" for node in nodes)])
    return ["$Periodic", len(links), *(row for link in links for row in link), "$EndPeriodic"]


def write_mesh(scene, mesh, path):
    """Writes format 2.2 by hand, since Gmsh cannot turn a mesh with its periodic links."""
    groups = list(enumerate(mesh.groups.items(), start=1))
    elements = [f"{block.type} 2 {tag} {block.entity} " + " ".join(map(str, nodes))
                for tag, (_, blocks) in groups for block in blocks
                for nodes in block.nodes.tolist()]
    used = np.unique(np.concatenate([block.nodes.ravel() for block in mesh.cells]))
    points = scene.frame.to_file(mesh.points[used]).tolist()
    rows = ["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$PhysicalNames", len(groups),
            *(f'{blocks[0].dim} {tag} "{name}"' for tag, (name, blocks) in groups),
            "$EndPhysicalNames", "$Nodes", len(used),
            *(f"{tag} {x!r} {y!r} {z!r}" for tag, (x, y, z) in zip(used, points)),
            "$EndNodes", "$Elements", len(elements),
            *(f"{tag} {element}" for tag, element in enumerate(elements, start=1)), "$EndElements"]
    if scene.case.walls == "linked":
        rows += periodic_section(scene, mesh)
    path.write_text("\n".join(map(str, rows)) + "\n")


class Formulas:
    """Turns numbers and formulas of the plain frame into values of a config."""

    def __init__(self, scene):
        self.dim, self.frame, self.amplitude = scene.dim, scene.frame, scene.amplitude
        self.matrix = self.frame.turn.as_matrix()[:self.dim]

    def scalar(self, formula):
        names = {"a": f"({self.amplitude})", "z": "0"}
        offsets = [f"({name} - {origin})" if origin else name
                   for name, origin in zip("xyz", self.frame.origin)]
        for name, axis in zip("xyz"[:self.dim], self.matrix.T):
            names[name] = combination(axis / self.frame.scale, offsets)
        return re.sub(r"\b[axyz]\b", lambda match: names[match[0]], formula)

    def length(self, formula):
        return json.dumps(combination([self.frame.scale], [f"({self.scalar(formula)})"]))

    def vector(self, formulas):
        parts = [f"({self.scalar(formula)})" for formula in formulas]
        return json.dumps([combination(self.frame.scale * row, parts) for row in self.matrix])

    def point(self, point):
        return self.frame.to_file(point)[:self.dim].tolist()


def combination(factors, terms):
    products = [term if factor == 1 else f"{factor!r}*{term}"
                for factor, term in zip(factors, terms) if factor and term != "(0)"]
    return "0" if not products else f"({' + '.join(products)})"


def motion_keys(motion, formulas):
    keys = []
    if motion.displacement:
        keys.append(f"displacement = {formulas.vector(motion.displacement)}")
    if motion.degrees:
        axis = f"axis = {(formulas.matrix @ motion.axis).tolist()}, " if formulas.dim == 3 else ""
        keys.append(f"rotation = {{ center = {formulas.point(motion.center)}, {axis}"
                    f'degrees = "{motion.degrees}*{formulas.amplitude}" }}')
    if any(motion.translation):
        shifts = [f"{shift}*a" if shift else "0" for shift in motion.translation]
        keys.append(f"translation = {formulas.vector(shifts)}")
    return keys


def adaptation_keys(scene, formulas):
    case, keys = scene.case, ["[adaptation]"]
    if scene.wall_tolerance:
        keys.append(f"wall_tolerance = {scene.wall_tolerance * scene.frame.scale}")
    size = f"{scene.wall_size * case.between('size', 0.6, 1):.3}"
    if case.sizes == "formula":
        keys.append("size = " + formulas.length(f"{size}*(1 + 0.4*cos(pi*x + 3*t))"))
    if case.sizes == "metric":
        thin = float(size) * (0.1 if scene.dim == 2 else 0.3)
        sizes = [f"min({thin:.3} + 0.4*abs(y - 0.2 - 0.3*t), {size})", size, size][:scene.dim]
        axes = [("0", "1", "0"), ("1", "0", "0"), ("0", "0", "1")][:scene.dim]
        keys += ["[adaptation.metric]", f"sizes = [{', '.join(map(formulas.length, sizes))}]",
                 f"directions = [{', '.join(map(formulas.vector, axes))}]"]
    return keys if len(keys) > 1 else []


def flow_keys(scene):
    """Both laws hold whatever the tolerance is, so a loose one keeps the steps few."""
    case, scale = scene.case, scene.frame.scale
    if case.flow == "none":
        return []
    rows = ["[flow]", 'equations = "navier-stokes"', f"viscosity = {0.05 * scale**2}",
            "degree = 1", "tolerance = 0.01", 'stepping = "implicit"']
    is_liquid = case.chance("liquid")
    if is_liquid:
        rows += [f"sound_speed = {1000 * scale}", "follow_sound = false"]
    velocity = [0, 0]
    if case.flow == "stream":
        # The flow joins sides only if the file or the config says that they are periodic.
        closed = {"left", "right"} if case.walls in ("linked", "declared") else set()
        if case.inside != "hollow":
            closed.add("body")
            rows.append('interior = "body"')
        rows.append(f"far_field = {json.dumps([n for n in scene.walls if n not in closed])}")
        velocity = [0.7 * scale, -0.4 * scale]
    state = f"{{ density = 1, velocity = {velocity}, pressure = {100 * scale**2} }}"
    return rows + [f"exact = {state}"]


def config_of(scene, mesh_name, steps):
    case, formulas = scene.case, Formulas(scene)
    rows = ["[mesh]", f'file = "{mesh_name}"', f"degree = {case.degree}"]
    if case.split_cells == "yes":
        rows.append("simplices = true")
    rows += ["[time]", "end = 1", f"steps = {steps}", "[output]", "every = 1000"]
    if case.walls == "declared":
        rows += ["[[periodic]]", 'groups = ["left", "right"]']
    for name, wall in scene.walls.items():
        if name == "body" and case.inside == "rigid":
            rows += ["[[region]]", 'group = "inside"', *motion_keys(wall.motion, formulas)]
        elif wall.slides or wall.motion.moves:
            rows += ["[[boundary]]", f'group = "{name}"', *motion_keys(wall.motion, formulas),
                     f"slide = {json.dumps(wall.slides)}"]
    if case.body_slides == "on_shape":
        rows.append(f'shape = {{ type = "sphere", center = {formulas.point((0, 0, 0))}, '
                    f"radius = {scene.radius * scene.frame.scale} }}")
    return "\n".join(rows + adaptation_keys(scene, formulas) + flow_keys(scene)) + "\n"
