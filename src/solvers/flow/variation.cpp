#include "solvers/flow/variation.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace curvale::flow {
namespace {

/// The minimum and the maximum of each of some quantities.
class Bounds {
 public:
  explicit Bounds(Eigen::Index count)
      : extremes_(Eigen::ArrayX2d::Constant(count, 2, std::numeric_limits<double>::lowest())) {}

  void add(const State& values) {
    extremes_.col(0) = extremes_.col(0).max(-values.array());
    extremes_.col(1) = extremes_.col(1).max(values.array());
  }
  void join_ranks(const SharedCells& shared) {
    shared.part().take_most({extremes_.data(), static_cast<std::size_t>(extremes_.size())});
  }

  Eigen::ArrayXd ranges() const { return extremes_.rowwise().sum(); }
  double magnitude(Eigen::Index k) const { return extremes_.row(k).maxCoeff(); }

 private:
  Eigen::ArrayX2d extremes_;  ///< The first column is minus the minimum.
};

/// Returns the primitive variables, with the pressure relative to the gauge.
State gauge_primitive(const Medium& medium, const State& state) {
  State values = medium.primitive(state);
  if (medium.is_fluid()) values[values.size() - 1] = medium.gauge_pressure(state);
  return values;
}

void add_open_face(const AleOperator& ale, const FaceBatch& batch, int lane, Drive& drive) {
  for (int q = 0; q < batch.prescribed.rows(); ++q) {
    const State inner = ale.state(batch.inner.cells[lane], batch.inner.points[q][lane]);
    const State outer = batch.prescribed.matrix(lane).row(q);
    if (!ale.medium().is_physical(outer)) continue;
    const State jump =
        (gauge_primitive(ale.medium(), outer) - gauge_primitive(ale.medium(), inner)).cwiseAbs();
    if (batch.kind != FaceKind::outflow) drive.density = std::max(drive.density, jump[0]);
    if (!ale.medium().is_fluid()) continue;
    if (batch.kind != FaceKind::outflow)
      drive.velocity = std::max(drive.velocity, jump.segment(1, jump.size() - 2).norm());
    if (batch.kind != FaceKind::inflow)
      drive.pressure = std::max(drive.pressure, jump[jump.size() - 1]);
  }
}

}  // namespace

Drive drive_of(const AleOperator& ale) {
  Drive drive;
  for (const FaceBatch& batch : ale.face_batches()) {
    for (int lane = 0; lane < std::ssize(batch.faces); ++lane) {
      const Face& face = *batch.faces[lane];
      if (!ale.medium().is_fluid()) {
        drive.speed = std::max(
            drive.speed, ale.relative_velocity(face.cell, batch.inner.points[0][lane]).norm());
      } else if (is_wall(batch.kind)) {
        drive.speed = std::max(drive.speed, ale.wall_velocity(face, 0).norm());
      }
      if (is_open(batch.kind)) add_open_face(ale, batch, lane, drive);
    }
  }
  std::array all{drive.speed, drive.density, drive.velocity, drive.pressure};
  ale.shared().part().take_most(all);
  return {.speed = all[0], .density = all[1], .velocity = all[2], .pressure = all[3]};
}

// The walls may start from rest and stop again, so the ends would not do.
Drive drive_within(AleOperator& ale, TimeInterval interval) {
  Drive largest;
  Drive later;
  Eigen::MatrixXd volume_rates;
  for (const double fraction : {1.0, 0.5, 0.0}) {
    ale.move_to(std::lerp(interval.start, interval.end, fraction), volume_rates);
    Drive now = drive_of(ale);
    if (fraction < 1)
      now.acceleration =
          2 * std::max(std::abs(later.speed - now.speed), std::abs(later.velocity - now.velocity)) /
          (interval.end - interval.start);
    for (const auto member :
         {&Drive::speed, &Drive::acceleration, &Drive::density, &Drive::velocity, &Drive::pressure})
      largest.*member = std::max(largest.*member, now.*member);
    later = now;
  }
  return largest;
}

Eigen::VectorXd prescribed_normal_velocities(const AleOperator& ale) {
  const int dim = ale.grid().reference().dim;
  std::vector<double> all;
  for (const FaceBatch& batch : ale.face_batches()) {
    if (batch.kind == FaceKind::interior || batch.kind == FaceKind::outflow) continue;
    for (int lane = 0; lane < std::ssize(batch.faces); ++lane) {
      State velocity = batch.prescribed.matrix(lane).row(0);
      if (is_open(batch.kind)) velocity = ale.medium().primitive(velocity).segment(1, dim).eval();
      all.push_back(velocity.dot(
          ale.path().normal(batch.inner.cells[lane], batch.inner.points[0][lane]).head(dim)));
    }
  }
  return Eigen::Map<const Eigen::VectorXd>(all.data(), std::ssize(all));
}

Variation Variation::widened_by(const Variation& other, double weight) const {
  Variation both = *this;
  for (const auto member :
       {&Variation::speed, &Variation::gauge_pressure, &Variation::density_range,
        &Variation::velocity_range, &Variation::pressure_range})
    both.*member = std::max(this->*member, weight * other.*member);
  return both;
}

Variation variation_of(const AleOperator& ale, const Drive& drive) {
  const Medium& medium = ale.medium();
  const SharedCells& shared = ale.shared();
  const Reference& reference = ale.grid().reference();
  Bounds bounds(medium.components());
  State sum = State::Zero(medium.components());
  double squared_speed = 0;
  for (int cell = 0; cell < shared.own(); ++cell) {
    for (int q = 0; q < reference.volume_points; ++q) {
      const State values = gauge_primitive(medium, ale.state(cell, q));
      bounds.add(values);
      sum += values;
      if (medium.is_fluid())
        squared_speed = std::max(squared_speed, values.segment(1, reference.dim).squaredNorm());
    }
  }
  bounds.join_ranks(shared);
  const Eigen::ArrayXd ranges = bounds.ranges();
  const double density_range = std::max(ranges[0], drive.density);
  if (!medium.is_fluid())
    return {.density = bounds.magnitude(0), .speed = drive.speed, .density_range = density_range};

  const State mean = shared.summed(sum) / (shared.total() * reference.volume_points);
  const int last = reference.dim + 1;
  return {.density = mean[0],
          .sound = std::sqrt(medium.gamma() * (medium.base_pressure() + mean[last]) / mean[0]),
          .speed = std::max({std::sqrt(shared.max(squared_speed)), drive.speed, drive.velocity}),
          .acceleration = drive.acceleration,
          .gauge_pressure = bounds.magnitude(last),
          .density_range = density_range,
          .velocity_range =
              std::max({ranges.segment(1, reference.dim).maxCoeff(), drive.speed, drive.velocity}),
          .pressure_range = std::max(ranges[last], drive.pressure)};
}

Lengths lengths_of(const AleOperator& ale) {
  const Reference& reference = ale.grid().reference();
  Bounds box(3);
  for (int cell = 0; cell < ale.shared().own(); ++cell) {
    for (int side = 0; side < reference.sides(); ++side)
      box.add(ale.path().position(cell, reference.first_point(side)));
  }
  box.join_ranks(ale.shared());
  const double log_volume =
      ale.shared().mean_of(ale.path().volumes().colwise().sum().array().log());
  return {.cell = std::exp(log_volume / reference.dim), .domain = box.ranges().matrix().norm()};
}

}  // namespace curvale::flow
