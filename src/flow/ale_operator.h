#pragma once

#include <optional>

#include "flow/equations.h"
#include "flow/grid_path.h"
#include "flow/mass.h"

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

/// What is integrated in time.
///
/// The volumes go through the same Runge-Kutta stages as the moments, and the mass matrices are
/// made of them. That is the discrete geometric conservation law, as Persson, Bonet and Peraire
/// enforce it. After a step they are the true volumes again, but for the error of the scheme where
/// σ is more than cubic in time.
struct Unknowns {
  Eigen::MatrixXd moments;  ///< ∫ φ u over the cell: a row a basis function, a column a component.
  Eigen::MatrixXd volumes;  ///< σ times the weight: a row a point, a column a cell.
  Eigen::MatrixXd loads;  ///< A gas's impulse, and then its work, on each of `Grid::boundary_tags`.
};

/// The discontinuous Galerkin form of a conservation law on cells whose points follow polynomials
/// in time. Coefficients are laid out like `Unknowns::moments`.
template <class Law>
class AleOperator {
 public:
  static constexpr int dim = Law::dim;
  static constexpr int components = Law::components;

  /// The grid and the settings must outlive this.
  AleOperator(const Grid<dim>& grid, const FlowSettings& settings, GridPath<dim> path);

  /// At the start, for values at the volume's points.
  Unknowns integrate(const Eigen::MatrixXd& at_points) const;

  /// @throws SolutionError if they are not physical at some point.
  const Eigen::MatrixXd& coefficients(double t, const Unknowns& unknowns);

  /// At the end. The volumes that the scheme has reached are not quite the true ones, so these keep
  /// the mean over the mesh: a uniform state stays so, and a closed domain keeps its mass.
  /// @throws SolutionError
  Eigen::MatrixXd last_coefficients(double t, const Unknowns& unknowns);

  /// Writes the derivative in time. Gives the step that has a CFL number of one.
  /// @throws SolutionError
  double differentiate(double t, const Unknowns& unknowns, Unknowns& rates);

 private:
  using State = typename Law::State;
  using Faults = std::vector<std::optional<std::size_t>>;  ///< Points that are not physical.

  /// The cells must have been placed at that time, as `coefficients` does.
  MeshPoint<dim> at(double t, std::size_t point) const;
  State state(int cell, int point) const;
  void require_physical(double t, const Faults& faults, const char* cause) const;

  /// Gives the point where the state outside is not physical, if there is one.
  std::optional<std::size_t> add_face(double t, int number);
  void sum_loads(Eigen::MatrixXd& by_group) const;
  double add_volume(double t, int cell, const Unknowns& unknowns, Unknowns& rates);

  const Grid<dim>& grid_;
  const Reference<dim>& reference_;
  const FlowSettings& settings_;
  Law law_;
  int cells_;
  GridPath<dim> path_;
  MassMatrices mass_;
  bool factored_ = false;
  Eigen::MatrixXd tests_;  ///< Takes the fluxes to the moments' rates.
  Eigen::MatrixXd coefficients_;
  Eigen::MatrixXd values_;
  Eigen::MatrixXd fluxes_;      ///< Those of the faces, then those of the volume along each axis.
  Eigen::MatrixXd face_loads_;  ///< The force and the power on each face of the boundary.
  Eigen::MatrixXd sweeps_;      ///< Of each face of each cell: its area times the fastest wave.
};

}  // namespace curvale::flow
