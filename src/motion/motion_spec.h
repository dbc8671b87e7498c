#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/located.h"
#include "geometry/shape.h"

namespace curvale {

using Formulas = Located<std::vector<Located<std::string>>>;

struct RotationSpec {
  Located<std::vector<double>> center;
  std::optional<Located<std::vector<double>>> axis = {};
  std::optional<Located<std::string>> degrees = {};  ///< Unless a table gives the angle.
  std::string place;
};

/// A measured rigid motion: each column has a value for each time, or is empty.
struct MotionTable {
  std::vector<double> times;  ///< Rising, and at least two.
  std::array<std::vector<double>, 3> shifts;
  std::vector<double> degrees;
};

/// One boundary or region as the user gave it, not yet checked against a mesh.
struct MotionSpec {
  Located<std::vector<GroupName>> groups;
  bool region = false;
  std::optional<Formulas> displacement;
  std::optional<RotationSpec> rotation;
  std::optional<Formulas> translation;
  std::optional<Located<MotionTable>> table;
  std::function<Vector3(double, const Vector3&)> displacement_at;
  std::function<RigidPose(double)> pose_at;
  std::optional<ShapeSpec> shape;
  Located<bool> slide;
  double rigid_layer = 0;

  bool moves() const {
    return displacement || rotation || translation || table || displacement_at || pose_at;
  }
};

}  // namespace curvale
