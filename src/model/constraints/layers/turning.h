#pragma once

#include <map>

#include "base/algebra/rotation.h"
#include "base/core/small_matrix.h"
#include "model/constraints/layers/column.h"
#include "model/constraints/layers/wall_facet.h"
#include "model/constraints/tuning.h"
#include "model/geometry/vertex_normal.h"

namespace curvale {

/// Estimates the rotation of the mesh at a vertex from some facets that meet there.
template <int dim>
struct Turning {
  NodeId vertex;
  std::vector<std::array<NodeId, dim - 1>> facets = {};  ///< The other corners of each facet.
  bool slides_on_surface = false;  ///< It is false at a ridge, a corner and a held vertex.

  /// Returns R - I for the rotation R that best maps the facets from one configuration to another.
  /// It is exactly zero if they have not moved.
  SmallMatrix<dim> between(const NodePoints<dim>& before, const NodePoints<dim>& after) const {
    SmallMatrix<dim> sum;
    bool moved = false;
    for (const std::array<NodeId, dim - 1>& ends : facets) {
      std::array<Point<dim>, dim - 1> old_edges;
      std::array<Point<dim>, dim - 1> new_edges;
      for (int k = 0; k < dim - 1; ++k) {
        old_edges[k] = unit(before[ends[k]] - before[vertex]);
        new_edges[k] = unit(after[ends[k]] - after[vertex]);
        sum += SmallMatrix<dim>::outer(new_edges[k], old_edges[k]);
      }
      if constexpr (dim == 3)
        sum += layer_tuning.normal_weight *
               SmallMatrix<3>::outer(unit(cross(new_edges[0], new_edges[1])),
                                     unit(cross(old_edges[0], old_edges[1])));
      moved |= old_edges != new_edges;
    }
    if (!moved) return {};
    if (slides_on_surface)
      sum += layer_tuning.surface_normal_weight * static_cast<double>(facets.size()) *
             SmallMatrix<dim>::outer(normal(after), normal(before));
    return nearest_rotation(sum) - SmallMatrix<dim>::identity();
  }

  /// A plain mean of the facets' normals would lean the column as its neighbours slide, and an
  /// operation would make that last.
  Point<dim> normal(const NodePoints<dim>& points) const {
    VertexNormal<dim> estimate;
    for (const std::array<NodeId, dim - 1>& ends : facets) {
      std::array<Point<dim>, dim - 1> edges;
      for (int k = 0; k < dim - 1; ++k) edges[k] = points[ends[k]] - points[vertex];
      estimate.add(edges);
    }
    return estimate.direction();
  }

  /// Adds a facet, which must contain the vertex.
  void add(std::span<const NodeId> facet) {
    std::ranges::remove_copy(facet, facets.emplace_back().begin(), vertex);
  }
};

/// Returns a `Turning` for each foot, from the wall facets around it whose vertices are all feet.
template <int dim>
std::map<NodeId, Turning<dim>> wall_turnings(const Mesh<dim>& mesh,
                                             std::span<const Column> columns) {
  std::map<NodeId, Turning<dim>> turnings;
  const auto wall_at = [&](NodeId foot) { return mesh.wall_manifold_of(Face(std::array{foot})); };
  for (const Column& column : columns)
    turnings[column.foot] = {.vertex = column.foot, .slides_on_surface = wall_at(column.foot) >= 0};
  for (const WallFacet<dim>& facet : wall_facets(mesh)) {
    if (!std::ranges::all_of(facet.vertices,
                             [&](NodeId vertex) { return turnings.contains(vertex); }))
      continue;
    for (const NodeId foot : facet.vertices) {
      turnings[foot].add(facet.vertices);
      turnings[foot].slides_on_surface &=
          mesh.wall_manifold_of(Face(facet.vertices)) == wall_at(foot);
    }
  }
  return turnings;
}

}  // namespace curvale
