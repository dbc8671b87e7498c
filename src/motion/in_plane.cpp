#include "motion/in_plane.h"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "core/expression.h"
#include "core/vectors.h"

namespace curvale {
namespace {

using Vector = Located<std::vector<double>>;
constexpr const char* leaves_plane = "it leaves the plane of the mesh";

/// The sum of some formulas, each times a number.
std::string combined(const Point<3>& factors, const std::array<std::string, 3>& terms) {
  std::vector<std::string> parts;
  for (int k = 0; k < 3; ++k) {
    if (factors[k] != 0)
      parts.push_back(factors[k] == 1 ? terms[k] : fmt::format("({})*({})", factors[k], terms[k]));
  }
  return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, ")+("));
}

/// With each coordinate of space written in those of the plane, halfway across the slab.
std::string substituted(const std::string& text, const Slab& slab) {
  const auto is_in_word = [&](std::size_t at) {
    return at < text.size() &&
           (std::isalnum(static_cast<unsigned char>(text[at])) != 0 || text[at] == '_');
  };
  const std::array<std::string, 3> own{"x", "y",
                                       fmt::format("{}", (slab.heights[0] + slab.heights[1]) / 2)};
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::size_t k = std::string_view("xyzXYZ").find(text[at]);
    if (k == std::string_view::npos || is_in_word(at - 1) || is_in_word(at + 1)) {
      result += text[at];
      continue;
    }
    const auto& axes = slab.plane.axes;
    const int axis = static_cast<int>(k % 3);
    const std::string term = combined({{axes[0][axis], axes[1][axis], axes[2][axis]}}, own);
    result += term.size() == 1 ? term : '(' + term + ')';
  }
  return result;
}

/// `value` gives a vector in the plane's coordinates, at a time and a place of space.
void require_planar(const std::function<Point<3>(double, const Point<3>&)>& value, const Slab& slab,
                    const std::string& place) {
  const double tolerance = 1e-7 * slab.extent;
  for (const double t : slab.times) {
    for (const Point<2>& sample : slab.samples) {
      const auto at = [&](double share) {
        return value(
            t, slab.plane.to_space(
                   {{sample[0], sample[1], std::lerp(slab.heights[0], slab.heights[1], share)}}));
      };
      const Point<3> back = at(0);
      if (std::abs(back[2]) > tolerance) throw InputError(place + ": " + leaves_plane);
      if (norm(at(1) - back) > tolerance || norm(at(0.37) - back) > tolerance)
        throw InputError(place + ": it differs from the front of the mesh to its back");
    }
  }
}

Formulas formulas_in_plane(Formulas given, const Slab& slab, Expression::Variables variables) {
  require_length(given, 3);
  std::vector<Expression> components;
  components.reserve(3);
  for (const Located<std::string>& text : given.value) components.emplace_back(text, variables);
  require_planar(
      [&](double t, const Point<3>& at) {
        return slab.plane.from_space(
            {{components[0](t, at), components[1](t, at), components[2](t, at)}});
      },
      slab, given.place);
  const std::array terms{given.value[0].value, given.value[1].value, given.value[2].value};
  given.value.pop_back();
  for (int k = 0; k < 2; ++k)
    given.value[k].value = substituted(combined(slab.plane.axes[k], terms), slab);
  return given;
}

Vector vector_in_plane(const Vector& given, const Plane& plane) {
  const Point<3> own = plane.from_space(to_point<3>(given));
  return {{own[0], own[1]}, given.place};
}

/// 1 or -1 for an axis along the plane's normal.
double sense_of(const Vector& axis, const Plane& plane) {
  const Point<3> own = plane.from_space(to_direction<3>(axis));
  if (std::hypot(own[0], own[1]) > 1e-7) axis.reject(leaves_plane);
  return own[2] > 0 ? 1 : -1;
}

std::vector<double> combined(const Point<3>& factors,
                             const std::array<std::vector<double>, 3>& columns) {
  std::vector<double> sum;
  for (int k = 0; k < 3; ++k) {
    if (factors[k] != 0) sum.resize(std::max(sum.size(), columns[k].size()));
    for (std::size_t row = 0; row < columns[k].size() && factors[k] != 0; ++row)
      sum[row] += factors[k] * columns[k][row];
  }
  return sum;
}

