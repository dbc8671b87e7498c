#pragma once

namespace curvale::flow {

/// The thresholds of the flow solver's heuristics, by stage.
struct Tuning {
  /// The choice between explicit and implicit steps.
  struct {
    /// A larger matrix is built only for "implicit" or a slow flow.
    double max_matrix_bytes = 4e9;
    /// An implicit step costs about this many explicit ones, and more for each unknown of a cell.
    double implicit_cost = 60;
    double implicit_cost_per_unknown = 1.5;
    /// The choice is made again after this many implicit steps, or at one that gains less than this
    /// fraction of its cost.
    int implicit_leg = 20;
    double useless_step = 0.5;
    double explicit_leg = 30;  ///< It is also made after explicit steps that cost this many.
    /// The implicit step grows in each explicit leg, since what made it short may pass.
    double implicit_step_recovery = 1.3;
  } choice;

  /// The floors of the scales. An error below these relative round-offs is not resolved.
  struct {
    double flux_round_off = 1e-12;  ///< It is relative to the speed, or to an advected value.
    /// The field holds the whole pressure, and cavities round it.
    double stored_round_off = 1e-14;
    double thermal_round_off = 1e-16;   ///< It gives a liquid at rest at zero pressure a scale.
    double residual_round_off = 2e-15;  ///< A stage magnifies this by its CFL number.
    /// The penalties make conduction this much stiffer than viscosity.
    double conduction_factor = 10;
    /// A uniform flow allows this much more, lest noise be solved for.
    double uniform_margin = 100;
    /// A smaller relative variation is lost in finite differences.
    double min_perturbation = 1e-4;
    double residual_length = 4;  ///< What GMRES leaves of a residual varies over this many cells.
  } scales;

  struct {
    /// A flow is slow below this Mach number. Its fluxes then are those of `flux_mach`.
    double max_mach = 0.01;
    double flux_mach = 0.05;
    /// With less, the round-off of the pressure would drive the flow.
    double min_impedance = 1e-6;
    double max_impedance = 0.5;  ///< One would mean that the flow is not slow.
    /// The fluxes' waves cross this many cells in a step or more, or the linear solver would stall.
    double min_flux_cfl = 1;
    double hysteresis = 2;  ///< The speed may rise by this factor before the fluxes change.
    double max_impedance_excess = 30;  ///< It may fall by this one, which costs only iterations.
    double max_look_ahead = 30;  ///< An abrupt start counts for at most this many times its speed.
    /// Sound is followed if it crosses the domain no more often than this in the whole run.
    double followed_crossings = 100;

    /// The trial step that removes sound lasts this many crossings, and is solved to this error.
    double trial_crossings = 10;
    double trial_error = 1e-3;
    /// A flow consists of sound if that is this much stronger than the rest.
    double dominance = 4;
    double min_share = 0.01;  ///< Sound below this fraction of the velocity's scale never does.
    double verdict_crossings = 30;  ///< Such a flow is examined again after this many crossings.
    /// A damping step over the flow's own time scale is this times the root of the tolerance.
    double damping_step = 2;
    int max_damping_steps = 8;
    /// Together they take at most this share of the time that is left.
    double max_damped_share = 0.5;
    /// A step has met sound if its error is above this fraction of the pressure's variation.
    double ringing_error = 3e-3;
  } sound;

  struct {
    double round_off = 1e-13;  ///< A smaller relative load of a uniform pressure counts as none.
  } loads;

  /// The search for a position's cell. Lengths are in the coordinates of the reference cell.
  struct {
    int max_iterations = 12;
    double converged_step = 1e-7;  ///< Newton's method then leaves an error of its square.
    double max_bulge = 0.2;        ///< A cell may leave the box of its nodes by this fraction.
    double on_face = 1e-6;         ///< A position that is less far outside is on the cell.
    /// Two meshes of one curved surface cut less deep into each other.
    double overlap_depth = 0.1;
    double probe_reach = 0.1;  ///< A place on a curved wall may be this far outside its cell.
  } location;

  /// The mean speed through a face of a wall that passes for tangential, over the largest speed.
  struct {
    double wall_leak = 5e-3;
    double facet_leak = 5e-2;
  } advection;

  struct {
    /// A stage may exceed the CFL number by this factor. Waves can be much faster within a step
    /// than at its start, as when a velocity grows from zero.
    double cfl_overshoot = 1.25;
    double step_divisor = 4;  ///< A rejected step is shortened by this factor.
    double max_growth = 2;    ///< The step then recovers gradually.
    /// An unphysical state is final once the step is below this fraction of the stable one.
    double min_step = 1e-5;
    double max_steps = 1e9;  ///< A stretch that needs more steps would never end.
  } runge_kutta;

