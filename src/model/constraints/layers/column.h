#pragma once

#include <vector>

#include "base/core/point.h"
#include "mesh/topology/ids.h"

namespace curvale {

/// A line of vertices that stands on a wall and runs across a boundary layer.
///
/// A foot at a sharp edge may have several. Where two lined walls meet, a foot on the one may be a
/// vertex of a column of the other.
struct Column {
  NodeId foot = NodeId::none;
  std::vector<NodeId> vertices = {};  ///< They run from the wall outwards, without the foot.

  /// The number of vertices that are carried, that is, positioned from the foot. The others are too
  /// far away to move with it, and only take their cells' curvature from the wall.
  int carried = 0;

  /// The result of `room_for_columns` for this column in the input.
  double input_room = 1;

  /// The extreme lengths of the wall's edges at the foot, in the input.
  double shortest_edge = 0;
  double longest_edge = 0;

  /// The height that the column claims of a gap, over the height that is carried. It is above one
  /// in a film, which the columns fill, so that they shrink with it from the start.
  double claim = 1;

  /// The column's unit direction in the reference configuration, less the one that it should have.
  /// A column in a wall that ends its layer cannot shed this. Any other has it from an operation
  /// that has changed the estimate of its normal. Few have one, so it is stored apart.
  Point<3> lean = {};

  template <class Archive>
  void serialise(Archive& archive) {
    archive(foot, vertices, carried, input_room, shortest_edge, longest_edge, claim);
  }
};

}  // namespace curvale
