#pragma once

#include <vector>

#include "flow/grid.h"

namespace curvale::flow {

/// det F times the inverse transpose of F, which takes a face's normal from the reference cell.
template <int dim>
Eigen::Matrix<double, dim, dim> cofactors(const Eigen::Matrix<double, dim, dim>& f) {
  Eigen::Matrix<double, dim, dim> result;
  if constexpr (dim == 2) {
    result << f(1, 1), -f(1, 0), -f(0, 1), f(0, 0);
  } else {
    for (int i = 0; i < 3; ++i) {
      for (int k = 0; k < 3; ++k)
        result(i, k) = f((i + 1) % 3, (k + 1) % 3) * f((i + 2) % 3, (k + 2) % 3) -
                       f((i + 1) % 3, (k + 2) % 3) * f((i + 2) % 3, (k + 1) % 3);
    }
  }
  return result;
}

/// A point of a moving cell.
template <int dim>
struct MeshPoint {
  Vector<dim> point;
  Vector<dim> mesh_velocity;
  Eigen::Matrix<double, dim, dim> cofactors;  ///< Of the Jacobian.
  double volume;                              ///< Its determinant, σ.
  double growth;                              ///< The rate of that.
};

/// A piece of a face, that one of its points stands for.
template <int dim>
struct FacePiece {
  Vector<dim> normal;  ///< Out of the face's cell, of length one.
  double area;
};

/// The points of a grid, and the Jacobians there, as polynomials in time.
template <int dim>
class GridPath {
 public:
  /// Each cell is placed at the start. The grid must outlive this.
  GridPath(Grid<dim>& grid, const Stretch& stretch);

  /// Calls for different cells can run at once.
  void place(int cell, double t);

  /// At the time at which the cell was last placed.
  const MeshPoint<dim>& at(int cell, int point) const { return now_[cell * cell_points_ + point]; }
  FacePiece<dim> piece(const Face& face, int point) const {
    const Vector<dim> outward = at(face.cell, point).cofactors * reference_->normals[face.side];
    const double length = outward.norm();
    return {(1 / length) * outward, reference_->weights[point] * length};
  }

  /// The least σ at any of a cell's points.
  double least_volume(int cell) const { return least_volumes_[cell]; }

  bool deforms(int cell) const { return deforms_[cell] != 0; }

 private:
  void evaluate(int cell, double t);

  const Reference<dim>* reference_;
  int degree_;
  std::size_t cell_points_;
  double start_time_;
  double duration_;
  std::vector<Placed<dim>> terms_;  ///< By point, and then by power of the share of the stretch.
  std::vector<MeshPoint<dim>> now_;
  std::vector<double> times_;  ///< Of each cell; not a number for one that stays still.
  std::vector<double> least_volumes_;
  std::vector<char> deforms_;
};

}  // namespace curvale::flow
