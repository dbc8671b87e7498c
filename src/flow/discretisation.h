#pragma once

#include <curvale/error.h>
#include <Eigen/Core>
#include <optional>
#include <string>

#include "flow/mass.h"
#include "flow/point_arrays.h"

namespace curvale::flow {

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

/// Sets `result`, which may be `base`.
inline void add(const Unknowns& base, double factor, const Unknowns& rates, Unknowns& result) {
  result.moments = base.moments + factor * rates.moments;
  result.volumes = base.volumes + factor * rates.volumes;
  result.loads = base.loads + factor * rates.loads;
}

/// A column for each of `Grid::boundary_tags`: the force, and then its moment about the origin.
using Wrenches = Eigen::Matrix<double, 6, Eigen::Dynamic>;

/// A conservation law in space, as the methods in time see it. Coefficients are laid out like
/// `Unknowns::moments`.
class Discretisation {
 public:
  Discretisation(const Discretisation&) = delete;
  Discretisation& operator=(const Discretisation&) = delete;
  virtual ~Discretisation() = default;

  /// Places the cells and the boundaries, and writes the rates of the volumes.
  virtual void move_to(double t, Eigen::MatrixXd& volume_rates) = 0;

  /// Makes the mass matrices, which take coefficients to moments and back.
  void set_volumes(const Eigen::MatrixXd& volumes);
  void to_coefficients(Eigen::MatrixXd& moments) const;
  Eigen::MatrixXd moments_of(const Eigen::MatrixXd& coefficients,
                             const Eigen::MatrixXd& volumes) const;

  /// The integral of each component over all cells.
  Eigen::VectorXd totals(const Eigen::MatrixXd& moments) const;
  void add_constant(const Eigen::VectorXd& state, Eigen::MatrixXd& coefficients) const;

  /// Fills the values at the points. Gives the error to stop with if they, or those beyond an open
  /// boundary, are not physical.
  virtual std::optional<SolutionError> set_state(const Eigen::MatrixXd& coefficients) = 0;

  /// From those values: the fluxes alone, or also the rates of the moments and the loads.
  virtual void compute_fluxes() = 0;
  void compute_rates(Unknowns& rates);

  /// For the last fluxes: the explicit step that has a CFL number of one.
  virtual double stable_step() const = 0;

  /// The largest speed of a wall's material where the cells are now, or of a value that is
  /// advected.
  virtual double driving_speed() const = 0;

  /// All of that, for an explicit stage. Gives the stable step.
  /// @throws SolutionError
  double differentiate(double t, const Unknowns& unknowns, Unknowns& rates);

  /// @throws SolutionError if they are not physical at some point.
  const Eigen::MatrixXd& coefficients(double t, const Unknowns& unknowns,
                                      Eigen::MatrixXd& volume_rates);

  int cells() const { return cells_; }
  const MassMatrices& mass() const { return mass_; }
  int components() const { return components_; }
  const PointNumbers& numbers() const { return numbers_; }
  const std::vector<Face>& faces() const { return faces_; }
  PointArrays& arrays() { return arrays_; }
  const PointArrays& arrays() const { return arrays_; }

 protected:
  /// The numbers and the faces must outlive this.
  Discretisation(const PointNumbers& point_numbers, const std::vector<Face>& all_faces,
                 PointArrays point_arrays, int component_count);

  virtual bool deforms(int cell) const = 0;
  virtual void sum_loads(Eigen::MatrixXd& by_group) const = 0;

 private:
  const PointNumbers& numbers_;
  const std::vector<Face>& faces_;
  PointArrays arrays_;
  int components_;
  int cells_;
  MassMatrices mass_;
  bool factored_ = false;
  Eigen::MatrixXd coefficients_;
};

}  // namespace curvale::flow
