#pragma once

#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>
#include <Eigen/Core>
#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

namespace curvale::flow {

enum class FaceKind { interior, slip_wall, no_slip_wall, far_field, inflow, outflow };

inline bool is_wall(FaceKind kind) {
  return kind == FaceKind::slip_wall || kind == FaceKind::no_slip_wall;
}
inline bool is_open(FaceKind kind) { return kind != FaceKind::interior && !is_wall(kind); }

/// A face between two of the grid's cells, or on the boundary. A side is named by the opposite
/// corner.
struct Face {
  int cell;
  int side;
  int neighbour = -1;  ///< It is -1 on the boundary.
  int neighbour_side = 0;
  int match = 0;
  FaceKind kind = FaceKind::interior;
  std::vector<int> groups = {};  ///< Only a boundary face has group tags.

  /// Rotates a vector from the neighbour's frame to the cell's, across non-parallel periodic sides.
  std::shared_ptr<const Eigen::Matrix3d> rotation = {};

  bool is_periodic = false;

  bool is_named_wall(const FlowSettings& settings) const {
    return is_in(settings.walls) || is_in(settings.slip_walls);
  }
  bool is_in(const std::vector<int>& tags) const {
    return std::ranges::find_first_of(groups, tags) != groups.end();
  }
};

/// Makes two boundary faces of each inner face that the settings name as a wall. Returns true if
/// there was one.
/// @throws InputError if they name one as an open boundary.
bool split_inner_walls(const MovingMesh& mesh, const FlowSettings& settings,
                       const std::vector<int>& cell_ids, std::vector<Face>& faces);

/// Returns the quoted name of a group of faces, or else its number, for messages.
std::string describe_group(const MovingMesh& mesh, int tag);

/// Gives each face without a neighbour its groups and its boundary condition. Two faces that are
/// periodic images become one interior face, unless the settings name the groups of both. Only the
/// first `own_count` cells are sure to have their images on this rank.
/// @throws InputError if two periodic faces do not fit each other, or only one of them is named.
void apply_boundary_conditions(const MovingMesh& mesh, const FlowSettings& settings,
                               const std::vector<int>& cell_ids, int own_count,
                               std::vector<Face>& faces);

/// Returns the cell's number for corner `k` of the face opposite to corner `side`.
inline int face_corner(int side, int k) { return k < side ? k : k + 1; }

/// Returns the permutations of a face's corners in lexicographic order. `Face::match` indexes them.
inline std::vector<std::vector<int>> corner_orders(int dim) {
  std::vector<int> order(dim);
  std::iota(order.begin(), order.end(), 0);
  std::vector<std::vector<int>> all{order};
  while (std::ranges::next_permutation(order).found) all.push_back(order);
  return all;
}

}  // namespace curvale::flow
