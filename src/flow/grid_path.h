#pragma once

#include <vector>

#include "flow/grid.h"

namespace curvale::flow {

/// The points of a grid, and the Jacobians there, as polynomials in time.
template <int dim>
class GridPath {
 public:
  /// Each cell is placed at the start.
  GridPath(Grid<dim>& grid, const Stretch& stretch);

  /// Calls for different cells can run at once.
  void place(int cell, double t);

  /// Numbered as by `Grid::place`, at the time at which the point's cell was last placed.
  const Placed<dim>& now(std::size_t point) const { return now_[point]; }
  const Placed<dim>& rate(std::size_t point) const { return rates_[point]; }

  bool deforms(int cell) const { return deforms_[cell] != 0; }

 private:
  int degree_;
  std::size_t cell_points_;
  double start_time_;
  double duration_;
  std::vector<Placed<dim>> terms_;  ///< By point, and then by power of the share of the stretch.
  std::vector<Placed<dim>> now_;
  std::vector<Placed<dim>> rates_;
  std::vector<double> times_;  ///< Of each cell; not a number for one that stays still.
  std::vector<char> deforms_;
};

}  // namespace curvale::flow
