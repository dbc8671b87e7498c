#pragma once

namespace curvale::flow {

/// The thresholds of the flow solver's heuristics, by stage.
struct Tuning {
  /// The choice between explicit and implicit steps.
  struct {
    double max_matrix_bytes = 4e9;  ///< A larger matrix is built only for "implicit" stepping.
    /// An implicit step costs about this many explicit ones, and more for each unknown of a cell.
    double implicit_cost = 60;
    double implicit_cost_per_unknown = 1.5;
    /// Long steps damp faint sound that an inviscid gas would keep, so they must gain this factor.
    double inviscid_gain = 10;
    /// The implicit step grows in each explicit stretch, since what made it short may pass.
    double implicit_step_recovery = 1.3;
  } choice;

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
    double min_scale = 1e-4;  ///< A smaller relative variation is round-off to those differences.
  } newton;

  struct {
    double setup_cost = 80;  ///< A new preconditioner costs about this many GMRES iterations.
    double tolerated_slowdown = 1.3;  ///< Iterations beyond this factor count towards that cost.
    double max_step_ratio = 1.7;      ///< The matrix depends on the step, and is rebuilt with it.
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

  /// The search for a position's cell. Lengths are in the coordinates of the reference cell.
  struct {
    int max_iterations = 12;
    double converged_step = 1e-7;  ///< Newton's method then leaves an error of its square.
    double max_bulge = 0.2;        ///< A cell may leave the box of its nodes by this fraction.
    double on_face = 1e-6;         ///< A position that is less far outside is on the cell.
    double overlap_depth =
        0.1;                   ///< Two meshes of one curved surface cut less deep into each other.
    double probe_reach = 0.1;  ///< A place on a curved wall may be this far outside its cell.
  } location;
};

inline constexpr Tuning tuning{};

}  // namespace curvale::flow
