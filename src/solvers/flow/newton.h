#pragma once

#include <optional>

#include "solvers/flow/krylov.h"
#include "solvers/flow/scales.h"

namespace curvale::flow {

/// Solves an implicit stage, moments(u) = known + factor R(u), by a Jacobian-free Newton-Krylov
/// method. The geometry and the mass matrices must be those of the stage.
///
/// The Jacobian is assembled only for the preconditioner, which is reused while it works well.
class NewtonSolver {
 public:
  /// The space must outlive this.
  explicit NewtonSolver(Discretisation& space) : space_(space) {}

  struct Stage {
    const Eigen::MatrixXd& known;
    const Eigen::MatrixXd& volumes;
    double factor;
  };

  /// The stopping criteria, as root mean squares in units of the scales. Either one suffices.
  struct Goal {
    double error;
    double reduction = 0;  ///< It is relative to the first residual.
  };

  /// Iterates from the guess in `coefficients`, and writes the solution's rates of moments and
  /// loads. Returns false if it fails.
  bool solve(const Stage& stage, const Scales& scales, Goal goal, Eigen::MatrixXd& coefficients,
             Unknowns& rates);

  /// Corrects a solution and its rates slightly, so that they satisfy the equation exactly and are
  /// conservative, however loose the goal was.
  void conserve(const Stage& stage, const Scales& scales, Eigen::MatrixXd& coefficients,
                Eigen::MatrixXd& rates) const;

  /// Discards the preconditioner, since the fluxes have changed.
  void forget() { krylov_.reset(); }

  /// Returns the error of the last failure, if an unphysical state caused it.
  const std::optional<SolutionError>& fault() const { return fault_; }

 private:
  Eigen::MatrixXd compute_residual(const Stage& stage, const Scales& scales,
                                   Eigen::MatrixXd& coefficients, Unknowns& rates);
  bool needs_preconditioner(const Stage& stage, const Units& rows, const Units& columns) const;
  void build_preconditioner(const Stage& stage, const Units& rows, const Units& columns);

  struct Correction {
    Eigen::MatrixXd coefficients;
    bool converged;
  };
  std::optional<Correction> newton_step(const Stage& stage, const Units& rows, const Units& columns,
                                        const Eigen::MatrixXd& coefficients,
                                        const Eigen::MatrixXd& rates,
                                        const Eigen::MatrixXd& residual, double reduction);
  bool take_step(const Eigen::MatrixXd& step, Eigen::MatrixXd& coefficients);
  /// Returns the constant that each component lacks for the equation to hold in total.
  Eigen::VectorXd conservation_defect(const Stage& stage, const Scales& scales,
                                      const Eigen::MatrixXd& coefficients,
                                      const Eigen::MatrixXd& rates) const;

  Discretisation& space_;

  std::optional<KrylovSolver> krylov_;
  Units rows_;  ///< This and the next are the units of the preconditioner's matrix.
  Units columns_;
  double factored_for_ = 0;  ///< The stage's factor when the preconditioner was built.
  double fresh_iterations_per_digit_ = 0;  ///< The cost of a tenfold reduction back then.
  double wasted_iterations_ = 0;           ///< The iterations in excess of that since then.
  std::optional<SolutionError> fault_;
};

}  // namespace curvale::flow
