#pragma once

#include <functional>
#include <vector>

#include "core/expression.h"
#include "core/point.h"
#include "motion/motion_spec.h"

namespace curvale {

/// A rotation about an axis through a centre, then a shift.
template <int dim>
class Pose {
 public:
  Pose(const Point<dim>& center, const Point<3>& unit_axis, double radians, const Point<dim>& shift)
      : center_(center),
        axis_(unit_axis),
        sine_(std::sin(radians)),
        versine_(2 * power<2>(std::sin(radians / 2))),
        shift_(shift) {}

  Point<dim> operator()(const Point<dim>& point) const {
    return point + turn(point - center_, sine_) + shift_;
  }

  Point<dim> inverse(const Point<dim>& point) const {
    return point - shift_ + turn(point - shift_ - center_, -sine_);
  }

  /// Where the centre has gone.
  Point<dim> center() const { return center_ + shift_; }

  /// Of a vector.
  Point<dim> turned(const Point<dim>& arm) const { return arm + turn(arm, sine_); }
  Point<dim> turned_back(const Point<dim>& arm) const { return arm + turn(arm, -sine_); }

 private:
  /// Rodrigues' formula as a displacement, which is exactly zero at angle zero.
  Point<dim> turn(const Point<dim>& arm, double sine) const {
    const Point<3> across = cross(axis_, resized<3>(arm));
    return resized<dim>(sine * across + versine_ * cross(axis_, across));
  }

  Point<dim> center_;
  Point<3> axis_;
  double sine_;
  double versine_;
  Point<dim> shift_;
};

/// The shift that takes each point from one pose to another. It is linear in the point.
template <int dim>
class PoseChange {
 public:
  /// `near` is any place near the points that will be asked for.
  PoseChange(const Pose<dim>& before, const Pose<dim>& after, const Point<dim>& near)
      : origin_(near), shift_(after(before.inverse(near)) - near) {
    for (int k = 0; k < dim; ++k) {
      Point<dim> axis;
      axis[k] = 1;
      slopes_[k] = after.turned(before.turned_back(axis)) - axis;
    }
  }

  Point<dim> operator()(const Point<dim>& point) const {
    Point<dim> sum = shift_;
    for (int k = 0; k < dim; ++k) sum += (point[k] - origin_[k]) * slopes_[k];
    return sum;
  }

 private:
  Point<dim> origin_;
  Point<dim> shift_;
  std::array<Point<dim>, dim> slopes_;
};

/// The shift of a point of the input at a time.
using Displacement = std::function<Vector3(double, const Vector3&)>;

/// Where a motion has put the input at one time: a displacement, then a pose.
template <int dim>
struct Placement {
  Pose<dim> pose;
  Displacement displacement;  ///< Null for a rigid motion.
  double time;

  Point<dim> operator()(const Point<dim>& start) const { return pose(displaced(start)); }
  Point<dim> displaced(const Point<dim>& start) const;

  /// With a displacement this is found by Newton's method, for points near the body.
  Point<dim> inverse(const Point<dim>& point, double scale) const;
};

/// The total motion since t = 0, as a function of time.
template <int dim>
class MotionLaw {
 public:
  /// `extent` is the size of the mesh, against which a shift at t = 0 counts as zero.
  /// @throws InputError for a bad expression, axis or table, a vector of the wrong length, or a
  /// rotation or translation that is not zero at t = 0.
  MotionLaw(const MotionSpec& spec, double extent, double end_time);

  bool rigid() const { return !displacement_; }
  Placement<dim> at(double t) const;

  /// Whether it has a centre of rotation.
  bool turns() const { return pose_at_ || degrees_; }

  bool has_callback() const { return pose_at_ || (displacement_ && components_.empty()); }

  /// The times of a table's rows, at which the acceleration may jump.
  const std::vector<double>& knots() const { return knots_; }

  /// @throws InputError if the pose is not finite at that time.
  void require_finite(double t) const;

  /// @throws InputError if the displacement of a node is not finite, or is not zero at t = 0.
  void require_sound(double t, const Point<dim>& start) const;

 private:
  void set_rotation(const RotationSpec& rotation);
  void require_sound_pose(double t) const;
  void set_table(const MotionSpec& spec, double end_time);

  double tolerance_;
  Point<dim> center_;
  Point<3> axis_{{0, 0, 1}};
  std::string place_;
  Displacement displacement_;
  std::vector<Expression> components_;  ///< Of the displacement, unless a callback gives it.
  std::function<RigidPose(double)> pose_at_;
  std::vector<Expression> formulas_;  ///< Of the pose.
  std::function<double(double)> degrees_;
  std::array<std::function<double(double)>, dim> shift_;
  std::vector<double> knots_;
};

}  // namespace curvale
