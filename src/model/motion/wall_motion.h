#pragma once

#include <curvale/vector3.h>

#include <functional>
#include <vector>

#include "mesh/topology/box.h"
#include "model/geometry/moved_surface.h"
#include "model/motion/pose.h"
#include "model/motion/tuning.h"

namespace curvale {

/// Returns the times between two at which a formula is examined for events, in rising order. There
/// is more than one in each thousandth of the run, whose end is taken to be no earlier than `to`.
std::vector<double> formula_probe_times(double from, double to, double run_end);

/// The displacement of a point of the input at a time.
using Displacement = std::function<Vector3(double, const Vector3&)>;

/// The map from the input to its position at one time: a displacement, and then a pose.
template <int dim>
struct Placement {
  Pose<dim> pose;
  Displacement displacement;  ///< It is null for a rigid motion.
  double time;

  Point<dim> operator()(const Point<dim>& start) const { return pose(displaced(start)); }
  Point<dim> displaced(const Point<dim>& start) const;

  MovedFrame<dim> frame() const {
    return {*this, [own = pose](const Point<dim>& point) { return own.inverse(point); }};
  }
};

/// The properties of a motion that step control must know before it evaluates it.
struct MotionTraits {
  bool deforms = false;       ///< It has a displacement, so it is not rigid.
  bool turns = false;         ///< It has a centre of rotation.
  bool has_callback = false;  ///< A program supplies it, and only for the times of an advance.
  bool has_formula = false;   ///< A formula can hide an event at any time.
  /// The times of the rows of a table or the files of a series, in rising order. The acceleration
  /// may jump at each.
  std::vector<double> knots = {};
  double end_time = 0;  ///< The end of the run, or zero if that is not known.

  /// Includes the traits of a motion that is composed with this one.
  void add(const MotionTraits& other);
};

/// The total motion of a wall since t = 0, as a function of time.
template <int dim>
class WallMotion {
 public:
  virtual ~WallMotion() = default;

  virtual Placement<dim> at(double t) const = 0;

  /// Appends the translations and the angles of the pose, all as lengths: an angle is multiplied by
  /// the radius at which it turns the far side of the box.
  virtual void add_pose_parameters(double /*t*/, const Box<dim>& /*box*/,
                                   std::vector<double>& /*parameters*/) const {}

  /// @throws InputError if the pose is not finite at that time.
  virtual void check_pose(double /*t*/) const {}

  /// @throws InputError if the displacement of a node is not finite, or is not zero at t = 0.
  virtual void check_displacement(double /*t*/, const Point<dim>& /*start*/) const {}

  const MotionTraits& traits() const { return traits_; }
  bool is_rigid() const { return !traits_.deforms; }

  /// Returns the times between these two that a step may not pass over unseen, in rising order:
  /// the knots, and the `formula_probe_times` if it has a formula.
  std::vector<double> probe_times(double from, double to) const;

 protected:
  MotionTraits traits_;
};

}  // namespace curvale
