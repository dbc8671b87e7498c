#pragma once

#include <span>
#include <vector>

#include "base/algebra/laplacian.h"
#include "base/core/small_matrix.h"
#include "mesh/element/shape.h"
#include "method/smooth/judged_shapes.h"
#include "model/constraints/constraints.h"

namespace curvale {

/// Returns the corners of a shape that have as many edges as it has dimensions, each followed by
/// the ends of those edges. Any one corner stands for a whole simplex.
std::vector<CornerList> corner_frames(CellShape shape);

/// The distance of the kept cells from their targets, as a function of the shifts of some free
/// vertices, each of which takes its columns along.
///
/// It sums η² - 1 + (σ + 1/σ - 2) / 4 over the corners of the straight cells, for the map from the
/// target, and adds a penalty on a σ that differs between the corners of a cell. The simplices
/// around count a little, so that none is crushed. A rank sums over its own cells.
template <int dim>
class TargetEnergy {
 public:
  /// It is collective.
  TargetEnergy(const Mesh<dim>& mesh, const Constraints<dim>& constraints,
               std::span<const NodeId> movable);

  /// Returns infinity if a corner is inverted. Both arrays have an entry for each movable vertex.
  double evaluate(std::span<const Point<dim>> shifts, std::vector<Point<dim>>& gradient) const;

  /// Returns the energy of the worst corner of a kept cell on any rank, with no shifts.
  double strain() const { return strain_; }

  /// Returns springs along the edges, whose Laplacian is near the Hessian.
  std::vector<Coupling> springs() const;

 private:
  struct Corner {
    std::array<int, dim + 1> movers;  ///< The shifts of it and its edges' ends, or -1 for none.
    SmallMatrix<dim> edges;
    SmallMatrix<dim> from_target;
    double weight;
    bool is_simplex;
    bool is_poor_neighbour;
  };

  void add_cell(const Mesh<dim>& mesh, CellId cell, const JudgedShapes<dim>& shapes,
                const IdVector<NodeId, int>& movers);

  /// Returns one cell's energy, and adds its contribution to the gradient.
  double evaluate_cell(std::span<const Corner> corners, std::span<const Point<dim>> shifts,
                       std::vector<Point<dim>>& gradient) const;

  double strain_ = 0;
  std::vector<Corner> corners_;
  std::vector<std::size_t> cell_ends_;  ///< The end of each cell's entries in `corners_`.
};

}  // namespace curvale
