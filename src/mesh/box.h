#pragma once

#include <algorithm>

#include "core/point.h"

namespace curvale {

/// The smallest box round some points, with its sides along the axes.
template <int dim>
struct Box {
  Point<dim> low;
  Point<dim> high;
  bool empty = true;

  void add(const Point<dim>& point) {
    for (int k = 0; k < dim; ++k) {
      low[k] = empty ? point[k] : std::min(low[k], point[k]);
      high[k] = empty ? point[k] : std::max(high[k], point[k]);
    }
    empty = false;
  }

  Point<dim> middle() const { return 0.5 * (low + high); }
  double longest_side() const { return std::ranges::max((high - low).x); }
};

}  // namespace curvale
