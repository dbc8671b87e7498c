#include "algebra/laplacian.h"

#include <Eigen/SparseCholesky>
#include <algorithm>

namespace curvale {

struct Laplacian::Factors {
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> solver;
};

Laplacian::Laplacian(int size, std::span<const Coupling> couplings) {
  if (size == 0) return;
  std::vector<double> diagonal(size);
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(couplings.size() + size);
  for (const auto& [a, b, weight] : couplings) {
    if (a >= 0) diagonal[a] += weight;
    if (b >= 0) diagonal[b] += weight;
    if (a >= 0 && b >= 0) entries.emplace_back(std::max(a, b), std::min(a, b), -weight);
  }
  for (int i = 0; i < size; ++i) entries.emplace_back(i, i, diagonal[i] * (1 + 1e-12));
  Eigen::SparseMatrix<double> lower(size, size);
  lower.setFromTriplets(entries.begin(), entries.end());
  factors_ = std::make_unique<Factors>();
  factors_->solver.compute(lower);
}

Laplacian::~Laplacian() = default;

void Laplacian::solve(std::span<double> values, int components) const {
  if (!factors_) return;
  Eigen::Map<Eigen::MatrixXd> view(values.data(), components, std::ssize(values) / components);
  const Eigen::MatrixXd sides = view.transpose();
  const Eigen::MatrixXd solutions = factors_->solver.solve(sides);
  view = solutions.transpose();
}

}  // namespace curvale
