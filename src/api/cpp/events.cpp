#include <curvale/error.h>
#include <curvale/events.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "model/motion/wall_motion.h"

namespace curvale {
namespace {

/// Compares a signal with the cubics that interpolate it.
class CubicFit {
 public:
  CubicFit(const Signal& signal, TimeInterval whole, double tolerance, double run_end)
      : signal_(signal), run_end_(run_end), allowed_(signal.scales) {
    std::vector<double> lowest = signal.values(whole.start);
    std::vector<double> highest = lowest;
    std::vector<double> times = check_times(whole);
    times.push_back(whole.end);
    for (const double t : times) {
      const std::vector<double> values = signal.values(t);
      for (std::size_t i = 0; i < values.size(); ++i) {
        lowest[i] = std::min(lowest[i], values[i]);
        highest[i] = std::max(highest[i], values[i]);
      }
    }
    allowed_.resize(lowest.size());
    for (std::size_t i = 0; i < allowed_.size(); ++i)
      allowed_[i] = std::max(tolerance * std::max(allowed_[i], highest[i] - lowest[i]),
                             motion_tuning.signal_round_off * std::abs(highest[i]));
  }

  /// Returns the largest error over the allowed one, or the first that is above one. A value that
  /// is not finite passes, since the solver can say better what is wrong with it.
  double excess(TimeInterval piece) const {
    constexpr std::array<double, 4> nodes{0, 0.25, 0.75, 1};
    std::array<std::vector<double>, 4> samples;
    for (int j = 0; j < 4; ++j)
      samples[j] = signal_.values(std::lerp(piece.start, piece.end, nodes[j]));
    double largest = 0;
    for (const double t : check_times(piece)) {
      const double fraction = (t - piece.start) / (piece.end - piece.start);
      std::vector<double> errors = signal_.values(t);
      for (std::size_t i = 0; i < errors.size(); ++i) errors[i] -= samples[0][i];
      for (int j = 1; j < 4; ++j) {
        double weight = 1;
        for (int k = 0; k < 4; ++k)
          weight *= k == j ? 1 : (fraction - nodes[k]) / (nodes[j] - nodes[k]);
        for (std::size_t i = 0; i < errors.size(); ++i)
          errors[i] -= weight * (samples[j][i] - samples[0][i]);
      }
      for (std::size_t i = 0; i < errors.size(); ++i)
        largest = std::max(largest, std::abs(errors[i]) / allowed_[i]);
      if (largest > 1) break;
    }
    return signal_.max_over_ranks(largest);
  }

 private:
  /// The first times are irregular and far apart, so that a poor fit shows at once.
  std::vector<double> check_times(TimeInterval piece) const {
    std::vector<double> times = formula_probe_times(piece.start, piece.end, run_end_);
    for (const double fraction : {0.887, 0.118, 0.472})
      times.insert(times.begin(), std::lerp(piece.start, piece.end, fraction));
    return times;
  }

  const Signal& signal_;
  double run_end_;
  std::vector<double> allowed_;
};

}  // namespace

std::vector<TimeInterval> smooth_pieces(const Signal& signal, TimeInterval interval,
                                        double tolerance, double run_end) {
  const CubicFit fit(signal, interval, tolerance, run_end);
  const double resolution = motion_tuning.jump_duration * std::abs(interval.end);
  std::vector<TimeInterval> pieces;
  double start = interval.start;
  for (int count = 0; start < interval.end; ++count) {
    if (count == motion_tuning.max_pieces)
      throw InputError(
          fmt::format("a formula changes too fast to be followed beyond t = {:.6g}", start));
    // Bisection ends with a piece that is nearly as long as it can be, or at a jump.
    double good = start;
    double bad = interval.end;
    double end = bad;
    while (bad - good > resolution) {
      const double excess = fit.excess({start, end});
      (excess <= 1 ? good : bad) = end;
      if (excess <= 1 && excess > motion_tuning.full_piece_error) break;
      end = (good + bad) / 2;
    }
    if (good > start) pieces.push_back({start, good});
    start = bad - good > resolution ? good : bad;
  }
  return pieces;
}

}  // namespace curvale
