#pragma once

#include <algorithm>

namespace curvale {

/// The thresholds of smoothing. A tolerance is the relative gain at which an iteration stops.
// NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): there is one, ordered for the reader.
struct SmoothTuning {
  struct Range {
    double min;
    double max;
    double clamp(double value) const { return std::clamp(value, min, max); }
  };

  // The energy and its samples.
  double linear_penalty = 2;  ///< The Jacobian penalties hold the Jacobian ratio up.
  double quadratic_penalty = 100;
  double barrier_penalty = 1e-4;  ///< This quadratic one acts only where σ has all but vanished.
  /// Cells must not curl to win a last percent of distortion, which would cost a solver its order.
  double bending_penalty = 16;
  double guard_clustering = 1.4;  ///< This power draws guard points to where σ varies fastest.
  double pinched_ratio = 0.3;     ///< Below this ratio to its mean, σ may dip between the samples.
  double poor_triangle = 2;       ///< This energy is a distortion of about 1.4.
  double poor_tetrahedron = 5;    ///< This energy is a distortion of about 1.7.

  // The passes over the mesh.
  int iterations = 40;        ///< A mesh that is smoothed again need not converge.
  int full_iterations = 400;  ///< The last smoothing has more room to converge.
  double tolerance = 3e-4;
  double rough_tolerance = 1e-2;     ///< The mesh is about to change again.
  double max_poor_fraction = 0.5;    ///< A larger region around poor cells is not worth isolating.
  double max_worst_fraction = 0.25;  ///< A larger region has weighed enough in the first pass.
  double worst_over_median = 2;      ///< The worst cells must stand out from the median energy.
  double worst_over_max = 0.7;       ///< They must also be near the maximum.

  // L-BFGS and its line search. The scale multiplies the preconditioner.
  double min_slope = 2e-5;  ///< A smaller relative gain would be lost in the energy's round-off.
  double armijo = 1e-4;     ///< The constant of sufficient decrease has its usual value.
  int max_backtracks = 12;
  Range backtrack{0.2, 0.5};        ///< These safeguard the minimum of the parabola.
  double inverted_backtrack = 0.3;  ///< A step that inverts a cell leaves no parabola.
  double first_scale = 0.6;         ///< The two levels overlap, so a full step would overshoot.
  Range scale{0.02, 2};             ///< No run of odd steps may stall or blow up the iteration.
  Range first_rescale{0.1, 2};      ///< The first secant corrects the scale in full.
  Range rescale{0.3, 2};            ///< A later one is bounded more tightly, and damped.
  double rescale_power = 0.3;
  double goal_lookahead = 4;  ///< A goal that is more than this many gains away is given up.

  // The preconditioner. Its coarse level is factored afresh only once the cells have changed much.
  int max_coarse_age = 15;      ///< The cells drift over this many steps.
  double refactor_value = 0.7;  ///< A fall of the objective to this fraction shows a change.
  double refactor_step = 0.15;  ///< A step that is cut to this length shows a stale factor.
  float fine_weight = 0.5F;     ///< The fine level overlaps with the coarse one.
  double max_softening = 1.2;   ///< A node softens slowly, so that it does not overshoot twice.

  // Untangling. Each round has `delta_iterations` more than the last. δ is relative to the ideal σ.
  double min_delta = 0.0316;         ///< This is Shi and Persson's sqrt(α² + α) with α = 0.001.
  double delta_per_inversion = 0.3;  ///< A deep inversion starts softer.
  double delta_decay = 0.3;
  int delta_iterations = 10;
  double delta_tolerance = 3e-3;  ///< A round need only come near enough for the next δ.
  int delta_rounds = 3;           ///< Each ring of surrounding cells adds one more round.
  int max_untangling_rings = 4;   ///< The rings double up to this, so the repair stays local.
  int untangled_iterations = 20;  ///< Once valid, the cells need only get clear of inversion.
  double untangled_tolerance = 1e-3;
  int proof_rounds = 4;  ///< Each failed proof adds a sample, so a few suffice.

  // Straightening.
  double max_energy_rise = 1.5;  ///< A cell whose energy would rise by more stays curved.
  double good_ratio = 0.62;      ///< A Jacobian ratio above this may fall freely.
  double min_ratio_kept = 0.93;  ///< A lower one must keep this fraction of its value.
  double near_affine = 0.1;      ///< With ‖E‖ below this, det(I + E) is between 0.83 and 1.19.

  // The energy against targets, and its conjugate gradients.
  double target_size_weight = 0.25;  ///< A cell's size matters less than its shape.
  double unevenness_weight = 4;      ///< A σ that differs between corners foretells an inversion.
  double neighbour_weight = 0.1;     ///< The simplices around count a little, so none is crushed.
  double poor_neighbour = 3;         ///< A simplex with more distortion aims to be regular.
  double spring_stiffness = 4;       ///< This brings the springs' Laplacian near the Hessian.
  double negligible_energy = 1e-4;   ///< A corner is then within about a percent of its target.
  double crushing_energy = 0.02;     ///< From this on, poor neighbours push back in full.
  /// A pyramid aims to be this many times as high as its base bulges.
  double pyramid_crests = 4;
  double pressed_pyramid = 0.9;  ///< One below this fraction of its height has been pressed down.
  double overhead_cosine = 0.5;  ///< A wall further from its axis does not press it.
  double negligible_scaling = 1e-6;  ///< Columns this near to their scales are left alone.
  int target_iterations = 40;
  double target_tolerance = 1e-3;
  double target_armijo = 0.1;  ///< Conjugate directions need a stricter search than L-BFGS.
  int target_backtracks = 20;
  double target_step_divisor = 3;
  Range target_secant{0.3, 2};  ///< These safeguard the secant's divisor of the next step.
  int valid_attempts = 8;       ///< Each attempt halves the shifts that have inverted a cell.
};

inline constexpr SmoothTuning smooth_tuning;

}  // namespace curvale
