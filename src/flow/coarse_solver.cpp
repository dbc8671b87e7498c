#include "flow/coarse_solver.h"

#include <Eigen/SparseLU>

#include "flow/blocks.h"

namespace curvale::flow {

struct CoarseSolver::Factors {
  Eigen::SparseLU<Eigen::SparseMatrix<double>> lu;
};

bool CoarseSolver::is_worthwhile(const Discretisation& space, double factor) {
  // Beyond so many cells, the exact factors would cost far more than the incomplete ones.
  const int most_cells = space.reference().dim == 2 ? 100'000 : 3'000;
  return space.cells() <= most_cells && factor > 30 * space.stable_step();
}

CoarseSolver::CoarseSolver(const BlockMatrix& matrix, const Discretisation& space)
    : components_(space.components()),
      shares_(space.reference().volume_values().transpose() * space.ale().path().volumes()),
      factors_(std::make_unique<Factors>()) {
  const Eigen::Index functions = shares_.rows();
  std::vector<Eigen::Triplet<double>> entries;
  images_.reserve(space.cells());
  for (int cell = 0; cell < space.cells(); ++cell) {
    shares_.col(cell) /= shares_.col(cell).sum();
    const BlockMatrix::Row& row = matrix.rows[cell];
    Eigen::MatrixXd image(matrix.block_size, components_ * row.cells.size());
    for (int j = 0; j < image.cols(); ++j) {
      // The basis functions add up to one.
      image.col(j) = row.blocks.middleCols(j * functions, functions).rowwise().sum();
      for (int k = 0; k < components_; ++k)
        entries.emplace_back(components_ * cell + k,
                             components_ * row.cells[j / components_] + j % components_,
                             shares_.col(cell).dot(image.col(j).segment(k * functions, functions)));
    }
    images_.push_back({row.cells, std::move(image)});
  }
  Eigen::SparseMatrix<double> coarse(components_ * space.cells(), components_ * space.cells());
  coarse.setFromTriplets(entries.begin(), entries.end());
  factors_->lu.setPivotThreshold(0.01);
  factors_->lu.compute(coarse);
}

CoarseSolver::~CoarseSolver() = default;

Eigen::VectorXd CoarseSolver::solve(Eigen::VectorXd& right_side) const {
  if (factors_->lu.info() != Eigen::Success) return Eigen::VectorXd::Zero(right_side.size());
  const Eigen::Index functions = shares_.rows();
  Eigen::VectorXd given(factors_->lu.rows());
  for (int j = 0; j < given.size(); ++j)
    given[j] = shares_.col(j / components_).dot(right_side.segment(j * functions, functions));
  const Eigen::VectorXd means = factors_->lu.solve(given);
  const int cells = static_cast<int>(images_.size());
  for_batches(cells, [&](int batch) {
    for (const int cell : cells_in(batch, cells)) {
      const BlockMatrix::Row& image = images_[cell];
      for (int j = 0; j < image.blocks.cols(); ++j)
        right_side.segment(cell * image.blocks.rows(), image.blocks.rows()) -=
            means[components_ * image.cells[j / components_] + j % components_] *
            image.blocks.col(j);
    }
  });
  return means.transpose().replicate(functions, 1).reshaped();
}

}  // namespace curvale::flow
