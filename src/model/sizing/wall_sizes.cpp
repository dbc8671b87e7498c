#include "model/sizing/wall_sizes.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "model/sizing/metric_gradation.h"
#include "model/sizing/tuning.h"

namespace curvale {
namespace {

/// Returns the factor on a face's size that its goal calls for. The error is of order degree + 1.
double size_factor(const WallFace& wall, int degree) {
  return size_tuning.wall_size_margin * std::pow(wall.deviation.excess(), -1.0 / (degree + 1));
}

}  // namespace

template <int dim>
void require_room_for_walls(const Mesh<dim>& mesh, std::span<const WallFace> faces, int max_cells) {
  double count = 0;
  for (const WallFace& wall : faces) {
    if (wall.face.size() == dim && wall.deviation.excess() > 1 && owns(mesh, wall.face[0]))
      count +=
          size_tuning.cells_per_wall_facet * power<dim - 1>(1 / size_factor(wall, mesh.degree()));
  }
  count = ranks_of(mesh).sum(count);
  if (count > std::max(max_cells, total_cell_count(mesh)))
    throw InputError(
        fmt::format("adaptation.wall_tolerance calls for over {:.2g} cells, more than "
                    "adaptation.max_cells = {}",
                    count, max_cells));
}

template <int dim>
void refine_for_walls(const Mesh<dim>& mesh, std::span<const WallFace> faces, VertexSizes& sizes) {
  if (ranks_of(mesh).all(faces.empty())) return;
  VertexSizes limits(mesh.node_capacity(), infinity);
  bool any = false;
  for (const WallFace& wall : faces) {
    if (wall.deviation.excess() < size_tuning.min_wall_excess) continue;
    double longest = 0;
    for_each_face(wall.face.vertices(), 2, 2, [&](const Face& edge) {
      longest = std::max(longest, norm(mesh.point(edge[1]) - mesh.point(edge[0])));
    });
    const double size = size_factor(wall, mesh.degree()) * longest;
    for (const NodeId vertex : wall.face) {
      if (size >= sizes[vertex]) continue;
      limits[vertex] = std::min(limits[vertex], size);
      any = true;
    }
  }
  if (!ranks_of(mesh).any(any)) return;
  bound_slope(mesh, size_tuning.wall_gradation, limits);
  for (const NodeId vertex : mesh.vertices())
    sizes[vertex] = std::min(sizes[vertex], limits[vertex]);
}

template <int dim>
void refine_for_walls(const Mesh<dim>& mesh, std::span<const WallFace> faces, double gradation,
                      VertexMetrics<dim>& metrics) {
  bool any = false;
  for (const WallFace& wall : faces) {
    if (wall.face.size() > 2 || wall.deviation.excess() < size_tuning.min_wall_excess) continue;
    const Point<dim> edge = mesh.point(wall.face[1]) - mesh.point(wall.face[0]);
    const double pieces = 1 / size_factor(wall, mesh.degree());
    for (const NodeId end : wall.face) {
      const double shortfall = pieces * pieces - metrics[end].squared_length(edge);
      if (shortfall <= 0) continue;
      // `set_length` would also thin a stretched metric, and again for each edge of the vertex.
      metrics[end] += (shortfall / power<2>(squared_norm(edge))) * Metric<dim>::outer(edge);
      any = true;
    }
  }
  if (!ranks_of(mesh).any(any)) return;
  update_ghost_vertices(mesh, metrics);
  grade<dim>(mesh, vertices_of<dim>(mesh, mesh.unfrozen_cells()),
             std::max(gradation, size_tuning.wall_gradation), Growth::freely, metrics);
}

CURVALE_INSTANTIATE(require_room_for_walls);
template void refine_for_walls(const Mesh<2>&, std::span<const WallFace>, VertexSizes&);
template void refine_for_walls(const Mesh<3>&, std::span<const WallFace>, VertexSizes&);
template void refine_for_walls(const Mesh<2>&, std::span<const WallFace>, double,
                               VertexMetrics<2>&);
template void refine_for_walls(const Mesh<3>&, std::span<const WallFace>, double,
                               VertexMetrics<3>&);

}  // namespace curvale
