#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <memory>
#include <numeric>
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

  /// Across periodic sides that are not parallel: takes a vector from the neighbour to the cell.
  std::shared_ptr<const Eigen::Matrix3d> turn = {};
};

/// Corner `k` of the face opposite to `side`.
inline int face_corner(int side, int k) { return k < side ? k : k + 1; }

/// Each order of a face's corners, in lexical order. `Face::match` numbers them.
inline std::vector<std::vector<int>> corner_orders(int dim) {
  std::vector<int> order(dim);
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::vector<int>> all{order};
  while (std::next_permutation(order.begin(), order.end())) all.push_back(order);
  return all;
}

/// The state of a gas, or each column of its flux, with the momentum turned.
template <int dim, class States>
States turned(const Eigen::Matrix3d& turn, States states) {
  if constexpr (States::RowsAtCompileTime == dim + 2)
    states.template middleRows<dim>(1) =
        turn.topLeftCorner<dim, dim>() * states.template middleRows<dim>(1);
  return states;
}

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
