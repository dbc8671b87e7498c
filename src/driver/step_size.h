#pragma once

#include <span>

#include "motion/bodies.h"

namespace curvale {

/// How a proposed substep compares with what one substep should take.
struct Stride {
  double demand = 0;  ///< Into about how many parts it should be cut: fine up to one.
  double reach = 0;   ///< The furthest that a body's vertex goes, over the longest edge there.
  Point<3> place;     ///< Where the demand is highest.
};

/// Judges the move of the nodes of some cells from `starts`, at time `from`, to where the mesh has
/// them, at `to`.
///
/// No edge may change its length by much, and the bodies must keep close to the straight line
/// between the two poses, within `detour_limit` local edge lengths. The second catches a full turn,
/// or a swing there and back, that the ends alone would not show.
template <int dim>
Stride judge_stride(const Mesh<dim>& mesh, std::span<const CellId> cells,
                    const NodePoints<dim>& starts, std::span<const Body<dim>> bodies, double from,
                    double to, double detour_limit);

}  // namespace curvale
