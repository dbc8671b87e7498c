#pragma once

#include <optional>

#include "flow/discretisation.h"
#include "flow/equations.h"
#include "flow/viscosity.h"

namespace curvale::flow {

/// Where the load on the boundary is taken from.
enum class Traction {
  of_solution,  ///< Its own pressure and stress.
  of_fluxes,    ///< What the method exchanges with the walls, which converges faster.
};

/// The discontinuous Galerkin form of a conservation law on cells whose points follow polynomials
/// in time.
template <class Law>
class AleOperator final : public Discretisation {
 public:
  static constexpr int dim = Law::dim;

  /// The grid and the settings must outlive this. The first has the cells at rest where they are.
  AleOperator(const MovingMesh& mesh, Grid<dim>& grid, const FlowSettings& settings);
  AleOperator(const MovingMesh& mesh, Grid<dim>& grid, const FlowSettings& settings,
              const Stretch& stretch);

  /// At the start, for values at the volume's points.
  Unknowns integrate(const Eigen::MatrixXd& at_points) const;

  /// At the end. The volumes that the scheme has reached are not quite the true ones, so these keep
  /// the totals of a closed domain, and the mean of an open one. A uniform stream then stays so.
  /// @throws SolutionError
  Eigen::MatrixXd last_coefficients(double t, const Unknowns& unknowns);

  /// Of a gas, for the state that was last set.
  Wrenches wrenches(Traction traction);

  void move_to(double t, Eigen::MatrixXd& volume_rates) override;
  std::optional<SolutionError> set_state(const Eigen::MatrixXd& coefficients) override;
  void compute_fluxes() override;
  double stable_step() const override;
  double driving_speed() const override;

 protected:
  bool deforms(int cell) const override { return path_.deforms(cell); }
  void sum_loads(Eigen::MatrixXd& by_group) const override;

 private:
  static constexpr int size = Law::components;
  static constexpr bool is_gas = size > 1;
  using State = typename Law::State;

  AleOperator(Grid<dim>& grid, const FlowSettings& settings, const Stretch& stretch);

  State state(int cell, int point) const {
    return entry<size>(arrays().values, PointArrays::value_row(point), cell);
  }
  SolutionError not_physical(const Vector<dim>& place, const char* cause) const;
  std::optional<SolutionError> evaluate_outside();

  void add_interior_face(const Face& face);
  void add_boundary_face(int number);
  /// Each works on point `q` of a face, and gives the speed of the fastest wave.
  double add_wall(int number, int q, const FacePiece<dim>& piece);
  double add_open(int number, int q, const FacePiece<dim>& piece);
  void add_volume(int cell);

  /// The force on the piece of the boundary at point `q` of a face, and its power.
  Vector<dim + 1> load(int number, int q, Traction traction) const;

  const Grid<dim>& grid_;
  const Reference<dim>& reference_;
  const FlowSettings& settings_;
  Law law_;
  GridPath<dim> path_;
  WallMotion<dim> walls_;
  std::optional<Viscosity<dim>> viscosity_;
  std::vector<FaceKind> kinds_;
  std::vector<std::vector<State>> outside_;  ///< At the points of each open face.
  double outside_time_ = std::numeric_limits<double>::quiet_NaN();
  double time_;
  Eigen::MatrixXd sweeps_;  ///< Of each face of each cell: its area times the fastest wave.
};

}  // namespace curvale::flow
