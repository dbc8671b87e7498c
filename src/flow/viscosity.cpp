#include "flow/viscosity.h"

#include <algorithm>

namespace curvale::flow {

// The gradient has one degree less than the solution. By the trace inequality for that degree, the
// method is stable from this penalty on, on straight cells of any stretching. A fifth is added for
// curved ones.
template <int dim>
Viscosity<dim>::Viscosity(const FlowSettings& settings, const Reference<dim>& reference,
                          const GridPath<dim>& path, PointArrays& arrays)
    : viscosity_(settings.viscosity),
      conduction_(settings.viscosity * settings.gamma / settings.prandtl),
      penalty_factor_(1.2 * (dim + 1) * settings.degree * (settings.degree + dim - 1)),
      reference_(reference),
      path_(path),
      arrays_(arrays) {}

template <int dim>
double Viscosity<dim>::penalty(int cell, int side, int point) const {
  return penalty_factor_ * (path_.at(cell, point).cofactors * reference_.normals[side]).norm() /
         path_.least_volume(cell);
}

template <int dim>
double Viscosity<dim>::speed_of(double own_penalty, double density) const {
  return 1.5 * own_penalty * std::max(4.0 / 3 * viscosity_, conduction_) / density;
}

template <int dim>
inline auto Viscosity<dim>::gradient(int cell, int point) const -> Gradient {
  Gradient slopes;
  for (int k = 0; k < dim; ++k)
    slopes.col(k) = entry<components>(arrays_.values, arrays_.slope_row(k, point), cell);
  const MeshPoint<dim>& at = path_.at(cell, point);
  return slopes * ((1 / at.volume) * at.cofactors.transpose());
}

template <int dim>
inline auto Viscosity<dim>::flux(const State& own, const Gradient& slopes, double conduction) const
    -> Gradient {
  using Tensor = Eigen::Matrix<double, dim, dim>;
  const double per_mass = 1 / own[0];
  const Vector<dim> velocity = per_mass * own.template segment<dim>(1);
  const Tensor shear = per_mass * (slopes.template middleRows<dim>(1) - velocity * slopes.row(0));
  Tensor stress = viscosity_ * (shear + shear.transpose());
  stress.diagonal().array() -= 2.0 / 3 * viscosity_ * shear.trace();
  Gradient result;
  result.row(0).setZero();
  result.template middleRows<dim>(1) = stress;
  result.row(dim + 1) =
      velocity.transpose() * (stress - conduction * shear) +
      conduction * per_mass * (slopes.row(dim + 1) - per_mass * own[dim + 1] * slopes.row(0));
  return result;
}

/// The term that makes the method symmetric, so that forces converge at twice the order.
template <int dim>
inline void Viscosity<dim>::set_lift(int cell, int point, const Gradient& lift) {
  const MeshPoint<dim>& at = path_.at(cell, point);
  const Gradient along_axes = lift * ((1 / at.volume) * at.cofactors);
  for (int k = 0; k < dim; ++k)
    entry<components>(arrays_.fluxes, arrays_.flux_row(k, point), cell) = along_axes.col(k);
}

template <int dim>
void Viscosity<dim>::add_volume(int cell) {
  for (int q = 0; q < reference_.volume_points; ++q) {
    const Gradient along_axes = flux(state(cell, q), gradient(cell, q), conduction_) *
                                (reference_.weights[q] * path_.at(cell, q).cofactors);
    for (int k = 0; k < dim; ++k)
      entry<components>(arrays_.fluxes, arrays_.flux_row(k, q), cell) -= along_axes.col(k);
  }
}

template <int dim>
double Viscosity<dim>::add_interior(const Face& face, int q, const FacePiece<dim>& piece) {
  const int own = reference_.inner_point(face, q);
  const int other = reference_.outer_point(face, q);
  const State inner = state(face.cell, own);
  State outer = state(face.neighbour, other);
  Gradient outer_gradient = gradient(face.neighbour, other);
  if (face.turn) {
    outer = turned<dim>(*face.turn, outer);
    outer_gradient =
        turned<dim>(*face.turn, outer_gradient) * face.turn->topLeftCorner<dim, dim>().transpose();
  }
  const Gradient jump = (piece.area / 2) * (inner - outer) * piece.normal.transpose();
  const Gradient inner_lift = flux(inner, jump, conduction_);
  Gradient outer_lift = flux(outer, jump, conduction_);
  const double both =
      (penalty(face.cell, face.side, own) + penalty(face.neighbour, face.neighbour_side, other)) /
      4;
  const Gradient sum =
      flux(inner, gradient(face.cell, own), conduction_) + flux(outer, outer_gradient, conduction_);
  State outflow = (both * (inner_lift + outer_lift) - (piece.area / 2) * sum) * piece.normal;
  entry<components>(arrays_.fluxes, arrays_.outflow_row(own), face.cell) += outflow;
  if (face.turn) {
    outflow = turned<dim>(face.turn->transpose(), outflow);
    outer_lift =
        turned<dim>(face.turn->transpose(), outer_lift) * face.turn->topLeftCorner<dim, dim>();
  }
  entry<components>(arrays_.fluxes, arrays_.outflow_row(other), face.neighbour) -= outflow;
  set_lift(face.cell, own, inner_lift);
  set_lift(face.neighbour, other, outer_lift);
  return speed_of(both, std::min(inner[0], outer[0]));
}

template <int dim>
double Viscosity<dim>::add_wall(const Face& face, int q, const FacePiece<dim>& piece,
                                const Vector<dim>& velocity, FaceKind kind) {
  const int own = reference_.inner_point(face, q);
  const Vector<dim>& normal = piece.normal;
  const auto felt = [&](const Vector<dim>& vector) -> Vector<dim> {
    return kind == FaceKind::slip_wall ? vector.dot(normal) * normal : vector;
  };

  // The wall is adiabatic, so the gas on it keeps its own density and temperature.
  const State inner = state(face.cell, own);
  const Vector<dim> gas = inner.template segment<dim>(1) / inner[0];
  const Vector<dim> stuck = gas + felt(velocity - gas);
  State on_wall = inner;
  on_wall.template segment<dim>(1) = inner[0] * stuck;
  on_wall[dim + 1] += inner[0] * (stuck.squaredNorm() - gas.squaredNorm()) / 2;

  const Gradient lift =
      flux(on_wall, piece.area * (inner - on_wall) * normal.transpose(), /*conduction=*/0);
  const double own_penalty = penalty(face.cell, face.side, own);
  const State outflow =
      (own_penalty * lift - piece.area * flux(inner, gradient(face.cell, own), /*conduction=*/0)) *
      normal;
  const Vector<dim> force = felt(outflow.template segment<dim>(1));
  auto total = entry<components>(arrays_.fluxes, arrays_.outflow_row(own), face.cell);
  total.template segment<dim>(1) += force;
  total[dim + 1] += force.dot(velocity);
  set_lift(face.cell, own, lift);
  return speed_of(own_penalty / 2, inner[0]);
}

template <int dim>
double Viscosity<dim>::add_open(const Face& face, int q, const FacePiece<dim>& piece,
                                const State& beyond, FaceKind kind) {
  const int own = reference_.inner_point(face, q);
  const Vector<dim>& normal = piece.normal;
  const State inner = state(face.cell, own);
  const Gradient slopes = gradient(face.cell, own);
  auto total = entry<components>(arrays_.fluxes, arrays_.outflow_row(own), face.cell);
  if (kind == FaceKind::outflow) {
    // The flow leaves fully developed: its velocity and temperature do not change along the normal.
    total -= piece.area * flux(inner, slopes - slopes * normal * normal.transpose(), conduction_) *
             normal;
    return 0;
  }
  const Gradient lift =
      flux(beyond, piece.area * (inner - beyond) * normal.transpose(), conduction_);
  const double own_penalty = penalty(face.cell, face.side, own);
  total += (own_penalty * lift - piece.area * flux(inner, slopes, conduction_)) * normal;
  set_lift(face.cell, own, lift);
  return speed_of(own_penalty / 2, std::min(inner[0], beyond[0]));
}

template <int dim>
Vector<dim> Viscosity<dim>::traction(const Face& face, int q, const Vector<dim>& normal,
                                     FaceKind kind) const {
  const int own = reference_.inner_point(face, q);
  const Vector<dim> whole = -flux(state(face.cell, own), gradient(face.cell, own), /*conduction=*/0)
                                 .template middleRows<dim>(1) *
                            normal;
  return kind == FaceKind::slip_wall ? whole.dot(normal) * normal : whole;
}

template class Viscosity<2>;
template class Viscosity<3>;

}  // namespace curvale::flow
