#pragma once

#include <Eigen/Core>

namespace curvale::flow {

/// The factored mass matrix of each cell. Calls for different cells can run at once.
class MassMatrices {
 public:
  /// `values` has the basis at the volume's points, a row a point.
  MassMatrices(const Eigen::MatrixXd& values, Eigen::Index cells);

  /// From the volume that each point stands for.
  void factor(Eigen::Index cell, const Eigen::Ref<const Eigen::VectorXd>& volumes);

  /// In place, for each column.
  void solve(Eigen::Index cell, Eigen::Ref<Eigen::MatrixXd> columns) const;

 private:
  Eigen::Index size_;
  Eigen::MatrixXd products_;  ///< Of each pair of basis functions in the lower triangle, by point.
  Eigen::MatrixXd factors_;
};

}  // namespace curvale::flow
