// How the cells of a MovingMesh hang together.
#include <curvale/moving_mesh.h>
#include <fmt/format.h>

#include "api/engine.h"
#include "formats/gmsh/gmsh_elements.h"
#include "formats/vtu/vtk_elements.h"
#include "mesh/periodic.h"
#include "mesh/plain_arrays.h"

namespace curvale {
namespace {

void require_simplex(int dim, int least_dim, int degree) {
  if (dim < least_dim || dim > 3 || degree < 1 || degree > max_degree)
    throw InputError(
        fmt::format("the dimension must be from {} to 3 and the degree from 1 to {}, not {} and {}",
                    least_dim, max_degree, dim, degree));
}

template <int dim>
MeshFace::Side side_of(const Mesh<dim>& mesh, CellId cell, std::span<const NodeId> vertices) {
  MeshFace::Side side{.cell = index(cell), .corner = dim * (dim + 1) / 2};
  const Corners<dim>& corners = mesh.corners(cell);
  for (int k = 0; k < dim; ++k) {
    side.corners[k] = static_cast<int>(std::ranges::find(corners, vertices[k]) - corners.begin());
    side.corner -= side.corners[k];
  }
  return side;
}

template <int dim>
std::vector<MeshFace> faces_of(const Mesh<dim>& mesh) {
  std::vector<MeshFace> faces;
  for (const CellId cell : mesh.cells()) {
    for (int corner = 0; corner <= dim; ++corner) {
      const Facet facet = facet_opposite(mesh.corners(cell), corner);
      const std::span<const CellId> near = mesh.cells_at(facet.face[0]);
      const auto other = std::ranges::find_if(
          near, [&](CellId c) { return c != cell && facet.face.lies_in(mesh.corners(c)); });
      if (other != near.end() && *other < cell) continue;
      const std::array<NodeId, dim> vertices = outward_corners<dim>(facet);
      MeshFace& face = faces.emplace_back();
      face.sides[0] = side_of<dim>(mesh, cell, vertices);
      if (other != near.end()) face.sides[1] = side_of<dim>(mesh, *other, vertices);
      face.nodes = numbers_of(mesh.nodes_on(vertices));
    }
  }
  return faces;
}

}  // namespace

std::vector<int> face_nodes(int dim, int degree, const MeshFace::Side& side) {
  require_simplex(dim, 2, degree);
  const std::span<const int> corners = std::span(side.corners).first(dim);
  if (std::ranges::any_of(
          corners, [&](int k) { return k < 0 || k > dim || std::ranges::count(corners, k) > 1; }))
    throw InputError("face_nodes: the side has no cell");
  const Lattice cell(dim, degree);
  std::vector<int> nodes;
  for (const MultiIndex& on_face : Lattice(dim - 1, degree)) {
    MultiIndex in_cell{};
    for (int k = 0; k < dim; ++k) in_cell[corners[k]] = on_face[k];
    nodes.push_back(cell.find(in_cell));
  }
  return nodes;
}

std::vector<int> gmsh_node_order(int dim, int degree) {
  require_simplex(dim, 1, degree);
  return gmsh_to_lattice(simplex_shape(dim), degree);
}

std::vector<int> vtk_node_order(int dim, int degree) {
  require_simplex(dim, 1, degree);
  return vtk_kind_to_write(simplex_shape(dim), degree).value_or(VtkKind()).order;
}

std::vector<int> MovingMesh::connectivity() const {
  return engine_->visit([](auto& simulation) {
    const auto& mesh = simulation.mesh();
    const std::ptrdiff_t width = mesh.element().size();
    std::vector<int> nodes(width * mesh.cell_capacity(), -1);
    for (const CellId cell : mesh.cells())
      std::ranges::transform(mesh.nodes(cell), nodes.begin() + width * index(cell),
                             [](NodeId node) { return index(node); });
    return nodes;
  });
}

std::vector<MeshFace> MovingMesh::faces() const {
  std::vector<MeshFace> all =
      engine_->visit([](auto& simulation) { return faces_of(simulation.mesh()); });
  for (MeshFace& face : all) face.groups = facet_groups(face.sides[0].cell, face.sides[0].corner);
  return all;
}

std::vector<std::int64_t> MovingMesh::node_tags() const {
  return engine_->visit([](auto& simulation) { return simulation.mesh().tags().nodes.values(); });
}

std::vector<std::int64_t> MovingMesh::cell_tags() const {
  return engine_->visit([](auto& simulation) { return simulation.mesh().tags().cells.values(); });
}

std::vector<PeriodicNodes> MovingMesh::periodic_nodes() const {
  std::vector<PeriodicNodes> all;
  engine_->visit([&](auto& simulation) {
    for (const PeriodicLink& link : simulation.mesh().periodic())
      all.push_back({link.affine, all_periodic_pairs(simulation.mesh(), link)});
  });
  return all;
}

}  // namespace curvale
