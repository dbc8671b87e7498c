#include "algebra/laplacian.h"

#include <Eigen/IterativeLinearSolvers>
#include <Eigen/SparseCholesky>
#include <algorithm>
#include <optional>
#include <vector>

#include "algebra/mpi_session.h"
#include "algebra/multigrid.h"

namespace curvale {
namespace {

using Sparse = Eigen::SparseMatrix<double>;

Sparse assemble_lower(int size, std::span<const Coupling> couplings) {
  std::vector<double> diagonal(size);
  std::vector<Eigen::Triplet<double>> entries;
  entries.reserve(couplings.size() + size);
  for (const auto& [a, b, weight] : couplings) {
    if (a >= 0) diagonal[a] += weight;
    if (b >= 0) diagonal[b] += weight;
    if (a >= 0 && b >= 0) entries.emplace_back(std::max(a, b), std::min(a, b), -weight);
  }
  for (int i = 0; i < size; ++i) entries.emplace_back(i, i, diagonal[i] * (1 + 1e-12));
  Sparse lower(size, size);
  lower.setFromTriplets(entries.begin(), entries.end());
  return lower;
}

/// A little above where the `solvers` benchmark has multigrid overtake. A planar graph, with at
/// most three springs an unknown, fills in far less.
bool is_large(const Sparse& lower) {
  const bool planar = lower.nonZeros() <= 4 * lower.rows();
  return lower.rows() > (planar ? 12'000 : 1'000);
}

/// A multigrid cycle, in the form that Eigen's conjugate gradients take.
struct Cycle {
  const Multigrid* multigrid = nullptr;

  template <class Any>
  Cycle& compute(const Any& /*matrix*/) {
    return *this;
  }
  static Eigen::ComputationInfo info() { return Eigen::Success; }

  template <class Dense>
  Dense solve(const Dense& sides) const {
    Dense solutions = Dense::Zero(sides.rows(), sides.cols());
    multigrid->cycle(sides.data(), solutions.data(), static_cast<int>(sides.cols()));
    return solutions;
  }
};

/// Replaces interleaved right-hand sides by what `solve` makes of them as columns.
template <class Solve>
void solve_columns(std::span<double> values, int components, Solve&& solve) {
  if (values.empty()) return;
  Eigen::Map<Eigen::MatrixXd> view(values.data(), components, std::ssize(values) / components);
  const Eigen::MatrixXd sides = view.transpose();
  const Eigen::MatrixXd solutions = solve(sides);
  view = solutions.transpose();
}

}  // namespace

struct Laplacian::Solvers {
  Eigen::SimplicialLDLT<Sparse> cholesky;
  Sparse whole;
  std::optional<Multigrid> multigrid;

  void set_up(const Sparse& lower, Method method) {
    if (method == Method::direct) return cholesky.factorize(lower);
    whole = lower.selfadjointView<Eigen::Lower>();
    multigrid.emplace(SparseRows{static_cast<int>(whole.rows()), whole.outerIndexPtr(),
                                 whole.innerIndexPtr(), whole.valuePtr()});
  }
};

Laplacian::Laplacian(int size, std::span<const Coupling> couplings, Method method)
    : Laplacian(PatternOnly(), size, couplings, method) {
  update(couplings);
}

Laplacian::Laplacian(PatternOnly /*unused*/, int size, std::span<const Coupling> couplings,
                     Method method)
    : size_(size), method_(Method::direct) {
  if (size == 0) return;
  const Sparse lower = assemble_lower(size, couplings);
  const bool wanted = method == Method::automatic ? is_large(lower) : method == Method::multigrid;
  if (wanted && start_mpi()) method_ = Method::multigrid;
  solvers_ = std::make_unique<Solvers>();
  if (method_ == Method::direct) solvers_->cholesky.analyzePattern(lower);
}

Laplacian::~Laplacian() = default;

void Laplacian::update(std::span<const Coupling> couplings) {
  if (size_ > 0) solvers_->set_up(assemble_lower(size_, couplings), method_);
}

void Laplacian::solve(std::span<double> values, int components) const {
  solve_columns(values, components, [&](const Eigen::MatrixXd& sides) -> Eigen::MatrixXd {
    if (method_ == Method::direct) return solvers_->cholesky.solve(sides);
    Eigen::ConjugateGradient<Sparse, Eigen::Lower | Eigen::Upper, Cycle> iteration(solvers_->whole);
    iteration.preconditioner().multigrid = &*solvers_->multigrid;
    return iteration.setTolerance(1e-8).setMaxIterations(200).solve(sides);
  });
}

void Laplacian::precondition(std::span<double> values, int components) const {
  if (method_ == Method::direct) return solve(values, components);
  solve_columns(values, components, [&](const Eigen::MatrixXd& sides) {
    return Cycle{&*solvers_->multigrid}.solve(sides);
  });
}

}  // namespace curvale
