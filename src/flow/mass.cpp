#include "flow/mass.h"

#include <Eigen/Cholesky>

namespace curvale::flow {

using Eigen::Index;

MassMatrices::MassMatrices(const Eigen::MatrixXd& values, Index cells)
    : size_(values.cols()),
      products_(size_ * (size_ + 1) / 2, values.rows()),
      factors_(Eigen::MatrixXd::Zero(size_, size_ * cells)) {
  for (Index j = 0, pair = 0; j < size_; ++j) {
    for (Index i = j; i < size_; ++i)
      products_.row(pair++) = values.col(i).cwiseProduct(values.col(j));
  }
}

void MassMatrices::factor(Index cell, const Eigen::Ref<const Eigen::VectorXd>& volumes) {
  const Eigen::VectorXd entries = products_ * volumes;
  Eigen::Ref<Eigen::MatrixXd> matrix = factors_.middleCols(size_ * cell, size_);
  for (Index j = 0, pair = 0; j < size_; pair += size_ - j++)
    matrix.col(j).tail(size_ - j) = entries.segment(pair, size_ - j);
  const Eigen::LLT<Eigen::Ref<Eigen::MatrixXd>> in_place(matrix);
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): a Ref is a view, and is written through
void MassMatrices::solve(Index cell, Eigen::Ref<Eigen::MatrixXd> columns) const {
  const auto matrix = factors_.middleCols(size_ * cell, size_);
  matrix.triangularView<Eigen::Lower>().solveInPlace(columns);
  matrix.triangularView<Eigen::Lower>().transpose().solveInPlace(columns);
}

}  // namespace curvale::flow
