#include "solvers/flow/esdirk.h"

#include <curvale/interruption.h>
#include <fmt/format.h>
#include <algorithm>
#include <array>
#include <cmath>

#include "solvers/flow/sound.h"

namespace curvale::flow {
namespace {

// This is the implicit part of ARK4(3)6L[2]SA. Its first stage is explicit, and it is stiffly
// accurate.
constexpr int stages = 6;
constexpr double diagonal = 0.25;
constexpr std::array<double, stages> stage_nodes{0, 0.5, 83.0 / 250, 31.0 / 50, 17.0 / 20, 1};
constexpr std::array<std::array<double, stages>, stages> tableau{{
    {},
    {0.25, diagonal},
    {8611.0 / 62500, -1743.0 / 31250, diagonal},
    {5012029.0 / 34652500, -654441.0 / 2922500, 174375.0 / 388108, diagonal},
    {15267082809.0 / 155376265600, -71443401.0 / 120774400, 730878875.0 / 902184768,
     2285395.0 / 8070912, diagonal},
    {82889.0 / 524892, 0, 15625.0 / 83664, 69875.0 / 102672, -2260.0 / 8211, diagonal},
}};
constexpr std::array<double, stages> embedded_weights{
    4586570599.0 / 29645900160, 0,
    178811875.0 / 945068544,    814220225.0 / 1159782912,
    -3700637.0 / 11593932,      61727.0 / 225920};

struct Sample {
  double time;
  Eigen::MatrixXd coefficients;
};

/// Predicts a stage by the parabola through the nearest samples that are well separated in time.
Eigen::MatrixXd predict(const std::vector<Sample>& samples, double t, double step) {
  std::vector<const Sample*> sorted(samples.size());
  std::ranges::transform(samples, sorted.begin(), [](const Sample& sample) { return &sample; });
  std::ranges::stable_sort(sorted, {},
                           [&](const Sample* sample) { return std::abs(sample->time - t); });
  std::vector<const Sample*> chosen;
  for (const Sample* sample : sorted) {
    const auto is_near = [&](const Sample* other) {
      return std::abs(other->time - sample->time) < tuning.esdirk.sample_spacing * step;
    };
    if (chosen.size() < 3 && std::ranges::none_of(chosen, is_near)) chosen.push_back(sample);
  }
  Eigen::MatrixXd guess = chosen[0]->coefficients;
  for (const Sample* sample : std::span(chosen).subspan(1)) {
    double weight = 1;
    for (const Sample* other : chosen)
      weight *= other == sample ? 1 : (t - other->time) / (sample->time - other->time);
    guess += weight * (sample->coefficients - chosen[0]->coefficients);
  }
  return guess;
}

class ImplicitStepper {
 public:
  ImplicitStepper(Discretisation& space, NewtonSolver& newton, const ImplicitTask& task,
                  Unknowns& unknowns, Unknowns rates)
      : space_(space),
        newton_(newton),
        unknowns_(unknowns),
        task_(task),
        flow_(variation_of(space.ale(), task.drive)),
        scales_(scales_for(flow_, task.pressure)),
        rates_{std::move(rates)},
        samples_{{task.start, space.coefficients()}} {}

  /// Returns the error over the tolerance, or infinity if a stage fails. Above one, the step is
  /// rejected and nothing has changed.
  double try_step(double from, double to) {
    const std::size_t known_samples = samples_.size();
    Unknowns reached;
    const double tolerance =
        task_.pressure == PressureScale::sound_wave
            ? space_.settings().tolerance
            : tolerance_for_sound(space_.settings(), flow_, /*steps=*/to / (to - from));
    bool solved = true;
    for (int i = 1; i < stages && solved; ++i)
      solved = solve_stage(i, from, to, tolerance, reached);
    ++space_.work().steps;
    const Variation flow = solved ? variation_of(space_.ale(), task_.drive)
                                        .widened_by(flow_, tuning.esdirk.variation_memory)
                                  : flow_;
    const Scales next = scales_for(flow, task_.pressure);
    double error = std::numeric_limits<double>::infinity();
    if (solved) {
      const Eigen::MatrixXd estimate = error_estimate(to - from, reached);
      const Units units =
          next.errors().at_least(next.round_off({.duration = diagonal * (to - from),
                                                 .explicit_step = space_.stable_step(),
                                                 .goal = tolerance}));
      error = space_.shared().mean_norm(units.scaled(estimate)) / tolerance;
      error = std::max(error, volume_error(to - from, reached));
      has_met_ringing_ = task_.stops_at_ringing &&
                         rings(space_, estimate, scales_for(flow, PressureScale::variation));
    }
    if (has_met_ringing_) return error;
    if (!(error <= 1)) {
      samples_.resize(known_samples);
      return std::isnan(error) ? std::numeric_limits<double>::infinity() : error;
    }
    unknowns_ = std::move(reached);
    std::swap(rates_.front(), rates_.back());
    std::erase_if(samples_, [&](const Sample& sample) { return sample.time < from; });
    flow_ = flow;
    scales_ = next;
    if (space_.is_near_shock()) {
      space_.start_step(to, unknowns_, rates_.front());
      samples_.back().coefficients = space_.coefficients();
    }
    return error;
  }

