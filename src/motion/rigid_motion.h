#pragma once

#include <optional>
#include <vector>

#include "core/point.h"
#include "motion/expression.h"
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

/// A pose as a function of time: the total motion since t = 0.
template <int dim>
class RigidMotion {
 public:
  /// `extent` is the size of the mesh, against which a shift at t = 0 counts as zero.
  /// @throws InputError for a bad expression or axis, a vector of the wrong length, or a motion
  /// that is not zero at t = 0.
  RigidMotion(const MotionSpec& spec, double extent);

  Pose<dim> at(double t) const;

  /// @throws InputError if an expression is not finite at that time.
  void require_finite(double t) const;

 private:
  void set_rotation(const RotationSpec& rotation);

  Point<dim> center_;
  Point<3> axis_{{0, 0, 1}};
  std::optional<Expression> degrees_;
  std::vector<Expression> shift_;
};

}  // namespace curvale
