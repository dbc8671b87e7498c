#include "solvers/flow/stepping.h"

#include <algorithm>
#include <cmath>

#include "solvers/flow/esdirk.h"
#include "solvers/flow/inputs.h"
#include "solvers/flow/problem_checks.h"
#include "solvers/flow/runge_kutta.h"
#include "solvers/flow/sound.h"

namespace curvale::flow {
namespace {

/// Estimates the cost of an implicit step, in explicit steps.
double cost_of_implicit_step(const Discretisation& space) {
  const auto block = static_cast<double>(space.components() * space.reference().functions());
  const double bytes = 2 * sizeof(double) * block * block * (space.reference().sides() + 1) *
                       space.shared().max(space.cells());
  if (bytes > tuning.choice.max_matrix_bytes) return std::numeric_limits<double>::infinity();
  return tuning.choice.implicit_cost + tuning.choice.implicit_cost_per_unknown * block;
}

/// Takes the flow through a stretch in legs, and chooses the fluxes and the method for each.
class Integrator {
 public:
  Integrator(Discretisation& space, TimeInterval stretch, SteppingMemory& memory,
             Unknowns& unknowns)
      : space_(space),
        settings_(space.settings()),
        newton_(space),
        memory_(memory),
        unknowns_(unknowns),
        t_(stretch.start),
        run_duration_(std::max(settings_.end_time, stretch.end)) {
    space.ale().set_impedance(settings_.stepping == Stepping::explicitly ? 1 : memory.impedance);
  }

  std::optional<double> run(TimeInterval stretch) {
    start_step();
    for (const TimeInterval& piece : pieces_of_smooth_input(space_.ale(), stretch)) {
      if (piece.start != t_) is_started_ = false;
      t_ = piece.start;
      if (!space_.ale().medium().is_fluid()) check_advection(piece);
      if (settings_.stepping == Stepping::explicitly) {
        step_explicitly(piece.end);
        continue;
      }
      start_step();
      const Drive drive = drive_within(space_.ale(), piece);
      while (t_ < piece.end) take_leg(piece, drive);
    }
    return averaged_sound_;
  }

 private:
  void start_step() {
    if (std::exchange(is_started_, true)) return;
    explicit_step_ = settings_.cfl * space_.start_step(t_, unknowns_, rates_);
  }

  void restart_step() {
    is_started_ = false;
    start_step();
  }

  void check_advection(TimeInterval piece) {
    Eigen::MatrixXd volume_rates;
    for (const double fraction : {0.0, 0.5, 1.0}) {
      space_.move_to(std::lerp(piece.start, piece.end, fraction), volume_rates);
      require_no_advection_through_walls(space_.ale());
    }
    is_started_ = false;
  }

  void set_impedance(double impedance) {
    if (impedance == space_.ale().impedance()) return;
    space_.ale().set_impedance(memory_.impedance = impedance);
    newton_.forget();
    restart_step();
  }

  void take_leg(TimeInterval piece, const Drive& drive) {
    start_step();
    const Variation flow = variation_of(space_.ale(), drive);
    const Lengths lengths = lengths_of(space_.ale());

    const bool averages = averages_sound(settings_, flow, lengths, run_duration_);
    // A steady start has found its flow with the fluxes for a low Mach number, so they must stay.
    if ((averages || settings_.steady_start) && space_.ale().medium().is_fluid() &&
        t_ >= memory_.sound_until) {
      choose_fluxes(flow, lengths);
    } else {
      set_impedance(1);
    }

    const bool is_slow = space_.ale().impedance() < 1;
    const bool is_averaged = is_slow && averages;
    averaged_sound_ = is_averaged ? std::optional(flow.sound) : std::nullopt;
    const PressureScale pressure =
        is_averaged ? PressureScale::sound_wave : PressureScale::variation;
    const Scales scales(space_.ale(), flow, lengths, pressure);
    const double crossing = lengths.cell / scales.speed();
    const bool damps =
        is_averaged &&
        (has_met_ringing_ || has_divergence(space_, scales, space_.coefficients(), rates_));
    if (damps) damp_sound_within(piece, crossing, scales);

    const double step = memory_.implicit_step > 0 ? memory_.implicit_step : crossing;
    const double break_even = settings_.stepping == Stepping::implicitly || is_slow
                                  ? 0
                                  : cost_of_implicit_step(space_) * explicit_step_;
    if (std::min({step, crossing, piece.end - t_}) > break_even) {
      step_implicitly(
          {.start = t_,
           .end = piece.end,
           .first_step = step,
           .shortest_useful_step =
               tuning.choice.useless_step *
               (is_slow ? shortest_step_for(space_.ale().impedance(), flow, lengths) : break_even),
           .max_steps = tuning.choice.implicit_leg,
           .stops_at_ringing = is_averaged && !damps,
           .drive = drive,
           .lengths = lengths,
           .pressure = pressure});
      return;
    }
    const double leg = tuning.choice.explicit_leg * break_even;
    memory_.implicit_step = std::min(tuning.choice.implicit_step_recovery * memory_.implicit_step,
                                     std::max(memory_.implicit_step, piece.end - t_));
    step_explicitly(t_ + 2 * leg < piece.end ? t_ + leg : piece.end);
  }

