#pragma once

#include <curvale/error.h>
#include <optional>

#include "solvers/flow/ale_operator.h"
#include "solvers/flow/mass.h"
#include "solvers/flow/positivity.h"
#include "solvers/flow/shock_damping.h"
#include "solvers/flow/unknowns.h"

namespace curvale::flow {

/// The counts of the time integrators' work, with that of the steps which they reject.
struct Work {
  int steps = 0;
  int newton_iterations = 0;
  int linear_iterations = 0;

  void operator+=(const Work& more) {
    steps += more.steps;
    newton_iterations += more.newton_iterations;
    linear_iterations += more.linear_iterations;
  }
};

/// The semi-discrete conservation law, as the time integrators see it. Coefficients have the layout
/// of `Unknowns::moments`.
class Discretisation {
 public:
  /// The operator must outlive this.
  explicit Discretisation(AleOperator& fluxes);

  /// Returns the unknowns for the cells at their present positions, with no loads yet.
  Unknowns unknowns_of(const Eigen::MatrixXd& coefficients) const;

  /// Evaluates the geometry and the boundary data at time `t`, and writes the rates of the volumes.
  void move_to(double t, Eigen::MatrixXd& volume_rates) { ale_.move_to(t, volume_rates); }

  /// Assembles and factors the mass matrices, which convert between coefficients and moments.
  void set_volumes(const Eigen::MatrixXd& volumes);
  void to_coefficients(Eigen::MatrixXd& moments) const;
  Eigen::MatrixXd moments_of(const Eigen::MatrixXd& coefficients,
                             const Eigen::MatrixXd& volumes) const;

  /// Returns the totals of some moments, over the total volume.
  Eigen::VectorXd mean_state(const Eigen::MatrixXd& moments, const Eigen::MatrixXd& volumes) const;

  /// Returns the constant state that the coefficients lack to have the totals of `moments`.
  Eigen::VectorXd conservation_defect(const Eigen::MatrixXd& moments,
                                      const Eigen::MatrixXd& coefficients,
                                      const Eigen::MatrixXd& volumes) const {
    return mean_state(moments - moments_of(coefficients, volumes), volumes);
  }
  void add_constant(const Eigen::VectorXd& state, Eigen::MatrixXd& coefficients) const;

  std::optional<SolutionError> set_state(const Eigen::MatrixXd& coefficients) {
    return ale_.set_state(coefficients);
  }

  /// Computes the rates of the moments, or also of the loads, for the state that was last set.
  void compute_rates(Eigen::MatrixXd& rates);
  void compute_rates(Unknowns& rates);

  /// Returns the explicit step at a CFL number of one, for the last rates.
  double stable_step() const { return ale_.stable_step(damping_.spectral_radii()); }

  /// Computes all rates of an explicit stage, and returns the stable step.
  /// @throws SolutionError
  double differentiate(double t, const Unknowns& unknowns, Unknowns& rates);

  /// Does the same at the start of a step, where it also updates the shock damping, under-relaxed
  /// by `relaxation`, and writes the effect of the positivity limiter into the unknowns.
  double start_step(double t, Unknowns& unknowns, Unknowns& rates, double relaxation = 1);

  /// Tells from the last rates whether the damping or the limiter could act in `start_step`.
  bool is_near_shock() const;

  /// Recovers the coefficients at time `t`. If shocks are captured, cells near a vacuum are
  /// limited.
  /// @throws SolutionError if they are not physical at some point.
  const Eigen::MatrixXd& coefficients(double t, const Unknowns& unknowns,
                                      Eigen::MatrixXd& volume_rates);

  /// Returns the coefficients at the end of a stretch. The integrated volumes differ slightly from
  /// the true ones, so a constant is added that compresses a closed domain isentropically to its
  /// true volume, or preserves the mean of an open one. A uniform stream then stays uniform.
  /// @throws SolutionError
  Eigen::MatrixXd last_coefficients(double t, const Unknowns& unknowns);

  /// Returns the coefficients that were last recovered.
  const Eigen::MatrixXd& coefficients() const { return coefficients_; }

  int cells() const { return ale_.grid().cells(); }
  int components() const { return ale_.medium().components(); }
  const Reference& reference() const { return ale_.grid().reference(); }
  const FlowSettings& settings() const { return ale_.settings(); }
  const SharedCells& shared() const { return ale_.shared(); }
  const MassMatrices& mass() const { return mass_; }
  const ShockDamping& damping() const { return damping_; }
  AleOperator& ale() const { return ale_; }
  Work& work() { return work_; }

 private:
  bool is_near_vacuum(int cell) const { return ale_.margin(cell) < tuning.positivity.floor; }
  void integrate_fluxes(Eigen::MatrixXd& rates) const;
  void require_physical(const Eigen::MatrixXd& coefficients);

  AleOperator& ale_;
  ShockDamping damping_;
  Positivity positivity_;
  Eigen::MatrixXd basis_;  ///< The basis at the volume quadrature points.
  Eigen::MatrixXd transposed_basis_;
  MassMatrices mass_;
  Work work_;
  bool factored_ = false;
  Eigen::MatrixXd coefficients_;
  bool has_limited_ = false;  ///< True if the limiter has changed `coefficients_` on any rank.
};

}  // namespace curvale::flow
