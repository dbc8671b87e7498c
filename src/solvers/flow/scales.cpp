#include "solvers/flow/scales.h"

#include <algorithm>
#include <cmath>

#include "solvers/flow/tuning.h"

namespace curvale::flow {

Eigen::VectorXd Units::scaled(const Eigen::MatrixXd& coefficients) const {
  Eigen::VectorXd vector(coefficients.size());
  for (int column = 0; column < coefficients.cols(); ++column)
    vector.segment(column * coefficients.rows(), coefficients.rows()) =
        (1 / sizes[column % sizes.size()]) * coefficients.col(column);
  return vector;
}

Eigen::MatrixXd Units::unscaled(const Eigen::Ref<const Eigen::VectorXd>& vector,
                                Eigen::Index functions) const {
  Eigen::MatrixXd coefficients(functions, vector.size() / functions);
  for (int column = 0; column < coefficients.cols(); ++column)
    coefficients.col(column) =
        sizes[column % sizes.size()] * vector.segment(column * functions, functions);
  return coefficients;
}

Scales::Scales(const AleOperator& ale, const Variation& flow, Lengths lengths,
               PressureScale pressure)
    : ale_(&ale), flow_(flow), lengths_(lengths), speed_(flow.speed) {
  const auto& floors = tuning.scales;
  const double tolerance = ale.settings().tolerance;
  const Medium& medium = ale.medium();
  if (!medium.is_fluid()) {
    const auto at_least = [&](double fraction) {
      const double size = std::max(flow.density_range, fraction * flow.density);
      return Units{Eigen::VectorXd::Constant(1, size > 0 ? size : 1)};
    };
    errors_ = at_least(floors.flux_round_off / tolerance);
    perturbations_ = at_least(floors.min_perturbation);
    return;
  }

  const double impedance = flow.density * flow.sound;
  const double noise = floors.flux_round_off * impedance * flow.speed +
                       floors.stored_round_off * std::abs(medium.gauge()) +
                       floors.thermal_round_off * medium.base_pressure();
  is_uniform_ = std::max(flow.pressure_range, impedance * flow.velocity_range) <= noise &&
                flow.density_range <= floors.flux_round_off * flow.density;
  const double pressure_range = std::max(flow.pressure_range, noise / tolerance);
  velocity_ = std::max(flow.velocity_range, std::min(pressure_range / impedance, flow.sound));
  const double flux_sound = ale.impedance() * flow.sound;
  double wave_speed = std::min(velocity_, flow.sound);
  if (pressure == PressureScale::sound_wave) wave_speed = flow.sound;
  if (pressure == PressureScale::flux_wave) wave_speed = flux_sound;
  // The gauge is from the start of the stretch, so a uniform compression counts as a variation too.
  pressure_ =
      std::max({pressure_range, flow.gauge_pressure, flow.density * velocity_ * wave_speed});

  // The density acts on the loads only in proportion, so it needs no finer scale than this.
  speed_ = std::max({flow.speed, velocity_, floors.min_perturbation * flux_sound});
  const double density =
      std::max(flow.density_range, flow.density * std::min(1.0, speed_ / flux_sound));
  errors_ = units_of(density, velocity_, pressure_);
  perturbations_ = units_of(
      density, speed_,
      std::max(flow.density * speed_ * flux_sound, floors.min_perturbation * flow.gauge_pressure));
}

Units Scales::units_of(double density, double velocity, double pressure) const {
  const Medium& medium = ale_->medium();
  const double momentum = flow_.density * velocity;
  Units units{Eigen::VectorXd::Constant(medium.components(), momentum)};
  units.sizes[0] = density;
  units.sizes.tail<1>()[0] = pressure / (medium.gamma() - 1) + flow_.speed * momentum / 2;
  return units;
}

Units Scales::round_off(const Stage& stage) const {
  const Medium& medium = ale_->medium();
  // Iterations on round-off would spread that of the stiffest cells over a uniform stream.
  const double margin = is_uniform_ ? tuning.scales.uniform_margin : 1;
  const double relative = margin * tuning.scales.residual_round_off *
                          (1 + stage.duration / stage.explicit_step) / stage.goal;
  if (!medium.is_fluid()) return {Eigen::VectorXd::Constant(1, relative * flow_.density)};

  const double impedance = flow_.density * flow_.sound;
  const double velocity = relative * (flow_.speed + flow_.gauge_pressure / impedance);
  // Heat conduction turns the round-off of the density into pressure, as far as it is what limits
  // an explicit step.
  const double conductive_share =
      std::min(1.0, tuning.scales.conduction_factor * ale_->settings().viscosity /
                        (impedance * flow_.sound * stage.explicit_step));
  return units_of(
      flow_.density * velocity / flow_.sound, velocity,
      std::max(impedance * velocity, relative * medium.base_pressure() * conductive_share));
}

// In a stage in which sound crosses n cells, a residual of the momentum causes n times less
// pressure than a sound wave has. One of the energy is a divergence, which causes n times less
// velocity than such a wave, and n² times less pressure than itself.
Units Scales::residuals(const Stage& stage) const {
  if (!ale_->medium().is_fluid()) return errors_.at_least(round_off(stage));
  const double impedance = flow_.density * flow_.sound;
  const double crossed =
      std::max(1.0, flow_.sound * stage.duration / (tuning.scales.residual_length * lengths_.cell));
  return units_of(std::max(errors_.sizes[0], flow_.density * crossed * velocity_ / flow_.sound),
                  std::min(velocity_, crossed * pressure_ / impedance),
                  crossed * std::min(impedance * velocity_, crossed * pressure_))
      .at_least(round_off(stage));
}

}  // namespace curvale::flow
