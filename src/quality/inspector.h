#pragma once

#include <vector>

#include "mesh/mesh.h"
#include "quality/determinant.h"
#include "quality/jacobian.h"

namespace curvale {

struct MeshQuality {
  int cells = 0;
  double max_distortion = 0;
  double aggregate_distortion = 0;  ///< The mean of the squares.
  double min_jacobian_ratio = 1;
  double volume = 0;
  CellId worst = CellId::none;  ///< The most distorted cell.
};

/// Measures meshes of one dimension and degree by the definitions that are reported to the user,
/// whatever the smoother minimises. Lists are in the order of `Mesh::cells()`.
template <int dim>
class Inspector {
 public:
  explicit Inspector(const Element& element);

  MeshQuality quality(const Mesh<dim>& mesh) const;
  std::vector<double> distortions(const Mesh<dim>& mesh) const;
  std::vector<double> jacobian_ratios(const Mesh<dim>& mesh) const;

  /// The cells that cannot be proved valid.
  std::vector<CellId> invalid_cells(const Mesh<dim>& mesh) const;

  /// Where the proof of an invalid cell fails. For a valid cell, its middle.
  Point<dim> weak_point(const Mesh<dim>& mesh, CellId cell) const;

 private:
  /// The result of `measure(cell_jacobian)` for each cell.
  template <class Measure>
  auto map_cells(const Mesh<dim>& mesh, Measure&& measure) const;

  JacobianTables tables_;
  DeterminantForm form_;
  Matrix samples_;
  AlignedVector weights_;
};

}  // namespace curvale
