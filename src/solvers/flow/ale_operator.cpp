#include "solvers/flow/ale_operator.h"

#include <fmt/format.h>

#include <utility>

#include "solvers/flow/cell_map.h"
#include "solvers/flow/matrix_kernels.h"
#include "solvers/flow/parallel.h"

namespace curvale::flow {

AleOperator::AleOperator(const MovingMesh& mesh, const Grid& grid, const FlowSettings& settings,
                         const Medium& medium, const Stretch* stretch)
    : grid_(grid),
      reference_(grid.reference()),
      settings_(settings),
      medium_(medium),
      path_(mesh, grid.cell_ids(), reference_, stretch != nullptr ? *stretch : at_rest(mesh)),
      instants_(stretch != nullptr ? *stretch : at_rest(mesh)),
      walls_(path_, reference_, instants_),
      arrays_(reference_, medium_.components(), grid.cells(),
              /*needs_gradients=*/settings.equations == Equations::navier_stokes),
      face_batches_(batch_faces(grid.faces(), reference_, medium_.components())),
      advection_velocity_(medium_.is_fluid() ? 0 : reference_.points(), mesh.dim(), grid.cells()),
      margins_(1, 1, grid.cells()) {
  if (stretch != nullptr) walls_.follow_sliding_walls(mesh, grid, path_);
  Eigen::MatrixXd volume_rates;
  move_to(stretch != nullptr ? stretch->start_time : mesh.time(), volume_rates);
}

SolutionError AleOperator::not_physical(const Eigen::Vector3d& position, const char* cause) const {
  return SolutionError{
      fmt::format("the flow is not physical at t = {:.6g}: at {} {}{}", time_,
                  describe_position(position, reference_.dim), medium_.requirement(), cause),
      to_vector3(position)};
}

void AleOperator::move_to(double t, Eigen::MatrixXd& volume_rates) {
  const bool is_new = std::exchange(time_, t) != t;
  volume_rates.resize(reference_.volume_points, grid_.cells());
  for_batches(grid_.cells(), [&](int batch) {
    path_.set_time(batch, t);
    if (is_new && !medium_.is_fluid()) evaluate_advection_velocity(batch);
    for (const int cell : cells_in(batch, grid_.cells()))
      volume_rates.col(cell) = path_.volume_rates(cell);
  });
  if (!is_new) return;
  walls_.set_time(t);
  outside_fault_.reset();
  for (FaceBatch& batch : face_batches_) {
    if (batch.kind != FaceKind::interior) evaluate_boundary(batch);
  }
}

void AleOperator::evaluate_advection_velocity(int batch) {
  for (const int cell : cells_in(batch, grid_.cells())) {
    for (int point = 0; point < reference_.points(); ++point)
      advection_velocity_.matrix(cell).row(point) =
          evaluate(settings_.velocity, time_, path_.position(cell, point));
  }
}

void AleOperator::evaluate_boundary(FaceBatch& batch) {
  const int count = static_cast<int>(batch.faces.size());
  for (int lane = 0; lane < count; ++lane) {
    const Face& face = *batch.faces[lane];
    auto prescribed = batch.prescribed.matrix(lane);
    for (int q = 0; q < reference_.face_points; ++q) {
      if (is_wall(batch.kind)) {
        prescribed.row(q) = walls_.velocity(face, q).head(reference_.dim);
        continue;
      }
      const Eigen::Vector3d point = path_.position(face.cell, reference_.inner_point(face, q));
      const State outside = medium_.conserved(evaluate(settings_.outside, time_, point));
      prescribed.row(q) = outside;
      if (!outside_fault_ && !medium_.is_physical(outside))
        outside_fault_ = not_physical(point, " in the state beyond the open boundary");
    }
  }
  for (int lane = count; lane < batch_size; ++lane)
    batch.prescribed.matrix(lane) = batch.prescribed.matrix(count - 1);
}

std::optional<SolutionError> AleOperator::set_state(const Eigen::MatrixXd& coefficients) {
  const int components = medium_.components();
  for_batches(grid_.cells(), [&](int batch) {
    multiply(arrays_.trials, BatchArray::of(coefficients, components, batch).batch(), components,
             arrays_.values.batch(batch));
    measure_margins(work(), batch, margins_.batch(batch));
  });
  return shared().first_fault(fault());
}

std::optional<SolutionError> AleOperator::fault() const {
  for (int cell = 0; cell < shared().own(); ++cell) {
    if (margin(cell) >= 0) continue;
    int point = 0;
    while (point + 1 < reference_.points() && medium_.is_physical(state(cell, point))) ++point;
    return not_physical(
        path_.position(cell, point),
        captures_shocks(settings_)
            ? ". A vacuum can cause this"
            : ". Too high a flow.cfl can cause this, or a shock that is not captured");
  }
  return outside_fault_;
}

void AleOperator::compute_fluxes() {
  // Each task takes some faces and some cells, which lie near each other in memory.
  const std::size_t batches = batch_count(grid_.cells());
  for_batches(grid_.cells(), [&](int batch) {
    write_volume_fluxes(work(), batch);
    const std::size_t all = face_batches_.size();
    for (std::size_t f = all * batch / batches; f < all * (batch + 1) / batches; ++f)
      write_face_fluxes(work(), face_batches_[f]);
  });
}

Eigen::VectorXd AleOperator::spectral_radii() const {
  Eigen::VectorXd sums = Eigen::VectorXd::Zero(grid_.cells());
  for_each_face(face_batches_, [&](const FaceWaves& face) {
    sums[face.cell] += face.spectral_radius;
    if (face.neighbour >= 0) sums[face.neighbour] += face.spectral_radius;
  });
  return sums;
}

double AleOperator::stable_step(const Eigen::VectorXd& extra_radii) const {
  const Eigen::VectorXd all = extra_radii + spectral_radii();
  // Find the largest spectral radius per volume, taking each cell to be as thin as its thinnest
  // point.
  double largest = 0;
  for (int cell = 0; cell < grid_.cells(); ++cell)
    largest = std::max(largest, all[cell] / path_.min_jacobian(cell));
  return 3 * reference_.volume() / (trace_factor() * shared().max(largest));
}

Eigen::Vector3d AleOperator::relative_velocity(int cell, int point) const {
  Eigen::Vector3d velocity = -path_.velocity(cell, point);
  velocity.head(reference_.dim) += advection_velocity_.matrix(cell).row(point).transpose();
  return velocity;
}

}  // namespace curvale::flow
