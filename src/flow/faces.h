#pragma once

#include <vector>

namespace curvale::flow {

/// Cells are numbered from zero, with no gaps.
struct Face {
  int cell;
  int side;
  int neighbour = -1;  ///< Stays so on the boundary.
  int neighbour_side = 0;
  int match = 0;
  std::vector<int> groups = {};  ///< On the boundary.
};

/// How the points of the reference cell are numbered: those of the volume, then those of each face,
/// by the corner that it lies opposite to.
struct PointNumbers {
  int volume_points = 0;
  int face_points = 0;
  int sides = 0;

  /// For each way in which two faces can meet: where a point of the one is on the other.
  std::vector<std::vector<int>> matches;

  int points() const { return first_point(sides); }
  int first_point(int side) const { return volume_points + side * face_points; }

  /// Point `q` of a face, as its cell and as its neighbour number it.
  int inner_point(const Face& face, int q) const { return first_point(face.side) + q; }
  int outer_point(const Face& face, int q) const {
    return first_point(face.neighbour_side) + matches[face.match][q];
  }
};

}  // namespace curvale::flow
