#include "solvers/coupling/rigid_body.h"

#include <fmt/format.h>
#include <Eigen/Cholesky>
#include <Eigen/Geometry>
#include <boost/math/quadrature/gauss.hpp>
#include <numbers>

namespace curvale {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

Eigen::Vector3d to_eigen(const Vector3& vector) { return {vector[0], vector[1], vector[2]}; }

Screw joined(const Eigen::Vector3d& along, const Eigen::Vector3d& about) {
  return (Screw() << along, about).finished();
}

/// Returns the first three Legendre polynomials. Over a window, x runs from -1 to 1.
Eigen::RowVector3d legendre(double x) { return {1, x, (3 * x * x - 1) / 2}; }

void require(bool condition, const char* expected) {
  if (!condition) throw InputError(std::string("FreeBody: ") + expected);
}

}  // namespace

RigidBody::RigidBody(const FreeBody& body, int dim, const FluidLoads::Immersion& immersion)
    : body_(body),
      center_(to_eigen(body.center.value_or(immersion.center))),
      springs_(joined(to_eigen(body.spring), Eigen::Vector3d::Constant(body.torsion_spring))),
      dampers_(joined(to_eigen(body.damper), Eigen::Vector3d::Constant(body.torsion_damper))),
      buoyancy_(-immersion.density * immersion.volume * to_eigen(body.gravity)),
      buoyancy_arm_(to_eigen(immersion.center) - center_),
      radius_(immersion.radius + buoyancy_arm_.norm()) {
  inertia_ << to_eigen(body.inertia[0]), to_eigen(body.inertia[1]), to_eigen(body.inertia[2]);
  for (int k = 0; k < dim; ++k) {
    if (body.directions[k]) freedoms_.push_back(k);
  }
  require(freedoms_.empty() ? body.mass >= 0 : body.mass > 0, "the mass must be positive");
  std::vector<int> axes;
  for (int k = dim == 2 ? 2 : 0; k < 3; ++k) {
    if (body.turns[k]) axes.push_back(k);
  }
  for (const int k : axes) freedoms_.push_back(3 + k);
  require(!freedoms_.empty(), "it must have a direction, or turn");
  require(axes.size() != 2, "it can turn about one axis or about all three");
  require(axes.size() == 1 || body.torsion_spring == 0, "a torsion spring needs a single axis");
  require((joined(center_, to_eigen(body.gravity)) + springs_ + dampers_ +
           joined(to_eigen(body.velocity), to_eigen(body.spin)))
                  .allFinite() &&
              std::isfinite(body.mass + inertia_.sum()),
          "all its numbers must be finite");
  require(springs_.cwiseMin(dampers_).minCoeff() >= 0, "a spring or a damper cannot be negative");
  constexpr double symmetry_tolerance = 1e-6;  // The user may have rounded the entries.
  const Eigen::MatrixXd turning = inertia_(axes, axes);
  require(axes.empty() || (turning.isApprox(turning.transpose(), symmetry_tolerance) &&
                           turning.llt().info() == Eigen::Success),
          "the inertia must be symmetric and positive definite");

  // A thin body displaces little, but its added mass is about that of the fluid within its extent.
  const double added =
      immersion.density * std::max(std::abs(immersion.volume), std::pow(immersion.radius, dim));
  const double gyration_radius = immersion.radius / 4;  // A guess, which Broyden's method corrects.
  estimated_inertias_ =
      joined(Eigen::Vector3d::Constant(body.mass + added),
             inertia_.diagonal().array() +
                 added * (buoyancy_arm_.squaredNorm() + std::pow(gyration_radius, 2)));
}

BodyPath RigidBody::first_path() const {
  BodyPath path;
  path.first.velocity(freedoms_) =
      joined(to_eigen(body_.velocity), one_degree * to_eigen(body_.spin))(freedoms_);
  return path;
}

RigidPose RigidBody::pose(const BodyPath::State& state) const {
  const Eigen::Vector3d rotation_vector = state.position.tail<3>();
  RigidPose now{.translation = to_vector3(state.position.head<3>()),
                .degrees = rotation_vector[2] / one_degree,
                .center = to_vector3(center_)};
  if (rotation_vector.head<2>().isZero(0)) return now;
  now.degrees = rotation_vector.norm() / one_degree;
  now.axis = to_vector3(rotation_vector.stableNormalized());
  return now;
}

double RigidBody::estimated_frequency() const {
  return std::sqrt(springs_(freedoms_).cwiseQuotient(estimated_inertias_(freedoms_)).maxCoeff());
}

std::vector<TimeInterval> RigidBody::force_pieces(TimeInterval interval, double tolerance) const {
  if (!body_.force) return {interval};
  const auto values = [&](double t) {
    const Vector3 force = body_.force(t);
    return std::vector(force.begin(), force.end());
  };
  return smooth_pieces({.values = values, .scales = {}}, interval, tolerance);
}

Screw RigidBody::momentum(const BodyPath::State& state) const {
  const Eigen::Matrix3d rotation = rotation_of(state.position.tail<3>());
  return joined(body_.mass * state.velocity.head<3>(),
                rotation * inertia_ * rotation.transpose() * state.velocity.tail<3>());
}

Screw RigidBody::load(double t, const BodyPath::State& state) const {
  const Eigen::Vector3d other = to_eigen(body_.force ? body_.force(t) : Vector3{});
  if (!other.allFinite())
    throw InputError(fmt::format("the force on a free body is not finite at t = {:.9g}", t));
  return joined(body_.mass * to_eigen(body_.gravity) + buoyancy_ + other,
                (rotation_of(state.position.tail<3>()) * buoyancy_arm_).cross(buoyancy_)) -
         springs_.cwiseProduct(state.position) - dampers_.cwiseProduct(state.velocity);
}

Eigen::Matrix<double, 6, 3> RigidBody::momentum_residual(
    const BodyPath& path, std::span<const FluidLoads::Impulse> of_fluid) const {
  const double half = path.duration / 2;
  // The change of the momentum is integrated by parts.
  Eigen::Matrix<double, 6, 3> sum = momentum(path.at(path.start + path.duration)) * legendre(1) -
                                    momentum(path.first) * legendre(-1);
  using Rule = boost::math::quadrature::gauss<double, 10>;
  for (std::size_t q = 0; q < Rule::abscissa().size(); ++q) {
    for (const double x : {-Rule::abscissa()[q], Rule::abscissa()[q]}) {
      const double t = path.start + half * (1 + x);
      const BodyPath::State state = path.at(t);
      sum -= Rule::weights()[q] * (momentum(state) * Eigen::RowVector3d(0, 1, 3 * x) +
                                   half * load(t, state) * legendre(x));
    }
  }
  for (const FluidLoads::Impulse& impulse : of_fluid) {
    const Eigen::Vector3d center = center_ + path.at(impulse.time).position.head<3>();
    const Eigen::Vector3d linear = to_eigen(impulse.linear);
    sum -= joined(linear, to_eigen(impulse.angular) - center.cross(linear)) *
           legendre((impulse.time - path.start) / half - 1);
  }
  return sum;
}

}  // namespace curvale
