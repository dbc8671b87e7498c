#pragma once

#include <span>

#include "algebra/matrix.h"
#include "element/element.h"

namespace curvale {

/// The points at which the smoother looks at a cell.
///
/// Gauss points integrate the distortion. They miss the corners, edges and faces, where σ has its
/// extremes, so guard points are added there: the Jacobian penalty counts all points alike.
struct SampleSet {
  enum class Density { normal, fine };

  /// `extra` are more guard points, such as the places where a proof failed.
  SampleSet(const Element& element, Density density, std::span<const Barycentric> extra = {});

  int count = 0;  ///< Padded with points of no weight.
  AlignedVector weights;
  AlignedVector penalty_weights;
  Matrix table;  ///< See `sampling_table`.
  Matrix transposed_table;
  Matrix slopes;  ///< |∇φ|² of each basis function, a row a point.
};

}  // namespace curvale
