#include "flow/grid_path.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace curvale::flow {

template <int dim>
GridPath<dim>::GridPath(Grid<dim>& grid, const Stretch& stretch)
    : reference_(&grid.reference()),
      degree_(stretch.degree()),
      cell_points_(grid.reference().points()),
      start_time_(stretch.start_time),
      duration_(stretch.end_time - stretch.start_time),
      now_(grid.cell_ids().size() * cell_points_),
      times_(grid.cell_ids().size(), std::numeric_limits<double>::quiet_NaN()),
      least_volumes_(times_.size()),
      deforms_(times_.size()) {
  const std::size_t width = degree_ + 1;
  terms_.resize(width * now_.size());
  for (int j = 0; j <= degree_; ++j) {
    const std::vector<Placed<dim>> control = grid.place(stretch.control_points(j));
    for (std::size_t point = 0; point < now_.size(); ++point)
      terms_[width * point + j] = control[point];
  }
  for (std::size_t point = 0; point < now_.size(); ++point) {
    // The term of power k is the k-th difference of the control points, times a binomial.
    Placed<dim>* terms = &terms_[width * point];
    for (int k = 1; k <= degree_; ++k) {
      const double factor = static_cast<double>(degree_ + 1 - k) / k;
      for (int j = degree_; j >= k; --j)
        terms[j] = {factor * (terms[j].point - terms[j - 1].point),
                    factor * (terms[j].jacobian - terms[j - 1].jacobian)};
      if (!terms[k].jacobian.isZero(0)) deforms_[point / cell_points_] = 1;
      if (!terms[k].jacobian.isZero(0) || !terms[k].point.isZero(0))
        times_[point / cell_points_] = start_time_;
    }
  }
  for (int cell = 0; cell < std::ssize(times_); ++cell) evaluate(cell, start_time_);
}

template <int dim>
void GridPath<dim>::place(int cell, double t) {
  if (std::isnan(times_[cell]) || times_[cell] == t) return;
  times_[cell] = t;
  evaluate(cell, t);
}

template <int dim>
void GridPath<dim>::evaluate(int cell, double t) {
  least_volumes_[cell] = std::numeric_limits<double>::infinity();
  const double share = (t - start_time_) / duration_;
  for (std::size_t point = cell * cell_points_; point < (cell + 1) * cell_points_; ++point) {
    // Horner's rule, for the value and the derivative.
    const Placed<dim>* terms = &terms_[(degree_ + 1) * point];
    Placed<dim> value = terms[degree_];
    Placed<dim> slope = value;
    for (int k = degree_ - 1; k >= 0; --k) {
      value = {share * value.point + terms[k].point, share * value.jacobian + terms[k].jacobian};
      if (k > 0)
        slope = {share * slope.point + value.point, share * slope.jacobian + value.jacobian};
    }
    MeshPoint<dim>& now = now_[point];
    now.point = value.point;
    now.mesh_velocity = (1 / duration_) * slope.point;
    now.cofactors = cofactors<dim>(value.jacobian);
    now.volume = now.cofactors.col(0).dot(value.jacobian.col(0));
    now.growth = now.cofactors.cwiseProduct(slope.jacobian).sum() * (1 / duration_);
    least_volumes_[cell] = std::min(least_volumes_[cell], now.volume);
  }
}

template class GridPath<2>;
template class GridPath<3>;

}  // namespace curvale::flow
