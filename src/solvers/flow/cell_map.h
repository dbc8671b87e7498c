#pragma once

#include <Eigen/Core>
#include <array>
#include <vector>

#include "solvers/flow/grid.h"

namespace curvale::flow {

/// The Lagrange basis of a simplex, at any point. `Reference` has it only at the quadrature points.
class LagrangeBasis {
 public:
  LagrangeBasis(int dim, int degree);

  /// Returns a column for each function, with its value and then its three derivatives.
  Eigen::Matrix4Xd at(const Eigen::Vector3d& reference_point) const;

  Eigen::Vector3d node(int number) const;

 private:
  int dim_;
  int degree_;
  std::vector<std::array<int, 3>> lattice_;
};

/// The map from the reference cell to one of a grid's cells, at the mesh's present time.
class CellMap {
 public:
  /// The basis is that of the mesh, and must outlive this.
  CellMap(const Grid& grid, const LagrangeBasis& basis, int cell);

  const Eigen::Matrix3Xd& nodes() const { return nodes_; }

  struct Point {
    Eigen::Vector3d position;
    Eigen::Matrix3d jacobian;  ///< In 2D it maps z to itself.
  };
  Point at(const Eigen::Vector3d& reference_point) const;

  /// Finds the reference point of a position by Newton's method, unless it is far from the cell.
  std::optional<Eigen::Vector3d> invert(const Eigen::Vector3d& position) const;

 private:
  int dim_;
  const LagrangeBasis* basis_;
  Eigen::Matrix3Xd nodes_;
};

/// Formats a position for a message, with its parentheses.
std::string describe_position(const Eigen::Vector3d& position, int dim);

}  // namespace curvale::flow
