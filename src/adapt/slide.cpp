#include "adapt/slide.h"

#include <algorithm>
#include <limits>
#include <map>

#include "adapt/linear_proxy.h"
#include "geometry/deform.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

/// The shifts that are worth making, each at most a third of the shortest edge at its vertex.
template <int dim>
std::map<NodeId, Point<dim>> wanted_shifts(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                           std::span<const CellId> active) {
  const LinearProxy<dim> proxy(mesh, geometry, active);
  std::map<NodeId, Point<dim>> shifts;
  for (const NodeId vertex : vertices_of(mesh, active)) {
    if (proxy.proxy_vertex(vertex).manifold < 0) continue;
    double shortest = std::numeric_limits<double>::infinity();
    for (const CellId cell : mesh.cells_at(vertex)) {
      for (const NodeId other : mesh.corners(cell)) {
        if (other != vertex)
          shortest = std::min(shortest, norm(mesh.point(other) - mesh.point(vertex)));
      }
    }
    const Point<dim> shift = proxy.proxy_vertex(vertex).place - mesh.point(vertex);
    if (norm(shift) > 0.02 * shortest)
      shifts[vertex] = std::min(1.0, shortest / (3 * norm(shift))) * shift;
  }
  return shifts;
}

/// The cells whose sliding facets have come to stand too poorly for their manifolds.
template <int dim>
void add_misfits(const Mesh<dim>& mesh, const NodePoints<dim>& starts,
                 const Geometry<dim>& geometry, std::vector<CellId>& cells) {
  std::vector<Point<dim>> points(mesh.element().size());
  for (const Feature& feature : mesh.features()) {
    const auto moved = [&](NodeId vertex) { return starts[vertex] != mesh.point(vertex); };
    if (feature.manifold < 0 || std::ranges::none_of(feature.vertices, moved)) continue;
    const Face face(feature.vertices);
    const CellId cell = mesh.find_cell(face);
    const auto misfit = [&](const NodePoints<dim>& places) {
      std::ranges::transform(mesh.nodes(cell), points.begin(),
                             [&](NodeId node) { return places[node]; });
      return geometry.misfit(feature.manifold, mesh.element(), face.in(mesh.corners(cell)), points);
    };
    const double now = misfit(mesh.points());
    if (now > 1 && now > misfit(starts)) cells.push_back(cell);
  }
}

}  // namespace

template <int dim>
void slide(Mesh<dim>& mesh, const Geometry<dim>& geometry, const PeriodicSides<dim>& periodic,
           const Inspector<dim>& inspector, std::span<const CellId> active) {
  if (geometry.empty()) return;
  const auto starts = mesh.points();
  std::map<NodeId, Point<dim>> shifts = wanted_shifts(mesh, geometry, active);
  for (int attempt = 0; attempt < 5 && !shifts.empty(); ++attempt) {
    Deformation<dim> deformation(mesh);
    for (const auto& [vertex, shift] : shifts) {
      const int manifold = mesh.manifold_of(Face(std::array{vertex}));
      deformation.set(vertex,
                      geometry.project(manifold, starts[vertex] + shift).point - starts[vertex]);
    }
    periodic.match_vertices(mesh, geometry, deformation);
    std::move(deformation).apply(mesh, geometry, NodeSpacing::even);
    periodic.match_nodes(mesh);
    std::vector<CellId> spoilt = inspector.invalid_cells(mesh, moved_cells(mesh, starts));
    add_misfits(mesh, starts, geometry, spoilt);
    if (spoilt.empty()) break;
    mesh.set_points(starts);
    const std::vector<NodeId> culprits = vertices_of<dim>(mesh, spoilt);
    for (const NodeId vertex : culprits) shifts.erase(vertex);
    for (const NodeId vertex : periodic.partners(culprits)) shifts.erase(vertex);
  }
}

template void slide(Mesh<2>&, const Geometry<2>&, const PeriodicSides<2>&, const Inspector<2>&,
                    std::span<const CellId>);
template void slide(Mesh<3>&, const Geometry<3>&, const PeriodicSides<3>&, const Inspector<3>&,
                    std::span<const CellId>);

}  // namespace curvale
