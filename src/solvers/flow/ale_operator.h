#pragma once

#include <optional>

#include "solvers/flow/flux_kernels.h"
#include "solvers/flow/medium.h"
#include "solvers/flow/unknowns.h"
#include "solvers/flow/wall_motion.h"

namespace curvale::flow {

/// The fluxes of the discontinuous Galerkin method, on cells whose points follow polynomials in
/// time.
class AleOperator {
 public:
  /// The grid and the settings must outlive this. Without a stretch, the cells are at rest.
  AleOperator(const MovingMesh& mesh, const Grid& grid, const FlowSettings& settings,
              const Medium& medium, const Stretch* stretch = nullptr);
  AleOperator(const AleOperator&) = delete;
  AleOperator& operator=(const AleOperator&) = delete;

  /// Evaluates the geometry and the boundary data at time `t`, and writes the rates of the volumes.
  void move_to(double t, Eigen::MatrixXd& volume_rates);

  /// Evaluates the solution at the quadrature points. Returns an error if those values, or the
  /// exterior state of an open boundary, are not physical on some rank.
  std::optional<SolutionError> set_state(const Eigen::MatrixXd& coefficients);
  State state(int cell, int point) const { return arrays_.values.matrix(cell).row(point); }

  /// The factor on the acoustic impedance ρc in the numerical fluxes. At one they are upwind. As
  /// the Mach number falls, those penalise a jump of the velocity ever more, which locks curved
  /// cells and stalls the linear solver. A factor in proportion to the Mach number avoids that, as
  /// Turkel's preconditioning does, but needs implicit steps.
  double impedance() const { return impedance_; }
  void set_impedance(double factor) { impedance_ = factor; }

  /// Computes the fluxes of the state that was last set.
  void compute_fluxes();

  /// Returns how far the last state is from a vacuum; see `measure_margins`.
  double margin(int cell) const { return margins_(0, 0, cell); }

  // The following functions use the fluxes that were last computed.

  const std::vector<FaceBatch>& face_batches() const { return face_batches_; }

  /// Returns each cell's spectral radius, which is the sum over its faces.
  Eigen::VectorXd spectral_radii() const;

  /// Returns the explicit step at a CFL number of one, with `extra_radii` added to the cells' own.
  double stable_step(const Eigen::VectorXd& extra_radii) const;

  /// Returns the velocity of a wall's material at point `q` of a face.
  Eigen::Vector3d wall_velocity(const Face& face, int q) const { return walls_.velocity(face, q); }

  /// Returns the advection velocity relative to the mesh.
  Eigen::Vector3d relative_velocity(int cell, int point) const;

  double time() const { return time_; }

  /// Returns the constant of Warburton and Hesthaven's trace inequality for the solution's degree.
  double trace_factor() const {
    return (settings_.degree + 1.0) * (settings_.degree + reference_.dim) / reference_.dim;
  }

  const Grid& grid() const { return grid_; }
  const FlowSettings& settings() const { return settings_; }
  const Medium& medium() const { return medium_; }
  const GridPath& path() const { return path_; }
  const Instants& instants() const { return instants_; }
  const SharedCells& shared() const { return grid_.shared(); }
  PointArrays& arrays() { return arrays_; }
  const PointArrays& arrays() const { return arrays_; }

 private:
  FluxWork work() {
    return {settings_,           medium_, impedance_, reference_, path_.geometry(),
            advection_velocity_, arrays_};
  }
  SolutionError not_physical(const Eigen::Vector3d& position, const char* cause) const;
  std::optional<SolutionError> fault() const;
  void evaluate_advection_velocity(int batch);
  void evaluate_boundary(FaceBatch& batch);

  const Grid& grid_;
  const Reference& reference_;
  const FlowSettings& settings_;
  Medium medium_;
  GridPath path_;
  Instants instants_;
  WallMotion walls_;
  PointArrays arrays_;
  std::vector<FaceBatch> face_batches_;
  BatchArray advection_velocity_;
  BatchArray margins_;
  double impedance_ = 1;
  double time_ = std::numeric_limits<double>::quiet_NaN();
  std::optional<SolutionError> outside_fault_;
};

}  // namespace curvale::flow
