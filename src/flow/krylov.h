#pragma once

#include <functional>
#include <memory>
#include <stdexcept>

#include "flow/coarse_solver.h"

namespace curvale::flow {

/// Belos's GMRES, with Ifpack2's incomplete LU factorisation by blocks as its preconditioner. This
/// keeps Trilinos out of the other sources.
class KrylovSolver {
 public:
  /// Thrown for a singular block, or a number that is not finite.
  struct Breakdown : std::runtime_error {
    using std::runtime_error::runtime_error;
  };

  /// The matrix serves the preconditioner alone, so it may be of an earlier state. The coarse
  /// solver may be null; if not, it goes before the factors.
  KrylovSolver(BlockMatrix matrix, std::unique_ptr<CoarseSolver> coarse);
  KrylovSolver(const KrylovSolver&) = delete;
  KrylovSolver& operator=(const KrylovSolver&) = delete;
  ~KrylovSolver();

  /// Writes the true matrix times its first argument.
  using Product =
      std::function<void(Eigen::Ref<const Eigen::VectorXd>, Eigen::Ref<Eigen::VectorXd>)>;

  struct Outcome {
    Eigen::VectorXd solution;
    int iterations;
    bool converged;
  };

  /// From zero, until the residual has fallen to this share.
  Outcome solve(const Product& product, const Eigen::VectorXd& right_side, double reduction,
                int most_iterations) const;

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
  std::unique_ptr<CoarseSolver> coarse_;
};

}  // namespace curvale::flow
