#pragma once

#include <string>

namespace curvale {

/// A function that is a polynomial in the reference coordinates of each cell, given by its values
/// at the nodes of `node_lattice`.
struct FieldSpec {
  std::string name;
  int degree = 1;  ///< Up to the mesh's; 0 only for a discontinuous field.
  int components = 1;

  /// Cells that share a node then each hold the same value for it.
  bool continuous = false;

  /// Keeps each component in a cavity within the bounds that it had there. Degree 0 always is.
  bool limited = false;

  bool operator==(const FieldSpec&) const = default;
};

/// Names a field of one `MovingMesh`.
enum class FieldId : int {};

}  // namespace curvale
