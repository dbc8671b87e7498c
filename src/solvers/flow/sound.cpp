#include "solvers/flow/sound.h"

#include <algorithm>
#include <cmath>

namespace curvale::flow {
namespace {

/// The root mean squares of some coefficients or their rates, as velocities. The pressure is that
/// of a sound wave with such a velocity.
struct Amplitudes {
  double velocity;  ///< This is the only one that includes the mean.
  double velocity_variation;
  double pressure_variation;

  double total() const { return std::hypot(velocity, pressure_variation); }
  double variation() const { return std::hypot(velocity_variation, pressure_variation); }
};

Amplitudes amplitudes_of(const Discretisation& space, const Variation& flow,
                         const Eigen::MatrixXd& coefficients) {
  const int last = space.components() - 1;
  const auto component = [&](int k) -> Eigen::ArrayXXd {
    return coefficients(Eigen::all, Eigen::seqN(k, space.cells(), space.components())) /
           flow.density;
  };
  const SharedCells& shared = space.shared();
  double squared_mean = 0;
  double variance = 0;
  for (int k = 1; k < last; ++k) {
    const double mean = shared.mean_of(component(k));
    squared_mean += mean * mean;
    variance += shared.mean_of((component(k) - mean).square());
  }
  const Eigen::ArrayXXd waves = (space.settings().gamma - 1) / flow.sound * component(last);
  return {
      .velocity = std::sqrt(squared_mean + variance),
      .velocity_variation = std::sqrt(variance),
      .pressure_variation = std::sqrt(shared.mean_of((waves - shared.mean_of(waves)).square()))};
}

/// Returns the amplitudes of the rates of the coefficients, at points that move with the mesh.
Amplitudes rate_amplitudes(const Discretisation& space, const Variation& flow,
                           const Eigen::MatrixXd& coefficients, const Unknowns& rates) {
  Eigen::MatrixXd changes = rates.moments - space.moments_of(coefficients, rates.volumes);
  space.to_coefficients(changes);
  return amplitudes_of(space, flow, changes);
}

}  // namespace

double impedance_for(const FlowSettings& settings, const Variation& flow, Lengths lengths,
                     double present, double step) {
  const auto& limits = tuning.sound;
  const bool is_slow = present < 1;
  if (flow.speed > (is_slow ? limits.hysteresis : 1) * limits.max_mach * flow.sound) return 1;
  // Viscosity may spread momentum over a cell faster than the flow carries it.
  const double viscous_speed = settings.viscosity / (flow.density * lengths.cell);
  // A body that sets off from rest already has the pressure of the speed that it gains in a cell.
  const double coming_speed =
      std::min(std::sqrt(flow.acceleration * lengths.cell), limits.max_look_ahead * flow.speed);
  const double mach = std::max({flow.speed, viscous_speed, coming_speed}) / flow.sound;

  const double for_step = step > 0 ? limits.min_flux_cfl * lengths.cell / (flow.sound * step) : 0;
  const double wanted = std::clamp(std::max(mach / limits.flux_mach, for_step),
                                   limits.min_impedance, limits.max_impedance);
  const bool may_stay = present < limits.max_impedance_excess * wanted &&
                        wanted < limits.hysteresis * present &&
                        !(step > 0 && step < shortest_step_for(present, flow, lengths));
  return is_slow && may_stay ? present : wanted;
}

double shortest_step_for(double impedance, const Variation& flow, Lengths lengths) {
  const auto& limits = tuning.sound;
  if (impedance >= limits.max_impedance) return 0;
  return limits.min_flux_cfl * lengths.cell / (limits.hysteresis * impedance * flow.sound);
}

double tolerance_for_sound(const FlowSettings& settings, const Variation& flow, double steps) {
  if (settings.equations == Equations::advection) return settings.tolerance;
  const auto& limits = tuning.esdirk;
  const bool is_mostly_sound =
      2 * flow.pressure_range > flow.density * flow.sound * flow.velocity_range;
  const double least = settings.far_field.empty() ? limits.echo_tightening : 1;
  const double wanted = is_mostly_sound ? steps / limits.untightened_steps : least;
  return settings.tolerance / std::clamp(wanted, least, limits.max_sound_tightening);
}

bool rings(const Discretisation& space, const Eigen::MatrixXd& estimate, const Scales& scales) {
  const Variation& flow = scales.flow();
  const double pressure =
      amplitudes_of(space, flow, estimate).pressure_variation * flow.density * flow.sound;
  return pressure > tuning.sound.ringing_error * (space.settings().gamma - 1) *
                        scales.errors().sizes.tail<1>()[0];
}

bool has_divergence(const Discretisation& space, const Scales& scales,
                    const Eigen::MatrixXd& coefficients, const Unknowns& rates) {
  const Variation& flow = scales.flow();
  const double divergence =
      rate_amplitudes(space, flow, coefficients, rates).pressure_variation / flow.sound;
  const double mach = scales.speed() / flow.sound;
  return divergence * scales.lengths().cell >
         (space.settings().tolerance + mach * mach) * scales.velocity();
}

bool is_only_sound(Discretisation& space, NewtonSolver& newton, const Scales& scales,
                   const Unknowns& unknowns, const Unknowns& rates) {
  const auto& limits = tuning.sound;
  const Variation& flow = scales.flow();
  const Eigen::MatrixXd& before = space.coefficients();
  const double crossing = scales.lengths().domain / flow.sound;
  // No sound is slower than its crossing, so the rates bound its amplitude.
  const double most = crossing * rate_amplitudes(space, flow, before, rates).total();
  if (most < std::max(amplitudes_of(space, flow, before).variation(),
                      limits.min_share * scales.velocity()))
    return false;

  // One long step with the boundaries held as they are leaves the flow without its sound.
  Eigen::MatrixXd after = before;
  Unknowns unused = rates;
  const double duration = limits.trial_crossings * crossing;
  const Eigen::MatrixXd known =
      unknowns.moments - duration * space.moments_of(before, rates.volumes);
  if (!newton.solve({.known = known, .volumes = unknowns.volumes, .factor = duration}, scales,
                    {.error = limits.trial_error}, after, unused))
    return false;
  const Amplitudes change = amplitudes_of(space, flow, after - before);
  const Amplitudes rest = amplitudes_of(space, flow, after);
  const double sound = change.total();
  // Sound that is about as strong as the stream is what sets that stream going.
  const bool starts_stream =
      sound < limits.dominance * rest.velocity && rest.velocity < limits.dominance * sound;
  return sound > limits.dominance * rest.variation() && !starts_stream &&
         sound > limits.min_share * scales.velocity();
}

double damp_sound(Discretisation& space, NewtonSolver& newton, const Scales& scales, double t,
                  double step, Unknowns& unknowns) {
  const double tolerance = space.settings().tolerance;
  Eigen::MatrixXd coefficients = space.coefficients();
  Unknowns rates;
  for (int count = 0; count < tuning.sound.max_damping_steps; ++count) {
    // The first step leaves the pulse of pressure that has removed the divergence.
    if (count > 1 && !has_divergence(space, scales, coefficients, rates)) break;
    ++space.work().steps;
    space.move_to(t + step, rates.volumes);
    const Eigen::MatrixXd volumes = unknowns.volumes + step * rates.volumes;
    space.set_volumes(volumes);
    const NewtonSolver::Stage stage{.known = unknowns.moments, .volumes = volumes, .factor = step};
    if (!newton.solve(stage, scales, {.error = tuning.esdirk.newton_tolerance * tolerance},
                      coefficients, rates))
      break;
    newton.conserve(stage, scales, coefficients, rates.moments);
    add(unknowns, step, rates, unknowns);
    t += step;
  }
  return t;
}

}  // namespace curvale::flow
