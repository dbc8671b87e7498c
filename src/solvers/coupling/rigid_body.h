#pragma once

#include <curvale/events.h>
#include <curvale/free_bodies.h>

#include "solvers/coupling/body_path.h"

namespace curvale {

/// The equations of motion of one free body.
class RigidBody {
 public:
  /// @throws InputError if the body's parameters are invalid.
  RigidBody(const FreeBody& body, int dim, const FluidLoads::Immersion& immersion);

  /// Returns the components of a `Screw` that are free.
  const std::vector<int>& freedoms() const { return freedoms_; }

  /// Returns a path of zero duration with the state at t = 0.
  BodyPath first_path() const;
  RigidPose pose(const BodyPath::State& state) const;

  /// Returns the residual of the Newton-Euler equations over a window: the change of momentum less
  /// the impulse, tested with each of the first three Legendre polynomials.
  /// @throws InputError for a force that is not finite.
  Eigen::Matrix<double, 6, 3> momentum_residual(
      const BodyPath& path, std::span<const FluidLoads::Impulse> of_fluid) const;

  /// Returns the pieces of an interval in which the external force is smooth.
  std::vector<TimeInterval> force_pieces(TimeInterval interval, double tolerance) const;

  double radius() const { return radius_; }

  /// Returns how far the wall moves for a unit change of a degree of freedom.
  double lever_arm(int freedom) const { return freedom < 3 ? 1 : radius_; }

  /// Returns the mass or the moment of inertia, with an estimate of the added mass.
  double estimated_inertia(int freedom) const { return estimated_inertias_[freedom]; }

  /// Returns the highest natural angular frequency of the body on its springs.
  double estimated_frequency() const;

 private:
  Screw momentum(const BodyPath::State& state) const;
  Screw load(double t, const BodyPath::State& state) const;

  FreeBody body_;
  std::vector<int> freedoms_;
  Eigen::Vector3d center_;
  Eigen::Matrix3d inertia_;
  Screw springs_;
  Screw dampers_;
  Eigen::Vector3d buoyancy_;
  Eigen::Vector3d buoyancy_arm_;
  double radius_;
  Screw estimated_inertias_;
};

inline Vector3 to_vector3(const Eigen::Vector3d& vector) {
  return {vector[0], vector[1], vector[2]};
}

}  // namespace curvale
