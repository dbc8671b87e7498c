#pragma once

#include "base/core/point.h"

namespace curvale {

/// Estimates a wall's normal at a vertex by the weights of Max
/// (doi:10.1080/10867651.1999.10487501), which are exact on a circle or a sphere however the
/// neighbours are spaced. The facets may have any orientation, and the first sets the sign.
template <int dim>
class VertexNormal {
 public:
  /// Adds the facet with these edges, which start at the vertex.
  void add(std::array<Point<dim>, dim - 1> edges) {
    for (Point<dim>& edge : edges) edge = (1 / squared_norm(edge)) * edge;
    Point<dim> own;
    if constexpr (dim == 2) {
      own = {{-edges[0][1], edges[0][0]}};
    } else {
      own = cross(edges[0], edges[1]);
    }
    sum_ += dot(own, sum_) < 0 ? -1 * own : own;
  }

  Point<dim> direction() const { return unit(sum_); }

 private:
  Point<dim> sum_;
};

}  // namespace curvale
