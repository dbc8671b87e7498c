#include "quality/path_validity.h"

#include <algorithm>

#include "algebra/kernels.h"
#include "quality/validity.h"

namespace curvale {
namespace {

/// σ over an interval of time, by its Bernstein coefficients in time. At any moment it is a convex
/// combination of them, and the first and the last are its values at the ends.
using Interval = std::vector<Piece>;

constexpr int budget = 32;

Interval from_moments(std::span<const Piece> moments) {
  constexpr std::array<std::array<double, 4>, 3> weights{
      {{-0.5, 2, -0.5, 0}, {-5.0 / 6, 3, -1.5, 1.0 / 3}, {1.0 / 3, -1.5, 3, -5.0 / 6}}};
  const std::size_t degree = moments.size() - 1;
  Interval interval(moments.begin(), moments.end());
  for (std::size_t j = 1; j < degree; ++j) {
    std::ranges::fill(interval[j].coefficients, 0);
    for (std::size_t k = 0; k <= degree; ++k)
      add_scaled(interval[j].coefficients, weights[degree + j - 3][k], moments[k].coefficients);
  }
  return interval;
}

/// De Casteljau's algorithm: `whole` becomes the second half, and the first is returned.
Interval bisect(Interval& whole) {
  Interval first{whole.front()};
  for (std::size_t level = whole.size() - 1; level > 0; --level) {
    for (std::size_t j = 0; j < level; ++j) {
      for (std::size_t i = 0; i < whole[j].coefficients.size(); ++i)
        whole[j].coefficients[i] = 0.5 * (whole[j].coefficients[i] + whole[j + 1].coefficients[i]);
    }
    first.push_back(whole.front());
  }
  return first;
}

}  // namespace

bool stays_positive(const DeterminantForm& form, std::span<const Piece> moments, double zero) {
  const auto positive = [&](const Piece& piece) { return !find_nonpositive(form, piece, zero); };
  std::vector<Interval> open{from_moments(moments)};
  for (int count = 0; !open.empty(); ++count) {
    Interval& last = open.back();
    if (count == budget || !positive(last.front()) || !positive(last.back())) return false;
    if (std::all_of(last.begin() + 1, last.end() - 1, positive)) {
      open.pop_back();
    } else {
      open.push_back(bisect(last));
    }
  }
  return true;
}

}  // namespace curvale
