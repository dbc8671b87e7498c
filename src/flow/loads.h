#pragma once

#include <functional>
#include <string>
#include <vector>

#include "flow/grid.h"

namespace curvale::flow {

/// What a gas does to each boundary group, as columns of the history.
template <int dim>
class Loads {
 public:
  /// Both must outlive this. The sums so far are global values of the mesh.
  Loads(MovingMesh& mesh, Grid<dim>& grid);

  /// Counts impulse and work from now on.
  void start();

  /// Adds the `Unknowns::loads` of a stretch.
  void add(const Eigen::MatrixXd& loads);

  struct Columns {
    std::vector<std::string> names;
    std::vector<double> values;
  };

  /// The forces, and apart from them the moments, the impulses and the work. `pressure_at` takes a
  /// cell and a point of the reference; without it all values of an instant are zero.
  std::pair<Columns, Columns> columns(
      const std::function<double(int, int)>& pressure_at = {}) const;

 private:
  /// A column a group: the force, and then the moment.
  Eigen::Matrix<double, 6, Eigen::Dynamic> wrenches(
      const std::function<double(int, int)>& pressure_at) const;
  Eigen::Map<Eigen::MatrixXd> sums() const;

  MovingMesh& mesh_;
  Grid<dim>& grid_;
  std::vector<std::string> labels_;
};

}  // namespace curvale::flow
