#include "solvers/flow/wrenches.h"

#include <Eigen/Geometry>

#include "solvers/flow/rules.h"
#include "solvers/flow/tuning.h"

namespace curvale::flow {
namespace {

/// The three columns are the load of the gauge pressure and the stress, the load of a unit
/// pressure, and the round-off of the latter.
using PointLoads = Eigen::Matrix<double, 7, 3>;

PointLoads loads_at(const AleOperator& ale, const FaceBatch& batch, int lane, int q,
                    Traction traction) {
  const int cell = batch.inner.cells[lane];
  const int point = batch.inner.points[q][lane];
  const GridPath& path = ale.path();
  // On a wall, the load is exactly the momentum and the energy that the fluid loses.
  const bool is_lost = is_wall(batch.kind) && traction == Traction::of_fluxes;
  Eigen::Vector3d force = Eigen::Vector3d::Zero();
  Eigen::Vector3d velocity = path.velocity(cell, point);
  for (int k = 0; k < batch.forces.columns(); ++k) {
    force[k] = is_lost ? ale.arrays().fluxes(ale.arrays().outflow_row(point), k + 1, cell)
                       : batch.forces(q, k, lane);
    if (is_lost) velocity[k] = batch.prescribed(q, k, lane);
  }
  const Eigen::Vector3d position = path.position(cell, point);
  const double area = path.size(cell, point);
  const Eigen::Vector3d outward = area * path.normal(cell, point);
  PointLoads loads;
  loads.col(0) << force, position.cross(force), force.dot(velocity);
  loads.col(1) << outward, position.cross(outward), 0;
  loads.col(2) << Eigen::Vector3d::Constant(tuning.loads.round_off * area),
      Eigen::Vector3d::Constant(tuning.loads.round_off * area * position.norm()), 0;
  return loads;
}

}  // namespace

Wrenches wrenches_of(const AleOperator& ale, Traction traction) {
  const std::vector<int>& tags = ale.grid().boundary_tags();
  Wrenches all = Wrenches::Zero(7, std::ssize(tags));
  if (!ale.medium().is_fluid()) return all;
  Wrenches sums = Wrenches::Zero(7, 3 * all.cols());
  for (const FaceBatch& batch : ale.face_batches()) {
    if (batch.kind == FaceKind::interior) continue;
    for (int lane = 0; lane < std::ssize(batch.faces); ++lane) {
      if (batch.inner.cells[lane] >= ale.shared().own()) continue;
      PointLoads of_face = PointLoads::Zero();
      for (int q = 0; q < batch.forces.rows(); ++q)
        of_face += loads_at(ale, batch, lane, q, traction);
      for (const int tag : batch.faces[lane]->groups)
        sums.middleCols<3>(3 * (std::ranges::find(tags, tag) - tags.begin())) += of_face;
    }
  }
  sums = ale.shared().summed(sums);
  // A uniform pressure does not push a closed body. At a low Mach number the round-off of that
  // cancellation would swamp the load, so it is made exact.
  for (Eigen::Index group = 0; group < all.cols(); ++group) {
    const auto unit = sums.col(3 * group + 1).array();
    all.col(group) =
        sums.col(3 * group).array() +
        (unit.abs() > sums.col(3 * group + 2).array()).select(ale.medium().gauge() * unit, 0);
  }
  return all;
}

// The rate of a swept volume is a polynomial in time, which this rule integrates exactly.
Eigen::VectorXd gauge_work(AleOperator& ale, const Stretch& stretch) {
  const std::vector<int>& tags = ale.grid().boundary_tags();
  if (!ale.medium().is_fluid()) return Eigen::VectorXd::Zero(std::ssize(tags));
  const Reference& reference = ale.grid().reference();
  const Rule rule = symmetric_rule(1, reference.dim * stretch.degree() - 1);
  const double duration = stretch.end_time - stretch.start_time;
  Eigen::ArrayX2d sums = Eigen::ArrayX2d::Zero(std::ssize(tags), 2);
  Eigen::MatrixXd volume_rates;
  for (std::size_t j = 0; j < rule.weights.size(); ++j) {
    ale.move_to(stretch.start_time + rule.points[j][0] * duration, volume_rates);
    for (const Face& face : ale.grid().faces()) {
      for (int q = 0; q < reference.face_points && face.neighbour < 0; ++q) {
        const int point = reference.inner_point(face, q);
        const double area = rule.weights[j] * ale.path().size(face.cell, point);
        const Eigen::Array2d swept_and_round_off(
            area * duration *
                ale.path().velocity(face.cell, point).dot(ale.path().normal(face.cell, point)),
            area * tuning.loads.round_off * ale.path().position(face.cell, point).norm());
        for (const int tag : face.groups)
          sums.row(std::ranges::find(tags, tag) - tags.begin()) += swept_and_round_off.transpose();
      }
    }
  }
  sums = ale.shared().summed(sums);
  return (sums.col(0).abs() > sums.col(1)).select(ale.medium().gauge() * sums.col(0), 0);
}

}  // namespace curvale::flow
