#pragma once

#include "mesh/topology/mesh.h"

namespace curvale {

/// Returns the corners that a pyramid with the `present` ones aims for: its target's, but for the
/// height.
///
/// A pyramid only joins a block to the tetrahedra, and may be far taller than the block's rows. So
/// once it is pressed down, it rises no higher than the shortest edge above it is long, and leaves
/// half of the room under a wall. It does rise over a base that has bent since `reference`.
std::vector<Point<3>> pyramid_aim(const Mesh<3>& mesh, CellId pyramid,
                                  std::span<const Point<3>> present,
                                  const NodePoints<3>& reference);

}  // namespace curvale
