#pragma once

#include <curvale/export.h>

#include <functional>
#include <vector>

namespace curvale {

/// Data that drive a solver, such as an inflow or a force, as a function of time.
struct Signal {
  std::function<std::vector<double>(double t)> values;

  /// An error of a value is relative to its range over the interval, or to this if it is larger.
  std::vector<double> scales;

  /// Each rank may have values of its own. This then returns the largest of a number over all.
  std::function<double(double)> max_over_ranks = [](double own) { return own; };
};

struct TimeInterval {
  double start;
  double end;
};

/// Cuts an interval into pieces in each of which a cubic follows the signal to the tolerance, so
/// that a time step within a piece misses no event. A jump falls into a gap between two pieces,
/// which is about 1e-12 of the time long.
///
/// The signal is evaluated only within the interval. Any event is seen that lasts a thousandth of
/// `run_end`, or of the interval's end if that is later.
/// @throws InputError if it takes more than a million pieces.
CURVALE_EXPORT std::vector<TimeInterval> smooth_pieces(const Signal& signal, TimeInterval interval,
                                                       double tolerance, double run_end = 0);

}  // namespace curvale
