#pragma once

#include <curvale/export.h>

#include <span>
#include <vector>

namespace curvale {

/// The paths in time that an observer can follow.
struct PathOptions {
  /// From 1 to 7. At 1 the nodes go in straight lines, a wall strays from its law by up to 0.02 of
  /// an edge, and its velocity jumps from one stretch to the next. 5 suits most solvers.
  int max_degree = 1;

  /// Above degree 1, the error of a wall's position as a share of an edge, and that of its velocity
  /// and its acceleration as a share of their largest values in the stretch.
  double tolerance = 1e-6;
};

/// Motion at fixed connectivity. Each node follows a polynomial in time, and every cell is proved
/// valid all along the way. Unless the observer asks for more, that is a straight line at constant
/// speed. The arrays have `dim` numbers for each node id.
struct CURVALE_EXPORT Stretch {
  double start_time;
  double end_time;
  std::span<const double> start_points;
  std::span<const double> end_points;
  std::span<const double> velocities;  ///< The mean over the stretch.

  /// The control points of the path, as a Bézier curve, between those of its start and its end.
  std::span<const std::span<const double>> inner_control_points = {};

  int degree() const { return static_cast<int>(inner_control_points.size()) + 1; }

  /// From 0, the start, to `degree()`, the end.
  std::span<const double> control_points(int number) const;

  /// For a time within the stretch.
  std::vector<double> points_at(double time) const;
  std::vector<double> velocities_at(double time) const;
  std::vector<double> accelerations_at(double time) const;
};

}  // namespace curvale
