#include "flow/point_arrays.h"

namespace curvale::flow {

PointArrays::PointArrays(const PointNumbers& point_numbers, const Eigen::MatrixXd& basis,
                         std::span<const Eigen::MatrixXd> slopes, int columns, bool needs_gradients)
    : volume_points(point_numbers.volume_points),
      points(point_numbers.points()),
      flux_points(needs_gradients ? points : volume_points) {
  const int dim = static_cast<int>(slopes.size());
  trials.resize(needs_gradients ? slope_row(dim, 0) : points, basis.cols());
  tests.resize(basis.cols(), flux_row(dim, 0));
  trials.topRows(points) = basis;
  tests.leftCols(outflow_row(points)) = -basis.bottomRows(outflow_row(points)).transpose();
  flux_places.reserve(tests.cols());
  for (int point = volume_points; point < points; ++point) flux_places.push_back(point);
  for (int axis = 0; axis < dim; ++axis) {
    if (needs_gradients) trials.middleRows(slope_row(axis, 0), points) = slopes[axis];
    tests.middleCols(flux_row(axis, 0), flux_points) =
        slopes[axis].topRows(flux_points).transpose();
    for (int point = 0; point < flux_points; ++point) flux_places.push_back(point);
  }
  values.resize(trials.rows(), columns);
  fluxes.setZero(tests.cols(), columns);
}

}  // namespace curvale::flow
