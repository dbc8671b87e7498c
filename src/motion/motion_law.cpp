#include "motion/motion_law.h"

#include <fmt/format.h>

#include <numbers>

#include "core/vectors.h"
#include "motion/spline.h"

namespace curvale {
namespace {

constexpr double angle_tolerance = 1e-10;

void require_value(const Expression& expression, double t, double tolerance,
                   const Point<3>& place = {}, const std::string& where = "") {
  const double value = expression(t, place);
  const Located<std::string>& text = expression.text();
  if (!std::isfinite(value))
    text.reject(fmt::format("\"{}\" is not finite at t = {:.9g}{}", text.value, t, where));
  if (t != 0 || std::abs(value) <= tolerance) return;
  text.reject(fmt::format(
      "\"{}\" is {:.6g} at t = 0{}, but must be zero: motion is the total since the start",
      text.value, value, where));
}

}  // namespace

template <int dim>
Point<dim> Placement<dim>::displaced(const Point<dim>& start) const {
  return displacement ? start + resized<dim>(Point<3>{displacement(time, resized<3>(start).x)})
                      : start;
}

template <int dim>
Point<dim> Placement<dim>::inverse(const Point<dim>& point, double scale) const {
  const Point<dim> target = pose.inverse(point);
  Point<dim> start = target;
  for (int iteration = 0; iteration < 20 && displacement; ++iteration) {
    const Point<dim> image = displaced(start);
    if (!(norm(target - image) > 1e-13 * (scale + norm(target)))) break;
    std::array<Point<dim>, dim> columns;
    for (int k = 0; k < dim; ++k) {
      Point<dim> step;
      step[k] = 1e-7 * scale;
      columns[k] = (1 / step[k]) * (displaced(start + step) - image);
    }
    start += solve<dim>(columns, target - image);
  }
  return start;
}

template <int dim>
MotionLaw<dim>::MotionLaw(const MotionSpec& spec, double extent, double end_time)
    : tolerance_(1e-12 * extent),
      place_(spec.groups.place),
      displacement_(spec.displacement_at),
      pose_at_(spec.pose_at) {
  if (pose_at_) require_sound_pose(0);
  if (spec.displacement) {
    require_length(*spec.displacement, dim);
    for (const auto& text : spec.displacement->value)
      components_.emplace_back(text, Expression::Variables::space_and_time);
    displacement_ = [components = components_](double t, const Vector3& start) {
      Vector3 shift{};
      for (int k = 0; k < dim; ++k) shift[k] = components[k](t, {start});
      return shift;
    };
  }
  if (spec.rotation) set_rotation(*spec.rotation);
  if (spec.translation) {
    require_length(*spec.translation, dim);
    for (int k = 0; k < dim; ++k) {
      shift_[k] = formulas_.emplace_back(spec.translation->value[k]);
      require_value(formulas_.back(), 0, tolerance_);
    }
  }
  if (spec.table) set_table(spec, end_time);
  if (spec.rotation && !degrees_) {
    throw InputError(
        spec.rotation->place +
        ".degrees: is missing; it must be an expression in t, unless a table has the angle");
  }
}

template <int dim>
void MotionLaw<dim>::set_rotation(const RotationSpec& rotation) {
  center_ = to_point<dim>(rotation.center);
  if (dim == 2 && rotation.axis)
    rotation.axis->reject("a 2D rotation has no axis; positive is anticlockwise");
  if (dim == 3 && !rotation.axis)
    throw InputError(rotation.place + ".axis: is missing; a 3D rotation needs one");
  if (rotation.axis) axis_ = to_direction<3>(*rotation.axis);
  if (!rotation.degrees) return;
  degrees_ = formulas_.emplace_back(*rotation.degrees);
  require_value(formulas_.back(), 0, angle_tolerance);
}

template <int dim>
void MotionLaw<dim>::set_table(const MotionSpec& spec, double end_time) {
  const MotionTable& table = spec.table->value;
  if (table.times.front() > 0 || table.times.back() < end_time * (1 - 1e-12)) {
    spec.table->reject(fmt::format("its times run from {} to {}, but must cover 0 to {}",
                                   table.times.front(), table.times.back(), end_time));
  }
  knots_ = table.times;
  const auto take = [&](const std::vector<double>& column, const char* name, double tolerance,
                        auto& law) {
    if (column.empty()) return;
    if (law)
      spec.table->reject(fmt::format("it has the column {}, which an expression gives too", name));
    law = make_spline(table.times, column);
    if (std::abs(law(0)) <= tolerance) return;
    spec.table->reject(fmt::format(
        "its column {} is {:.6g} at t = 0, but must be zero: motion is the total since the start",
        name, law(0)));
  };
  const auto nonzero = [](const std::vector<double>& column) {
    return std::ranges::any_of(column, [](double v) { return v != 0; });
  };
  for (int k = 0; k < dim; ++k)
    take(table.shifts[k], std::array{"x", "y", "z"}[k], tolerance_, shift_[k]);
  take(table.degrees, "degrees", angle_tolerance, degrees_);
  if (dim == 2 && nonzero(table.shifts[2]))
    spec.table->reject("it moves along z, but the mesh is 2D");
  if (!spec.rotation && nonzero(table.degrees)) {
    spec.table->reject(
        fmt::format("it has an angle, so it needs rotation = {{ center = [...]{} }} beside it",
                    dim == 3 ? ", axis = [...]" : ""));
  }
}

template <int dim>
Placement<dim> MotionLaw<dim>::at(double t) const {
  if (pose_at_) {
    const RigidPose pose = pose_at_(t);
    return {{resized<dim>(Point<3>{pose.center}), dim == 2 ? axis_ : unit(Point<3>{pose.axis}),
             pose.degrees * std::numbers::pi / 180, resized<dim>(Point<3>{pose.translation})},
            displacement_,
            t};
  }
  Point<dim> shift;
  for (int k = 0; k < dim; ++k) shift[k] = shift_[k] ? shift_[k](t) : 0;
  const double degrees = degrees_ ? degrees_(t) : 0;
  return {{center_, axis_, degrees * std::numbers::pi / 180, shift}, displacement_, t};
}

template <int dim>
void MotionLaw<dim>::require_sound_pose(double t) const {
  const RigidPose pose = pose_at_(t);
  const double shift = norm(resized<dim>(Point<3>{pose.translation}));
  const double axis = dim == 2 || pose.degrees == 0 ? 1 : norm(Point<3>{pose.axis});
  if (!std::isfinite(shift + pose.degrees + norm(resized<dim>(Point<3>{pose.center}))) ||
      !std::isnormal(axis))
    throw InputError(fmt::format(
        "{}.pose_at: at t = {:.9g} the pose is not finite, or its axis is zero", place_, t));
  if (t == 0 && (shift > tolerance_ || std::abs(pose.degrees) > angle_tolerance))
    throw InputError(place_ +
                     ".pose_at: must give no motion at t = 0: motion is the total since the start");
}

template <int dim>
void MotionLaw<dim>::require_finite(double t) const {
  if (pose_at_) require_sound_pose(t);
  for (const Expression& formula : formulas_) {
    if (t > 0) require_value(formula, t, 0);
  }
}

template <int dim>
void MotionLaw<dim>::require_sound(double t, const Point<dim>& start) const {
  if (displacement_ && components_.empty()) {
    const double shift = norm(resized<dim>(Point<3>{displacement_(t, resized<3>(start).x)}));
    if (std::isfinite(shift) && (t != 0 || shift <= tolerance_)) return;
    throw InputError(
        fmt::format("{}.displacement_at: must be finite, and zero at t = 0, but has length {:.6g} "
                    "at t = {:.9g} for the node at ({:.6g})",
                    place_, shift, t, fmt::join(start.x, ", ")));
  }
  for (const Expression& component : components_) {
    const double value = component(t, resized<3>(start));
    if (std::isfinite(value) && (t != 0 || std::abs(value) <= tolerance_)) continue;
    require_value(component, t, tolerance_, resized<3>(start),
                  fmt::format(" for the node at ({:.6g})", fmt::join(start.x, ", ")));
  }
}

template struct Placement<2>;
template struct Placement<3>;
template class MotionLaw<2>;
template class MotionLaw<3>;

}  // namespace curvale
