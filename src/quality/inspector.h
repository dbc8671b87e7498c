#pragma once

#include <cstdint>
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

/// What is known of a cell as it was when it was last measured.
struct CellRecord {
  std::uint64_t fingerprint = 0;  ///< Of its coordinates.
  double distortion = 0;
  double mean_determinant = 0;
  double ratio = 0;  ///< The Jacobian ratio, or a lower bound on it.
  bool ratio_known = false;
};

/// Spares measuring again the cells that have not changed. It has no bearing on any result.
using QualityCache = IdVector<CellId, CellRecord>;

/// Measures meshes of one dimension and degree by the definitions that are reported to the user,
/// whatever the smoother minimises. Lists are in the order of `Mesh::cells()`.
template <int dim>
class Inspector {
 public:
  explicit Inspector(const Element& element);

  MeshQuality quality(const Mesh<dim>& mesh, QualityCache& cache) const;
  MeshQuality quality(const Mesh<dim>& mesh) const;
  std::vector<double> distortions(const Mesh<dim>& mesh) const;
  std::vector<double> jacobian_ratios(const Mesh<dim>& mesh) const;

  /// The cells that cannot be proved valid, among these or among all.
  std::vector<CellId> invalid_cells(const Mesh<dim>& mesh, std::span<const CellId> cells) const;
  std::vector<CellId> invalid_cells(const Mesh<dim>& mesh) const;

  /// Those that cannot be proved valid at every moment as the nodes come from `starts` in straight
  /// lines.
  std::vector<CellId> invalid_on_the_way(const Mesh<dim>& mesh, const NodePoints<dim>& starts,
                                         std::span<const CellId> cells) const;

  /// Where the proof of an invalid cell fails. For a valid cell, its middle.
  Point<dim> weak_point(const Mesh<dim>& mesh, CellId cell) const;

 private:
  struct Rule {
    Rule(const Element& element, int order);
    Matrix table;
    std::vector<double> weights;
  };

  /// The result of `measure(bounds, lane)` for each of the cells.
  template <class Result, class Measure>
  std::vector<Result> map_cells(const Mesh<dim>& mesh, std::span<const CellId> cells,
                                Measure&& measure) const;

  void refresh(const Mesh<dim>& mesh, std::span<const CellId> cells, QualityCache& cache) const;
  void measure(const Mesh<dim>& mesh, std::span<const CellId> cells, QualityCache& cache) const;
  double least_ratio(const Mesh<dim>& mesh, std::vector<CellId> cells, QualityCache& cache) const;

  JacobianTables tables_;
  DeterminantForm form_;
  Rule coarse_;  ///< For nearly straight cells.
  Rule fine_;
};

}  // namespace curvale
