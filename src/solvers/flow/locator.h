#pragma once

#include <memory>

#include "solvers/flow/cell_map.h"

namespace curvale::flow {

/// Finds the cells of this rank at a position, on the mesh as it is at the construction.
class Locator {
 public:
  /// The grid must outlive this.
  explicit Locator(const Grid& grid);
  ~Locator();

  struct Place {
    int cell;
    Eigen::Vector3d reference_point;
    double depth;  ///< The least barycentric coordinate, which is negative outside the cell.
  };

  /// Returns the cells in which the position is at least so deep.
  std::vector<Place> places(const Eigen::Vector3d& position, double min_depth) const;

 private:
  struct Tree;
  const Grid& grid_;
  LagrangeBasis basis_;
  std::unique_ptr<Tree> tree_;
};

}  // namespace curvale::flow
