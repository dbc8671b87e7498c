#include "model/motion/wall_motion.h"

#include <numbers>

namespace curvale {

std::vector<double> formula_probe_times(double from, double to, double run_end) {
  std::vector<double> times;
  if (to <= from) return times;
  const double spacing = std::max(run_end, to) / motion_tuning.probes_in_a_run;
  for (int k = static_cast<int>(from / spacing); k * spacing < to; ++k) {
    // The probes are spaced irregularly, so that an oscillation cannot look still at all of them.
    const double turns = k * std::numbers::phi;
    const double time = (k + 0.5 * (turns - std::floor(turns))) * spacing;
    if (time > from && time < to) times.push_back(time);
  }
  return times;
}

template <int dim>
Point<dim> Placement<dim>::displaced(const Point<dim>& start) const {
  return displacement ? start + resized<dim>(Point<3>{displacement(time, resized<3>(start).x)})
                      : start;
}

void MotionTraits::add(const MotionTraits& other) {
  deforms |= other.deforms;
  turns |= other.turns;
  has_callback |= other.has_callback;
  has_formula |= other.has_formula;
  knots.insert(knots.end(), other.knots.begin(), other.knots.end());
  std::ranges::sort(knots);
  end_time = std::max(end_time, other.end_time);
}

template <int dim>
std::vector<double> WallMotion<dim>::probe_times(double from, double to) const {
  std::vector<double> times;
  for (auto knot = std::ranges::upper_bound(traits_.knots, from);
       knot != traits_.knots.end() && *knot < to; ++knot)
    times.push_back(*knot);
  if (!traits_.has_formula) return times;

  const auto knot_count = std::ssize(times);
  std::ranges::copy(formula_probe_times(from, to, traits_.end_time), std::back_inserter(times));
  std::ranges::inplace_merge(times, times.begin() + knot_count);
  return times;
}

template struct Placement<2>;
template struct Placement<3>;
template class WallMotion<2>;
template class WallMotion<3>;

}  // namespace curvale
