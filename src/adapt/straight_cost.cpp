#include "adapt/straight_cost.h"

namespace curvale {
namespace {

/// The Hessian on the allowed directions, and a multiple of the identity on the others.
template <int dim>
std::array<Point<dim>, dim> restricted(const std::array<Point<dim>, dim>& hessian,
                                       const Freedom<dim>& freedom) {
  if (freedom.kind == Freedom<dim>::everywhere) return hessian;
  std::array<Point<dim>, dim> result;
  for (int k = 0; k < dim; ++k) {
    Point<dim> axis;
    axis[k] = 1;
    const Point<dim> part = freedom.allowed(axis);
    Point<dim> image;
    for (int j = 0; j < dim; ++j) image += part[j] * hessian[j];
    result[k] = freedom.allowed(image) + hessian[0][0] * (axis - part);
  }
  return result;
}

}  // namespace

template <int dim>
Point<dim> allowed_step(const std::array<Point<dim>, dim>& hessian, const Point<dim>& gradient,
                        const Freedom<dim>& freedom) {
  return -1 * solve<dim>(restricted<dim>(hessian, freedom), freedom.allowed(gradient));
}

template <int dim>
Point<dim> newton_shift(std::span<const Simplex<dim>> star, const Freedom<dim>& freedom) {
  double cost = 0;
  Point<dim> gradient;
  std::array<Point<dim>, dim> hessian{};
  for (const Simplex<dim>& cell : star) {
    const double energy = straight_energy<dim>(cell);
    if (energy >= flat_energy) return {};
    // The cost is (S^dim / V²)^cost_power up to a factor, with S the sum of the squared edges.
    double squares = 0;
    Point<dim> arms;
    for (int b = 1; b <= dim; ++b) {
      arms += cell[0] - cell[b];
      for (int a = 0; a < b; ++a) squares += squared_norm(cell[a] - cell[b]);
    }
    const Point<dim> normal = inward_normal(cell);
    const Point<dim> log_v = (1 / dot(normal, cell[0] - cell[1])) * normal;
    const Point<dim> log_s = (2 / squares) * arms;
    const Point<dim> log_cost = cost_power * (dim * log_s - 2 * log_v);
    const double own = power<cost_power>(energy);
    cost += own;
    gradient += own * log_cost;
    for (int k = 0; k < dim; ++k) {
      hessian[k] += own * (log_cost[k] * log_cost +
                           cost_power * (2 * log_v[k] * log_v - dim * log_s[k] * log_s));
      hessian[k][k] += own * cost_power * 2 * dim * dim / squares;
    }
  }

  Point<dim> shift = allowed_step<dim>(hessian, gradient, freedom);
  for (int attempt = 0; attempt < 3; ++attempt, shift = 0.5 * shift) {
    double moved_cost = 0;
    for (Simplex<dim> cell : star) {
      cell[0] += shift;
      moved_cost += power<cost_power>(straight_energy<dim>(cell));
    }
    if (moved_cost < cost) return shift;
  }
  return {};
}

template Point<2> allowed_step<2>(const std::array<Point<2>, 2>&, const Point<2>&,
                                  const Freedom<2>&);
template Point<3> allowed_step<3>(const std::array<Point<3>, 3>&, const Point<3>&,
                                  const Freedom<3>&);
template Point<2> newton_shift(std::span<const Simplex<2>>, const Freedom<2>&);
template Point<3> newton_shift(std::span<const Simplex<3>>, const Freedom<3>&);

}  // namespace curvale
