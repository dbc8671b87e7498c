#pragma once

#include <curvale/export.h>
#include <curvale/moving_mesh.h>
#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace curvale {

/// A rigid body that a fluid moves. The members follow the keys of a config's `free`. In 2D they
/// are per unit depth.
struct FreeBody {
  double mass = 0;
  std::array<bool, 3> directions = {true, true, true};  ///< The axes along which it can move.
  Vector3 spring = {};  ///< The stiffness along each axis, about the initial position.
  Vector3 damper = {};
  Vector3 gravity = {};  ///< The acceleration, which acts on the mass less the displaced fluid's.
  std::function<Vector3(double t)> force = {};  ///< An external force on the centre of mass.
  Vector3 velocity = {};                        ///< The velocity at t = 0.

  /// The axes about which it can rotate: none, one, or all three. In 2D only z counts.
  std::array<bool, 3> turns = {};
  /// The centre of mass at t = 0, by default `Immersion::center`.
  std::optional<Vector3> center = {};
  std::array<Vector3, 3> inertia = {};  ///< The inertia tensor about that centre, at t = 0.
  double torsion_spring = 0;            ///< The moment per radian. It needs a single axis.
  double torsion_damper = 0;
  Vector3 spin = {};  ///< The angular velocity at t = 0, in degrees per unit time.
};

/// The position and the velocity of a free body. `spin` is in degrees per unit time.
struct FreeMotion {
  RigidPose pose;
  Vector3 velocity;
  Vector3 spin;
};

/// The interface that free bodies need from a solver, in addition to `MeshObserver`. The solver
/// must store its whole state in fields and global values, since it is rolled back with the mesh.
class CURVALE_EXPORT FluidLoads {
 public:
  virtual ~FluidLoads() = default;

  /// A force and its moment about the origin, each times the weight of a quadrature point in time.
  struct Impulse {
    double time;
    Vector3 linear;
    Vector3 angular;
  };

  /// Returns the fluid's impulses on some boundary groups in the last stretch.
  virtual std::vector<Impulse> impulses(std::span<const int> tags) = 0;

  struct Immersion {
    double density;  ///< The density of the fluid.
    double volume;   ///< The enclosed volume: negative if the fluid is inside, zero for open walls.
    Vector3 center;  ///< The centroid of that volume, or of the walls if they are open.
    double radius;   ///< The radius of the ball about that centre that contains the walls.
  };

  /// Measures the body that some boundary groups form at present.
  virtual Immersion immersion(std::span<const int> tags) = 0;

  /// Returns the speed of sound if the solver has averaged sound out in the last stretch, so that
  /// the bodies need not follow it either.
  virtual std::optional<double> averaged_sound_speed() const { return std::nullopt; }
};

/// Advances a mesh, a solver and some free bodies together. The coupling is strong, so a body may
/// be lighter than the fluid that it displaces.
///
/// The bodies' state is among the global values of the mesh, so it is saved and restored with it.
class CURVALE_EXPORT FreeBodies {
 public:
  /// The tolerance bounds the error of a body's velocity in one coupling window, relative to the
  /// largest speed so far.
  explicit FreeBodies(double tolerance = 3e-4);

  /// Adds a body, and returns the `Motion::pose_at` for its walls. Bodies are numbered in the order
  /// of the calls.
  std::function<RigidPose(double t)> add(const FreeBody& body);

  /// Connects the bodies to a mesh and a solver. Call it once, after the last `add`. `walls` has,
  /// for each body, the tags of the boundary groups whose load it bears. The mesh and the solver
  /// must outlive this, and must not be moved from.
  /// @throws InputError for an invalid body, or a solver that is not a `FluidLoads`.
  void attach(MovingMesh& mesh, MeshObserver& solver, const std::vector<std::vector<int>>& walls);

  /// Replaces `MovingMesh::advance_to`, and has the same guarantees. The solver sees each interval
  /// of time several times. The report counts the operations of the accepted iterations, and the
  /// wall time of all.
  /// @throws SolutionError if the coupling does not converge, besides what the mesh throws.
  StepReport advance_to(double time);

  FreeMotion motion(int body) const;

 private:
  struct Impl;
  std::shared_ptr<Impl> impl_;
};

}  // namespace curvale