  struct {
    double newton_tolerance = 0.05;  ///< Only this fraction of `tolerance` goes to a stage.
    /// The variations of earlier steps fade by this factor in each.
    double variation_memory = 0.9;
    /// The estimate sees only a sixth of the sound that a long step wipes out, and the errors of
    /// many steps add up. So the tolerance is this much tighter where the boundaries keep that
    /// sound.
    double echo_tightening = 100;
    /// In a flow that is mostly sound, it also falls with the number of steps over this, up to a
    /// limit.
    double untightened_steps = 2;
    double max_sound_tightening = 1000;
    /// The pressure of a stream is that of an acceleration from rest within this many cells.
    double stream_cells = 10;
    /// This bounds the share of a step that is cut off for the pressure.
    double min_last_step = 0.01;
    double sample_spacing = 0.2;  ///< The predictor is ill-conditioned for closer times, in steps.
    /// The error controller aims a little below the tolerance, and limits the change of the step.
    double safety = 0.9;
    double min_step_ratio = 0.25;
    double max_growth = 3;
    double min_step = 1e-5;   ///< The run gives up below this fraction of an explicit step.
    double round_off = 1e-9;  ///< A step may be longer by this fraction if that saves one.
  } esdirk;

  struct {
    int max_steps = 8;         ///< Beyond these, a shorter time step is tried.
    int unchecked_steps = 3;   ///< After these, the residual must be below the first one.
    int max_iterations = 120;  ///< GMRES is not restarted, so this also bounds its memory.
    /// The forcing term aims at this fraction of the target residual, within the two bounds.
    double forcing_safety = 0.5;
    double min_forcing = 1e-3;
    double max_forcing = 0.1;
    /// The steps of the finite differences for products and for assembly, relative to the scales.
    double product_epsilon = 1e-5;
    double assembly_epsilon = 1e-6;

  } newton;

  struct {
    double setup_cost = 80;  ///< A new preconditioner costs about this many GMRES iterations.
    double tolerated_slowdown = 1.3;  ///< Iterations beyond this factor count towards that cost.
    double max_step_ratio = 1.7;      ///< The matrix depends on the step, and is rebuilt with it.
    double max_unit_drift = 3;        ///< It is rebuilt too once its units are out of proportion.
    /// This keeps the mean pressure of a closed domain from a null vector.
    double min_diagonal = 1e-7;
    double min_coarse_cfl = 30;  ///< In a shorter stage, sound crosses few cells and ILU suffices.
    /// On more cells, the exact coarse factors would cost far more than the incomplete ones.
    int max_coarse_triangles = 100'000;
    int max_coarse_tetrahedra = 3'000;
    double pivot_threshold = 0.01;  ///< The coarse LU prefers diagonal pivots, which limits fill.
  } preconditioner;

  /// Pseudo-transient continuation towards a steady state.
  struct {
    int max_steps = 150;      ///< Beyond these, the flow is taken to have no steady state.
    double first_cfl = 20;    ///< The first step is short, since the guess may be far off.
    double growth = 5;        ///< The step grows by this factor after a success.
    double step_divisor = 6;  ///< It shrinks by this factor after a failure.
    double max_step = 3;      ///< Its unit is the time in which the flow crosses the domain.
    double tolerance = 0.01;  ///< The change in a crossing that counts as steady, over `tolerance`.
    double settled_change = 0.01;   ///< Below this change in a step, the fluxes stay as they are.
    double newton_tolerance = 0.1;  ///< It is relative to that change.
    /// Newton's method reduces the residual further in a long step, which may prove convergence.
    double short_step_reduction = 0.1;
    double long_step_reduction = 0.01;
    /// A shock and its damping can chase each other. The damping is therefore under-relaxed from
    /// one step on, and frozen from a later one.
    double relaxation = 0.4;
    int first_relaxed_step = 10;
    int first_frozen_step = 70;
  } steady;

  struct {
    /// The damping ramps up from zero to its full strength between these relative pressure jumps.
    double min_jump = 0.002;
    double full_jump = 0.02;
    /// It also ramps up between these compression rates of a cell, over its spectral radius.
    double min_compression = 0.005;
    double full_compression = 0.05;
    double full_rate = 0.4;  ///< The decay rate of the highest modes, over that of the waves.
    double stability_margin = 1.3;  ///< The damping counts this much more in the explicit step.
  } shock;

  struct {
    /// No value is left below this fraction of its cell's mean. With much less, the waves there
    /// could be too fast for any step.
    double floor = 0.02;
    double round_off = 1e-9;  ///< A cell that would be scaled by less is left unchanged.
    /// With a larger margin at the quadrature points, the nodes further out are safe too.
    double safe_margin = 0.8;
  } positivity;

  struct {
    double penalty_margin = 1.2;    ///< Curved cells need more than the bound for straight ones.
    double stability_margin = 1.5;  ///< The penalty counts this much more in the explicit step.
  } viscous;
};

inline constexpr Tuning tuning{};

}  // namespace curvale::flow
