#pragma once

#include <algorithm>
#include <array>
#include <numbers>

namespace curvale {

/// A threshold for the degrees 1, 2 and 3, and one for all higher degrees.
struct ByDegree {
  std::array<double, 4> values;

  constexpr double operator[](int degree) const { return values[std::min(degree, 4) - 1]; }
};

/// The thresholds of the geometry. Lengths are relative to a local edge length.
struct GeometryTuning {
  /// A boundary has a ridge or a corner where it bends by this angle or more.
  double ridge_angle = 35 * std::numbers::pi / 180;

  // Creases. A joint is one if its angle is so many times as large as those nearby.
  double crease_ratio = 3;            ///< A coarse mesh of a tight bend has ratios nearly as high.
  double marked_crease_ratio = 1.5;   ///< Where the input's entities change, less evidence will do.
  double noise_angle = 0.01;          ///< A file with few digits has random angles up to this.
  double noise_ratio = 100;           ///< So small an angle counts only between flat faces.
  double round_off_angle = 1e-7;      ///< The arc cosine resolves no smaller angle.
  double min_crosswise_weight = 0.3;  ///< Joints in any direction show how uneven the faces are.
  double min_continued_angle = 0.5;   ///< A crease goes on while its angle keeps this fraction.
  double kink_per_squared_bend = 0.08;  ///< Curved faces on a smooth wall meet at such angles.

  /// An edge is rounded no more than if it were so many times as long as its neighbour. A long edge
  /// beside short ones is more likely flat than an arc.
  double max_length_ratio = 3;

  // The fidelity of the input: its distance from the true wall, times a margin that lets faces of
  // its own sizes pass. Straight edges of a curve are all alike, so they need more than triangles.
  std::array<double, 2> straight_fidelity_margins{1.4, 1.05};
  double curved_fidelity_margin = 2;
  /// An input that is nearly exact would freeze its wall, so these apply.
  ByDegree fidelity_floors{{5e-3, 1e-3, 1e-4, 2e-5}};
  double straight_bending_floor = 0.04;  ///< A straight edge may then span 18 degrees of a bend.
  double goal_per_tolerance = 0.8;       ///< The rest is left for the peaks between the samples.
  double harmless_excess = 0.4;  ///< A face that is closer is not refined, whatever holds it off.

  /// The distance allowed between an edge and its manifold. A straight edge may thus span about 23
  /// degrees of a circle.
  ByDegree max_gaps{{0.05, 0.01, 2e-3, 5e-4}};
  double max_bulge = 0.21;  ///< An edge's middle may leave its chord as on an arc of 90 degrees.
  double max_tilt = 0.6;    ///< The sine of the angle allowed between a triangle and its surface.
  /// No face can follow a faceted surface more closely than its kinks allow, so these fractions of
  /// the roughness are added to the limits of a face and to the tolerance of a point.
  double face_roughness = 0.25;
  double point_roughness = 0.5;
  double exact_tolerance = 1e-4;  ///< An exact wall's direction may be typed with few digits.

  double volume_weight = 1e4;   ///< A heavy weight on the mean error makes a fit keep the volume.
  int max_fit_iterations = 3;   ///< The normals change only a little as a face is fitted.
  double fit_tolerance = 1e-4;  ///< A fit is not repeated once its gaps are this small.

  int max_crossing_iterations = 30;  ///< Surfaces that no longer meet never converge.
  double crossing_damping = 1e-6;    ///< It holds a crossing in directions that all leave free.
  double min_crossing_sine = 0.03;   ///< Surfaces at a smaller angle do not locate their ridge.
  double tangent_step = 1e-3;  ///< The finite difference that maps a tangent to a rigid frame.
  double round_off = 1e-14;    ///< The noise of a position, relative to its magnitude.

  int max_projection_iterations = 20;  ///< Gauss-Newton on a face may fail for a distant point.
  double squared_weight_step = 1e-18;  ///< It has converged when the weights change by less.

  double flat_tolerance = 1e-9;  ///< The noise of flat faces, relative to their extent.

  // Projection onto a surface that deforms.
  double deformed_tangent_step = 1e-6;  ///< It balances the curvature against round-off.
  double tangential_gap = 1e-3;     ///< A gap that is this nearly normal gives the closest point.
  int max_projection_halvings = 8;  ///< A step overshoots where the stretch varies quickly.
  double max_piece_bulge = 0.06;    ///< A piece of the index that bends or stretches more is cut.
  std::array<int, 2> max_piece_depths{8, 4};  ///< An edge or a triangle has at most 256 pieces.
  double piece_bulge_factor = 1.5;  ///< A piece bulges further than the middles of its edges do.
  double far_from_pieces = 0.1;     ///< A point that stays further off gets a second search.

  // Keeping volumes.
  int max_volume_iterations = 12;  ///< Each gains a digit or more.
  int volume_sweeps = 200;         ///< Gauss-Seidel is slow on a long chain of regions.
  double volume_slack = 1000;      ///< A volume within so many round-offs has been kept.

  double max_curving_gap = 0.2;      ///< A vertex further from its analytic surface is a mistake.
  double max_side_cosine = 0.8;      ///< A facet more nearly tangent is part of the same wall.
  double curved_edge_gap = 1e-6;     ///< An edge this near its surface keeps its node spacing.
  double min_curving_shift = 1e-13;  ///< A smaller shift, relative to the position, is round-off.
};

constexpr GeometryTuning geometry_tuning;

}  // namespace curvale
