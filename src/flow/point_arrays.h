#pragma once

#include <Eigen/Core>
#include <span>

#include "flow/faces.h"

namespace curvale::flow {

/// The solution and its fluxes at the points of all cells, with a column for each component of each
/// cell. A rate is `tests * fluxes`, and a flux depends only on the `values` at its own place.
struct PointArrays {
  /// `slopes` has the derivatives of the `basis` along each axis.
  PointArrays(const PointNumbers& point_numbers, const Eigen::MatrixXd& basis,
              std::span<const Eigen::MatrixXd> slopes, int columns, bool needs_gradients);

  /// Rows of `values`. Only a viscous gas has slopes.
  static int value_row(int point) { return point; }
  int slope_row(int axis, int point) const { return (axis + 1) * points + point; }

  /// Rows of `fluxes`: what leaves through a face, and what multiplies the slope of a test
  /// function. The second is also at the faces' points if the gas is viscous.
  int outflow_row(int point) const { return point - volume_points; }
  int flux_row(int axis, int point) const {
    return points - volume_points + axis * flux_points + point;
  }

  int volume_points;
  int points;
  int flux_points;
  std::vector<int> flux_places;  ///< The point of each row of `fluxes`.
  Eigen::MatrixXd trials;        ///< Takes the coefficients to the values.
  Eigen::MatrixXd tests;
  Eigen::MatrixXd values;
  Eigen::MatrixXd fluxes;
};

/// The components of a cell in one row of such an array.
template <int components, class Array>
auto entry(Array& array, int row, int cell) {
  return array.template block<1, components>(row, components * cell).transpose();
}

}  // namespace curvale::flow
