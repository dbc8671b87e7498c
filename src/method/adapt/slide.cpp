#include "method/adapt/slide.h"

#include <algorithm>
#include <limits>
#include <map>

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "method/adapt/linear_proxy.h"
#include "model/geometry/deform.h"
#include "model/geometry/region_volumes.h"
#include "model/geometry/wall_deviations.h"
#include "model/sizing/edge_bend.h"

namespace curvale {
namespace {

/// Returns the shifts of sliding vertices that are worth making, each bounded by its shortest edge.
template <int dim>
std::map<NodeId, Point<dim>> wanted_shifts(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                           std::span<const CellId> active) {
  const LinearProxy<dim> proxy(mesh, geometry, active);
  std::map<NodeId, Point<dim>> shifts;
  for (const NodeId vertex : vertices_of(mesh, active)) {
    if (proxy.proxy_vertex(vertex).manifold < 0) continue;
    double shortest = infinity;
    for (const CellId cell : mesh.cells_at(vertex)) {
      for (const NodeId other : mesh.corners(cell)) {
        if (other != vertex)
          shortest = std::min(shortest, norm(mesh.point(other) - mesh.point(vertex)));
      }
    }
    const Point<dim> shift = proxy.proxy_vertex(vertex).position - mesh.point(vertex);
    if (norm(shift) > tuning<dim>.min_slide * shortest)
      shifts[vertex] =
          std::min(1.0, shortest / (tuning<dim>.edge_over_max_slide * norm(shift))) * shift;
  }
  return shifts;
}

/// Returns the shifts of all vertices. None is shortened, since the proxy is valid only as a whole.
template <int dim>
std::map<NodeId, Point<dim>> shifts_in_metric(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                              std::span<const CellId> active, Finish finish) {
  LinearProxy<dim> proxy(mesh, geometry, active);
  const std::vector<NodeId> vertices = vertices_of(mesh, active);
  proxy.relax(vertices,
              finish == Finish::rough ? tuning<dim>.rough_slide_sweeps : tuning<dim>.slide_sweeps);
  std::map<NodeId, Point<dim>> shifts;
  for (const NodeId vertex : vertices) {
    const Point<dim> shift = proxy.proxy_vertex(vertex).position - mesh.point(vertex);
    if (mesh.metric(vertex).squared_length(shift) > tuning<dim>.min_squared_metric_slide)
      shifts.emplace_hint(shifts.end(), vertex, shift);
  }
  return shifts;
}

/// Bends the edges on flat walls as the metric wants them, since refitting a face straightens them.
template <int dim>
void bend_flat_walls(Mesh<dim>& mesh, const Geometry<dim>& geometry,
                     const NodePoints<dim>& starts) {
  const Element& element = mesh.element();
  std::vector<Point<dim>> points(element.size());
  for (const Feature& feature : mesh.features()) {
    const auto moved = [&](NodeId vertex) { return starts[vertex] != mesh.point(vertex); };
    if (feature.vertices.size() < 3 || feature.manifold < 0 || !geometry.flat(feature.manifold) ||
        std::ranges::none_of(feature.vertices, moved))
      continue;
    const CellId cell = mesh.find_cell(Face(feature.vertices));
    if (mesh.frozen(cell)) continue;
    const std::span<const NodeId> nodes = mesh.nodes(cell);
    std::ranges::transform(nodes, points.begin(), [&](NodeId node) { return mesh.point(node); });
    for_each_face(feature.vertices, 2, 3, [&](const Face& face) {
      if (mesh.manifold_of(face) != feature.manifold || std::ranges::none_of(face, moved)) return;
      const LocalFace local = face.in(mesh.corners(cell));
      element.blend(local, [&](int i) -> Point<dim>& { return points[i]; });
      if (face.size() == 2)
        bend_along<dim>(element, local, mesh.metric(face[0]), mesh.metric(face[1]), points);
      geometry.fit(feature.manifold, element, local, points, NodeSpacing::kept);
      for (const int i : element.nodes_inside(local)) mesh.point(nodes[i]) = points[i];
    });
  }
  update_ghost_points(mesh);
}

/// Adds the cells that are pinched too far for the smoother to mend. The proxy can cause that,
/// since it does not see how cells are curved.
template <int dim>
void add_pinched(Mesh<dim>& mesh, NodePoints<dim> starts, const Inspector<dim>& inspector,
                 std::span<const CellId> moved, std::vector<CellId>& cells) {
  constexpr double min_ratio = tuning<dim>.min_jacobian_ratio;
  const std::vector<double> ratios = inspector.jacobian_ratios(mesh, moved, min_ratio);
  std::swap(mesh.points(), starts);
  for (std::size_t c = 0; c < moved.size(); ++c) {
    if (ratios[c] < min_ratio &&
        ratios[c] < inspector.jacobian_ratios(mesh, moved.subspan(c, 1), min_ratio).front())
      cells.push_back(moved[c]);
  }
  std::swap(mesh.points(), starts);
}

}  // namespace

template <int dim>
void slide(Mesh<dim>& mesh, const Constraints<dim>& constraints, const Inspector<dim>& inspector,
           std::span<const CellId> active, Finish finish) {
  const Geometry<dim>& geometry = constraints.geometry;
  if (geometry.empty() && !mesh.has_metric()) return;
  const auto starts = mesh.points();
  std::map<NodeId, Point<dim>> shifts = mesh.has_metric()
                                            ? shifts_in_metric(mesh, geometry, active, finish)
                                            : wanted_shifts(mesh, geometry, active);
  std::erase_if(shifts, [&](const auto& entry) { return !owns(mesh, entry.first); });
  const Ranks& ranks = ranks_of(mesh);
  for (int attempt = 0; attempt < tuning<dim>.slide_attempts && ranks.any(!shifts.empty());
       ++attempt) {
    Deformation<dim> deformation(mesh);
    for (const auto& [vertex, shift] : shifts) {
      const int manifold = mesh.manifold_of(Face(std::array{vertex}));
      deformation.set(
          vertex, manifold < 0
                      ? shift
                      : geometry.project(manifold, starts[vertex] + shift).point - starts[vertex]);
    }
    constraints.reconcile(mesh, deformation);
    std::move(deformation).apply(mesh, geometry, NodeSpacing::even);
    const bool is_bent = mesh.has_metric() && mesh.degree() > 1;
    if (is_bent) bend_flat_walls(mesh, geometry, starts);
    constraints.enforce(mesh, {.sliding_nodes = true});
    if (!keep_region_volumes(mesh, geometry, starts)) return mesh.set_points(starts);
    const std::vector<CellId> moved = owned_among(mesh, moved_cells(mesh, starts));
    std::vector<CellId> spoilt = inspector.invalid_cells(mesh, moved);
    if (is_bent) add_pinched<dim>(mesh, starts, inspector, moved, spoilt);
    std::vector<NodeId> culprits = corners_of_misfits(mesh, starts, geometry);
    if (ranks.all(spoilt.empty() && culprits.empty())) break;
    mesh.set_points(starts);
    std::ranges::copy(vertices_of<dim>(mesh, spoilt), std::back_inserter(culprits));
    sort_unique(culprits);
    culprits = union_over_ranks(mesh, std::move(culprits));
    for (const NodeId vertex : culprits) shifts.erase(vertex);
    for (const NodeId vertex : constraints.partners(culprits)) shifts.erase(vertex);
  }
}

CURVALE_INSTANTIATE(slide);

}  // namespace curvale
