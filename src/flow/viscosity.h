#pragma once

#include "flow/boundary.h"
#include "flow/point_arrays.h"

namespace curvale::flow {

/// The stress and the heat conduction of a Newtonian gas, by the symmetric interior penalty method.
/// It adds to the fluxes that the convection has written.
template <int dim>
class Viscosity {
 public:
  static constexpr int components = dim + 2;
  using State = Vector<components>;

  /// All of these must outlive it.
  Viscosity(const FlowSettings& settings, const Reference<dim>& reference,
            const GridPath<dim>& path, PointArrays& arrays);

  void add_volume(int cell);

  /// Each works on point `q` of a face, and gives the speed of a wave that would limit an explicit
  /// step as much.
  double add_interior(const Face& face, int q, const FacePiece<dim>& piece);
  double add_wall(const Face& face, int q, const FacePiece<dim>& piece, const Vector<dim>& velocity,
                  FaceKind kind);
  double add_open(const Face& face, int q, const FacePiece<dim>& piece, const State& beyond,
                  FaceKind kind);

  /// What the solution's own stress does to a unit of the boundary.
  Vector<dim> traction(const Face& face, int q, const Vector<dim>& normal, FaceKind kind) const;

 private:
  /// A column an axis of space.
  using Gradient = Eigen::Matrix<double, components, dim>;

  State state(int cell, int point) const {
    return entry<components>(arrays_.values, PointArrays::value_row(point), cell);
  }
  Gradient gradient(int cell, int point) const;
  Gradient flux(const State& own, const Gradient& slopes, double conduction) const;
  double penalty(int cell, int side, int point) const;
  double speed_of(double own_penalty, double density) const;
  void set_lift(int cell, int point, const Gradient& lift);

  double viscosity_;
  double conduction_;  ///< The heat flux over the gradient of the internal energy.
  double penalty_factor_;
  const Reference<dim>& reference_;
  const GridPath<dim>& path_;
  PointArrays& arrays_;
};

}  // namespace curvale::flow