  bool has_met_ringing() const { return has_met_ringing_; }

  /// Where sound is not followed, the pressure answers the boundaries' acceleration as the stages
  /// imply it, which is only of order two. It has no memory, so only the last step must be short
  /// enough for that. Returns the error of that acceleration at the end of a step, over the
  /// tolerance.
  double acceleration_error(double from, double to) const {
    const auto velocities_at = [&](double t) {
      Eigen::MatrixXd volume_rates;
      space_.move_to(t, volume_rates);
      return prescribed_normal_velocities(space_.ale());
    };
    const double step = to - from;
    const Eigen::VectorXd first = velocities_at(from);
    // The method is L-stable, so the first stage's rate has no part in the last one's.
    std::array<Eigen::VectorXd, stages> rates;
    for (int i = 1; i < stages; ++i) {
      rates[i] = (velocities_at(std::lerp(from, to, stage_nodes[i])) - first) / step;
      for (int j = 1; j < i; ++j) rates[i] -= tableau[i][j] * rates[j];
      rates[i] /= diagonal;
    }
    const double instant = 1e-6 * step;
    const Eigen::VectorXd exact = (velocities_at(to) - velocities_at(to - instant)) / instant;
    const auto largest = [&](const Eigen::VectorXd& values) {
      return space_.shared().max(values.size() > 0 ? values.lpNorm<Eigen::Infinity>() : 0);
    };
    const double of_stream =
        scales_.speed() * scales_.speed() / (tuning.esdirk.stream_cells * task_.lengths.cell);
    return largest(rates.back() - exact) /
           (space_.settings().tolerance *
            std::max({largest(exact), flow_.acceleration, of_stream}));
  }

 private:
  Scales scales_for(const Variation& flow, PressureScale pressure) const {
    return {space_.ale(), flow, task_.lengths, pressure};
  }

  /// Returns the error of the total volume over the tolerance, relative to the cells' changes. It
  /// bounds the error of the walls' work.
  double volume_error(double step, const Unknowns& reached) const {
    const SharedCells& shared = space_.shared();
    Eigen::MatrixXd errors = Eigen::MatrixXd::Zero(reached.volumes.rows(), reached.volumes.cols());
    for (int j = 0; j < stages; ++j)
      errors += step * (tableau.back()[j] - embedded_weights[j]) * rates_[j].volumes;
    const double swept = shared.sum_of((reached.volumes - unknowns_.volumes).cwiseAbs());
    const double round_off = tuning.scales.flux_round_off * shared.sum_of(reached.volumes);
    return std::abs(shared.sum_of(errors)) /
           std::max(space_.settings().tolerance * swept, round_off);
  }

  bool solve_stage(int i, double from, double to, double tolerance, Unknowns& reached) {
    const double step = to - from;
    const double t = i + 1 == stages ? to : from + stage_nodes[i] * step;
    reached = unknowns_;
    for (int j = 0; j < i; ++j) add(reached, step * tableau[i][j], rates_[j], reached);
    space_.move_to(t, rates_[i].volumes);
    const Eigen::MatrixXd volumes = reached.volumes + step * diagonal * rates_[i].volumes;
    if (space_.shared().any(!(volumes.array() > 0).all())) return false;
    space_.set_volumes(volumes);
    // Extrapolation magnifies round-off, which is all that a uniform flow has.
    Eigen::MatrixXd coefficients =
        scales_.is_uniform() ? samples_.back().coefficients : predict(samples_, t, step);
    if (space_.set_state(coefficients)) coefficients = samples_.back().coefficients;
    const NewtonSolver::Stage stage{
        .known = reached.moments, .volumes = volumes, .factor = step * diagonal};
    if (!newton_.solve(stage, scales_, {.error = tuning.esdirk.newton_tolerance * tolerance},
                       coefficients, rates_[i]))
      return false;
    newton_.conserve(stage, scales_, coefficients, rates_[i].moments);
    add(reached, step * diagonal, rates_[i], reached);
    samples_.push_back({t, std::move(coefficients)});
    return true;
  }

