#pragma once

#include <functional>
#include <vector>

namespace curvale {

/// A piecewise cubic with a continuous slope through two or more values at rising times. It follows
/// a parabola exactly, and a change to one value reaches only its neighbours' intervals. Outside
/// the times it keeps its end values.
std::function<double(double)> make_spline(std::vector<double> times, std::vector<double> values);

}  // namespace curvale