  /// A slow flow gets the fluxes for a low Mach number, unless it consists of sound.
  void choose_fluxes(const Variation& flow, Lengths lengths) {
    set_impedance(
        impedance_for(settings_, flow, lengths, space_.ale().impedance(), memory_.implicit_step));
    if (space_.ale().impedance() == 1) return;
    const Scales scales(space_.ale(), flow, lengths, PressureScale::sound_wave);
    if (is_only_sound(space_, newton_, scales, unknowns_, rates_)) {
      memory_.sound_until = t_ + tuning.sound.verdict_crossings * lengths.domain / flow.sound;
      set_impedance(1);
    }
    restart_step();
  }

  /// The steps are so short that the slow flow does not feel that their order is one. In a short
  /// piece they may be longer, to reach the slowest sound.
  void damp_sound_within(TimeInterval piece, double crossing, const Scales& scales) {
    const auto& limits = tuning.sound;
    const double fraction = limits.damping_step * std::sqrt(settings_.tolerance);
    const double left = piece.end - t_;
    const double sound_crossing = scales.lengths().domain / scales.flow().sound;
    const double step = std::min({fraction * crossing, std::max(fraction * left, sound_crossing),
                                  limits.max_damped_share / limits.max_damping_steps * left});
    t_ = damp_sound(space_, newton_, scales, t_, step, unknowns_);
    restart_step();
  }

  void step_explicitly(double end) {
    start_step();
    integrate_explicitly(space_, t_, end, unknowns_, std::move(rates_));
    t_ = end;
    is_started_ = false;
  }

  void step_implicitly(const ImplicitTask& task) {
    const ImplicitOutcome outcome =
        integrate_implicitly(space_, newton_, task, unknowns_, std::move(rates_));
    t_ = outcome.time;
    memory_.implicit_step = outcome.next_step;
    has_met_ringing_ = outcome.has_met_ringing;
    is_started_ = false;
  }

  Discretisation& space_;
  const FlowSettings& settings_;
  NewtonSolver newton_;
  SteppingMemory& memory_;
  Unknowns& unknowns_;
  double t_;
  double run_duration_;
  std::optional<double> averaged_sound_;
  bool has_met_ringing_ = false;
  bool is_started_ = false;  ///< True if the operator's state and the next two are those of `t_`.
  Unknowns rates_;
  double explicit_step_ = 0;
};

}  // namespace

bool averages_sound(const FlowSettings& settings, const Variation& flow, Lengths lengths,
                    double duration) {
  if (settings.equations == Equations::advection || settings.stepping == Stepping::explicitly)
    return false;
  if (settings.follow_sound) return !*settings.follow_sound;
  if (settings.wall_speed > tuning.sound.hysteresis * tuning.sound.max_mach * flow.sound)
    return false;
  return duration * flow.sound > tuning.sound.followed_crossings * lengths.domain;
}

std::optional<double> integrate_in_time(Discretisation& space, TimeInterval stretch,
                                        SteppingMemory& memory, Unknowns& unknowns) {
  return Integrator(space, stretch, memory, unknowns).run(stretch);
}

}  // namespace curvale::flow
