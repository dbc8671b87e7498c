#include "motion/rigid_motion.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <utility>

namespace curvale {
namespace {

template <class Value>
void require_length(const Located<Value>& vector, std::size_t length, int dim) {
  if (std::cmp_equal(length, dim)) return;
  vector.reject(fmt::format("needs {} components for a {}D mesh, but has {}", dim, dim, length));
}

void require_finite_value(const Expression& expression, double t) {
  if (std::isfinite(expression(t))) return;
  expression.text().reject(
      fmt::format("\"{}\" is not finite at t = {:.9g}", expression.text().value, t));
}

void require_zero_at_start(const Expression& expression, double tolerance) {
  require_finite_value(expression, 0);
  if (std::abs(expression(0)) <= tolerance) return;
  expression.text().reject(fmt::format(
      "\"{}\" is {:.6g} at t = 0, but must be zero: motion is the total since the start",
      expression.text().value, expression(0)));
}

}  // namespace

template <int dim>
RigidMotion<dim>::RigidMotion(const MotionSpec& spec, double extent) {
  if (spec.rotation) set_rotation(*spec.rotation);
  if (!spec.translation) return;
  require_length(*spec.translation, spec.translation->value.size(), dim);
  for (const Located<std::string>& text : spec.translation->value) {
    require_zero_at_start(shift_.emplace_back(text), 1e-12 * extent);
  }
}

template <int dim>
void RigidMotion<dim>::set_rotation(const RotationSpec& rotation) {
  require_length(rotation.center, rotation.center.value.size(), dim);
  std::ranges::copy(rotation.center.value, center_.x.begin());
  const auto& axis = rotation.axis.value;
  if (dim == 2 && axis)
    rotation.axis.reject("a 2D rotation has no axis; positive is anticlockwise");
  if (dim == 3 && !axis) rotation.axis.reject("is missing; a 3D rotation needs one");
  if (axis) {
    require_length(rotation.axis, axis->size(), dim);
    std::ranges::copy(*axis, axis_.x.begin());
    const double length = std::hypot(axis_[0], axis_[1], axis_[2]);
    if (!std::isnormal(length)) rotation.axis.reject("must not be zero");
    axis_ = (1 / length) * axis_;
  }
  require_zero_at_start(degrees_.emplace(rotation.degrees), 1e-10);
}

template <int dim>
Pose<dim> RigidMotion<dim>::at(double t) const {
  Point<dim> shift;
  for (int k = 0; k < std::ssize(shift_); ++k) shift[k] = shift_[k](t);
  return {center_, axis_, degrees_ ? (*degrees_)(t)*std::numbers::pi / 180 : 0, shift};
}

template <int dim>
void RigidMotion<dim>::require_finite(double t) const {
  if (degrees_) require_finite_value(*degrees_, t);
  for (const Expression& component : shift_) require_finite_value(component, t);
}

template class RigidMotion<2>;
template class RigidMotion<3>;

}  // namespace curvale
