#include "mesh/field/flat_locator.h"

#include <limits>

#include "base/core/small_matrix.h"

namespace curvale {
namespace {

/// The affine map from a reference cell to its flattened image.
template <int dim>
class FlatCell {
 public:
  FlatCell(CellShape shape, std::span<const Point<4>> corners) : origin_(corners[0]) {
    const std::vector<GridIndex>& reference = topology_of(shape).corners;
    for (int k = 0; k < dim; ++k) {
      GridIndex step{};
      step[k] = 1;
      axes_[k] = corners[std::ranges::find(reference, step) - reference.begin()] - origin_;
    }
    SmallMatrix<dim> gram;
    for (int i = 0; i < dim; ++i) {
      for (int j = 0; j < dim; ++j) gram(i, j) = dot(axes_[i], axes_[j]);
    }
    inverse_gram_ = inverse(gram);
  }

  Point<4> image_of(const Point<dim>& reference) const {
    Point<4> image = origin_;
    for (int k = 0; k < dim; ++k) image += reference[k] * axes_[k];
    return image;
  }

  /// Returns the reference point whose image is closest.
  Point<dim> closest_to(const Point<4>& point) const {
    Point<dim> products;
    for (int k = 0; k < dim; ++k) products[k] = dot(axes_[k], point - origin_);
    return inverse_gram_ * products;
  }

 private:
  Point<4> origin_;
  std::array<Point<4>, dim> axes_;
  SmallMatrix<dim> inverse_gram_;
};

/// Returns a depth that is negative outside the reference cell.
template <int dim>
double depth_in(CellShape shape, const Point<dim>& point) {
  const auto [min, max] = std::ranges::minmax(point.x);
  const double slope = point[0] + point[1] + (has_apex(shape) ? point[dim - 1] : 0);
  return std::min({min, 1 - max, has_triangular_base(shape) ? 1 - slope : 1});
}

}  // namespace

template <int dim>
std::vector<Location> locate_in_layer(const Replacement& done, int cell, CellShape shape,
                                      const Matrix& reference_points,
                                      std::span<const int> candidates) {
  const FlatCell<dim> new_cell(shape, done.flat_corners[cell]);
  std::vector<Location> found(reference_points.rows());
  std::vector<double> depths(found.size(), -std::numeric_limits<double>::infinity());
  for (const int old : candidates) {
    const FlatCell<dim> old_cell(shape, done.old_flat_corners[old]);
    for (int q = 0; q < reference_points.rows(); ++q) {
      Point<dim> point;
      std::copy_n(reference_points.row(q), dim, point.x.begin());
      const Point<4> image = new_cell.image_of(point);
      point = old_cell.closest_to(image);
      // Beyond a sharp ridge, a cell on the far side may hold the closest point as well.
      const double depth =
          std::min(0.0, depth_in(shape, point)) - norm(old_cell.image_of(point) - image);
      if (!(depth > depths[q])) continue;
      depths[q] = depth;
      found[q] = {.cell = old, .barycentric = {1}};
      for (int k = 0; k < dim; ++k) {
        found[q].barycentric[k + 1] = point[k];
        found[q].barycentric[0] -= point[k];
      }
    }
  }
  return found;
}

CURVALE_INSTANTIATE(locate_in_layer);

}  // namespace curvale
