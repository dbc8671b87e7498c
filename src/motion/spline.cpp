#include "motion/spline.h"

#include <algorithm>
#include <boost/math/interpolators/cubic_hermite.hpp>

namespace curvale {

std::function<double(double)> make_spline(std::vector<double> times, std::vector<double> values) {
  const int count = static_cast<int>(times.size());
  const auto secant = [&](int i) {
    return (values[i + 1] - values[i]) / (times[i + 1] - times[i]);
  };
  std::vector<double> slopes(count, secant(0));
  for (int i = 0; i < count && count > 2; ++i) {
    // The slope of the parabola through the nearest three values.
    const int first = std::clamp(i - 1, 0, count - 3);
    const double bend = (secant(first + 1) - secant(first)) / (times[first + 2] - times[first]);
    slopes[i] = secant(first) + bend * (2 * times[i] - times[first] - times[first + 1]);
  }
  const double begin = times.front();
  const double end = times.back();
  const boost::math::interpolators::cubic_hermite<std::vector<double>> spline(
      std::move(times), std::move(values), std::move(slopes));
  return [=](double t) { return spline(std::clamp(t, begin, end)); };
}

}  // namespace curvale
