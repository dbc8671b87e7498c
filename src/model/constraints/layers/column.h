#pragma once

#include <optional>
#include <vector>

#include "base/core/point.h"
#include "mesh/topology/ids.h"

namespace curvale {

/// An operation makes the present positions of the columns their new reference. This says which
/// part of a column's direction there is not to last.
struct ColumnLeans {
  /// A column in the wall that ends its layer leans with that wall. This is its unit direction,
  /// less the one that its own wall would give it.
  Point<3> of_end = {};

  /// The unit direction of a column that slides, less the normal that the facets at its foot gave
  /// before the operation. The column is to have the same tilt from their new normal, or the error
  /// of a coarse wall's normal would stay in it for good.
  std::optional<Point<3>> tilt = {};

  bool operator==(const ColumnLeans&) const = default;

  template <class Archive>
  void serialise(Archive& archive) {
    archive(of_end, tilt);
  }
};

/// Returns the leans of a new column midway between two others.
inline ColumnLeans mean_of(const ColumnLeans& one, const ColumnLeans& other) {
  ColumnLeans mean{.of_end = 0.5 * (one.of_end + other.of_end)};
  if (one.tilt && other.tilt) mean.tilt = 0.5 * (*one.tilt + *other.tilt);
  return mean;
}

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
  /// in a film, which the columns fill, so that they shrink with it from the start, and under
  /// pyramids.
  double claim = 1;

  ColumnLeans leans = {};  ///< Only operations set them, so they are stored apart.

  template <class Archive>
  void serialise(Archive& archive) {
    archive(foot, vertices, carried, input_room, shortest_edge, longest_edge, claim);
  }
};

}  // namespace curvale