  Eigen::MatrixXd error_estimate(double step, const Unknowns& reached) const {
    Unknowns difference = reached;  // Its loads are not used.
    difference.moments.setZero();
    difference.volumes.setZero();
    for (int j = 0; j < stages; ++j)
      add(difference, step * (tableau.back()[j] - embedded_weights[j]), rates_[j], difference);
    // The part of the moments' error that comes from the volumes is no error of the solution.
    difference.moments -= space_.moments_of(samples_.back().coefficients, difference.volumes);
    space_.to_coefficients(difference.moments);
    // Nor is the compression by an error of the total volume, which the stretch's end undoes.
    const SharedCells& shared = space_.shared();
    if (is_closed(space_.settings())) {
      const Eigen::VectorXd mean = space_.mean_state(reached.moments, reached.volumes);
      space_.add_constant(shared.sum_of(difference.volumes) / shared.sum_of(reached.volumes) *
                              space_.ale().medium().compression_slope(mean),
                          difference.moments);
    }
    return difference.moments;
  }

  Discretisation& space_;
  NewtonSolver& newton_;
  Unknowns& unknowns_;
  const ImplicitTask& task_;
  Variation flow_;
  Scales scales_;
  std::array<Unknowns, stages> rates_;
  bool has_met_ringing_ = false;
  std::vector<Sample> samples_;  ///< The stage solutions of this step and the previous one.
};

}  // namespace

ImplicitOutcome integrate_implicitly(Discretisation& space, NewtonSolver& newton,
                                     const ImplicitTask& task, Unknowns& unknowns, Unknowns rates) {
  ImplicitStepper stepper(space, newton, task, unknowns, std::move(rates));
  const double end = task.end;
  double allowed = task.first_step;
  const double shortest = tuning.esdirk.min_step * std::min(space.stable_step(), end - task.start);
  double max_growth = tuning.esdirk.max_growth;
  double t = task.start;
  bool is_end_cut = false;
  for (int count = 0; t < end && count < task.max_steps && allowed >= task.shortest_useful_step;) {
    check_for_interruption();
    const double steps = std::ceil((end - t) / allowed * (1 - tuning.esdirk.round_off));
    double next = steps <= 1 ? end : t + (end - t) / steps;
    if (next == end && task.pressure == PressureScale::sound_wave && !is_end_cut) {
      const double excess = stepper.acceleration_error(t, end);
      is_end_cut = excess > 1;
      if (is_end_cut)
        next =
            end - (end - t) * std::clamp(1 / std::sqrt(excess), tuning.esdirk.min_last_step, 0.5);
    }
    const double step = next - t;
    const double error = stepper.try_step(t, next);
    if (stepper.has_met_ringing())
      return {.time = t, .next_step = allowed, .has_met_ringing = true};
    const double proposed = step * std::max(tuning.esdirk.safety * std::pow(error, -0.25),
                                            tuning.esdirk.min_step_ratio);
    if (error <= 1) {
      // A step that was short only because the end was near does not limit the next one.
      allowed = std::min(proposed, std::max(allowed, max_growth * step));
      max_growth = tuning.esdirk.max_growth;
      t = next;
      ++count;
      continue;
    }
    allowed = proposed;
    max_growth = 1;
    if (allowed > shortest && t + allowed > t) continue;
    if (newton.fault()) throw SolutionError(*newton.fault());
    throw SolutionError(
        fmt::format("the flow cannot be followed beyond t = {:.6g}: no implicit step down to "
                    "{:.3g} meets flow.tolerance",
                    t, step));
  }
  return {.time = t, .next_step = allowed};
}

}  // namespace curvale::flow