void take_table_into(Located<MotionTable>& given, const Slab& slab) {
  MotionTable& table = given.value;
  const auto& axes = slab.plane.axes;
  const auto exceeds = [](const std::vector<double>& column, double bound) {
    return std::ranges::any_of(column, [&](double value) { return std::abs(value) > bound; });
  };
  if (exceeds(combined(axes[2], table.shifts), 1e-7 * slab.extent)) given.reject(leaves_plane);
  for (int k = 0; k < 3; ++k) {
    if (std::abs(axes[2][k]) != 1 && exceeds(table.turns[k], 0)) given.reject(leaves_plane);
  }
  table.shifts = {combined(axes[0], table.shifts), combined(axes[1], table.shifts), {}};
  table.turns = {std::vector<double>(), {}, combined(axes[2], table.turns)};
}

void take_rotation_into(RotationSpec& rotation, MotionSpec& spec, const Plane& plane) {
  rotation.center = vector_in_plane(rotation.center, plane);
  if (!rotation.axis && rotation.degrees)
    throw InputError(rotation.place + ".axis: is missing; a 3D rotation needs one");
  const double sense = rotation.axis ? sense_of(*rotation.axis, plane) : 1;
  rotation.axis.reset();
  if (sense > 0) return;
  if (rotation.degrees) rotation.degrees->value = "-(" + rotation.degrees->value + ")";
  if (rotation.degrees || !spec.table) return;
  for (double& angle : spec.table->value.degrees) angle = -angle;
}

void take_shape_into(ShapeSpec& shape, const Plane& plane) {
  shape.center = vector_in_plane(shape.center, plane);
  if (!shape.direction) shape.type.reject("a sphere is not the same all across the mesh");
  if (shape.type.value == ShapeType::cylinder) {
    sense_of(*shape.direction, plane);
    shape.type.value = ShapeType::sphere;
    return shape.direction.reset();
  }
  if (std::abs(dot(to_direction<3>(*shape.direction), plane.axes[2])) > 1e-7)
    shape.direction->reject(leaves_plane);
  shape.direction = vector_in_plane(*shape.direction, plane);
}

void take_measured_into(Located<MeasuredDisplacement>& given, Slab slab) {
  MeasuredDisplacement& measured = given.value;
  slab.extent *= 1000;  // A solid solver's numbers are not exact enough for the usual tolerance.
  // A series that is itself flat stands for the whole thickness, wherever along it it lies.
  const auto [lowest, highest] = measured.span_along(slab.plane.axes[2].x);
  if (highest - lowest < 1e-9 * slab.extent) slab.heights = {lowest, lowest};
  require_planar(
      [&](double t, const Point<3>& at) {
        return measured.excessive_gap(at.x) > 0 ? Point<3>()
                                                : slab.plane.from_space({measured.at(t, at.x)});
      },
      slab, given.place);
  const auto in_space = [plane = slab.plane,
                         height = (slab.heights[0] + slab.heights[1]) / 2](const Vector3& own) {
    return plane.to_space({{own[0], own[1], height}}).x;
  };
  measured.at = [in_space, at = measured.at, plane = slab.plane](double t, const Vector3& start) {
    return plane.from_space({at(t, in_space(start))}).x;
  };
  measured.excessive_gap = [in_space, gap = measured.excessive_gap](const Vector3& start) {
    return gap(in_space(start));
  };
}

bool has_plane_vectors(const MotionSpec& spec) {
  const auto has_two = [](const auto& vector) { return vector.value.size() == 2; };
  return (spec.displacement && has_two(*spec.displacement)) ||
         (spec.translation && has_two(*spec.translation)) ||
         (!spec.rotations.empty() && has_two(spec.rotations[0].center)) ||
         (spec.shape && has_two(spec.shape->center));
}

}  // namespace

MotionSpec in_plane(MotionSpec spec, const Slab& slab) {
  if (spec.measured) take_measured_into(*spec.measured, slab);
  if (has_plane_vectors(spec) || !slab.takes_space_vectors) return spec;
  if (spec.displacement)
    spec.displacement =
        formulas_in_plane(*spec.displacement, slab, Expression::Variables::space_and_time);
  if (spec.translation)
    spec.translation = formulas_in_plane(*spec.translation, slab, Expression::Variables::time);
  if (spec.table) take_table_into(*spec.table, slab);
  for (RotationSpec& rotation : spec.rotations) take_rotation_into(rotation, spec, slab.plane);
  if (spec.shape) take_shape_into(*spec.shape, slab.plane);
  return spec;
}

Located<std::string> in_plane(const Located<std::string>& formula, const Slab& slab) {
  const Expression value(formula, Expression::Variables::space_and_time);
  require_planar(
      [&](double t, const Point<3>& at) {
        return Point<3>{{value(t, at), 0, 0}};
      },
      slab, formula.place);
  return {substituted(formula.value, slab), formula.place};
}

}  // namespace curvale
