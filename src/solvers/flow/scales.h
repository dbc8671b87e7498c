#pragma once

#include "solvers/flow/variation.h"

namespace curvale::flow {

/// A magnitude for each component, by which coefficients are made comparable.
struct Units {
  Eigen::VectorXd sizes;

  Units at_least(const Units& other) const { return {sizes.cwiseMax(other.sizes)}; }

  /// These convert coefficients, or a change of them, to these units and back.
  Eigen::VectorXd scaled(const Eigen::MatrixXd& coefficients) const;
  Eigen::MatrixXd unscaled(const Eigen::Ref<const Eigen::VectorXd>& vector,
                           Eigen::Index functions) const;
};

/// What an error of the pressure is relative to.
enum class PressureScale {
  variation,  ///< The flow's own variation, which bounds the error of the loads.

  /// The pressure of a wave whose velocity is the flow's variation. Where sound is not followed,
  /// the pressure is a Lagrange multiplier, and is as accurate as the velocity is.
  sound_wave,

  /// The same for a wave with the fluxes' own impedance, which is as stiff as a steady flow gets.
  flux_wave,
};

/// The magnitudes against which errors and residuals are measured. They come from the flow's own
/// variations, and have floors that keep round-off below the tolerance.
class Scales {
 public:
  /// The operator must outlive this.
  Scales(const AleOperator& ale, const Variation& flow, Lengths lengths, PressureScale pressure);

  /// The units of an error of the solution.
  const Units& errors() const { return errors_; }

  /// The units in which the fluxes are about linear, for finite differences.
  const Units& perturbations() const { return perturbations_; }

  struct Stage {
    double duration;       ///< The factor of the rates in its equation.
    double explicit_step;  ///< It tells how much the stage magnifies round-off.
    double goal;           ///< The residual that is to be reached.
  };

  /// Returns the units in which the round-off of an implicit stage is its goal.
  Units round_off(const Stage& stage) const;

  /// Returns the units of the residual of an implicit stage, in which it is about the error.
  Units residuals(const Stage& stage) const;

  /// Returns true if nothing varies beyond round-off, and nothing drives the flow.
  bool is_uniform() const { return is_uniform_; }

  const Variation& flow() const { return flow_; }
  Lengths lengths() const { return lengths_; }

  /// Returns the scale of an error of the velocity.
  double velocity() const { return velocity_; }

  /// Returns a speed of the flow that is not zero, unless nothing is advected.
  double speed() const { return speed_; }

 private:
  Units units_of(double density, double velocity, double pressure) const;

  const AleOperator* ale_;
  Variation flow_;
  Lengths lengths_;
  double speed_;
  bool is_uniform_ = false;
  double velocity_ = 0;  ///< This and the next are the scales of the errors.
  double pressure_ = 0;
  Units errors_;
  Units perturbations_;
};

}  // namespace curvale::flow
