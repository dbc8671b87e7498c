#include "solvers/flow/loads.h"

#include <curvale/solver.h>
#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>

#include <limits>

#include "solvers/flow/grid_path.h"
#include "solvers/flow/instants.h"

namespace curvale::flow {
namespace {

constexpr const char* sums_name = "flow: impulse and work";
constexpr const char* wrenches_name = "flow: force and moment";

}  // namespace

Loads::Loads(MovingMesh& mesh) : mesh_(mesh), dim_(mesh.dim()) {
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim != dim_ - 1) continue;
    tags_.push_back(group.tag);
    labels_.push_back(column_label(group, labels_));
  }
}

Eigen::Map<Eigen::MatrixXd> Loads::stored(const char* name, int rows) const {
  std::vector<double>& values = mesh_.global_values(name);
  // A checkpoint of format 2 lacks these values, and they cannot be recovered.
  values.resize(rows * labels_.size(), std::numeric_limits<double>::quiet_NaN());
  return {values.data(), rows, std::ssize(labels_)};
}

void Loads::start() { stored(sums_name, dim_ + 1).setZero(); }

void Loads::add(const Stretch& stretch, const Eigen::MatrixXd& loads, const Eigen::VectorXd& work) {
  auto sums = stored(sums_name, dim_ + 1);
  sums.row(dim_) += work.transpose();
  const Instants instants(stretch);
  last_stretch_.clear();
  for (int j = 0; j < Instants::count; ++j) {
    const Wrenches& weighted =
        last_stretch_.emplace_back(instants[j], loads.col(j).reshaped(7, std::ssize(tags_))).second;
    sums.topRows(dim_) += weighted.topRows(dim_);
    sums.row(dim_) += weighted.row(6);
  }
}

std::vector<FluidLoads::Impulse> Loads::impulses(std::span<const int> tags) const {
  std::vector<FluidLoads::Impulse> all;
  for (const auto& [time, weighted] : last_stretch_) {
    for (int group = 0; group < std::ssize(tags_); ++group) {
      if (std::ranges::count(tags, tags_[group]) > 0)
        all.push_back({time, to_vector3(weighted.col(group).head<3>()),
                       to_vector3(weighted.col(group).segment<3>(3))});
    }
  }
  return all;
}

void Loads::store_wrenches(const Wrenches& now) { stored(wrenches_name, 6) = now.topRows(6); }

Eigen::MatrixXd Loads::stored_wrenches() const { return stored(wrenches_name, 6); }

Loads::Columns Loads::columns(Eigen::MatrixXd now) const {
  if (now.cols() == 0) now.setZero(6, std::ssize(labels_));
  const auto so_far = stored(sums_name, dim_ + 1);
  Columns columns;
  for (int group = 0; group < std::ssize(labels_); ++group) {
    const auto put = [&](const std::string& name, double value) {
      columns.names.push_back(name + "_" + labels_[group]);
      columns.values.push_back(value);
    };
    const Eigen::Vector3d center =
        to_eigen(mesh_.rotation_center(tags_[group]).value_or(Vector3{}));
    now.col(group).segment<3>(3) -= center.cross(now.col(group).head<3>());
    for (int k = 0; k < dim_; ++k) put(fmt::format("force_{}", "xyz"[k]), now(k, group));
    for (int k = dim_ == 2 ? 2 : 0; k < 3; ++k)
      put(fmt::format("moment_{}", "xyz"[k]), now(3 + k, group));
    for (int k = 0; k < dim_; ++k) put(fmt::format("impulse_{}", "xyz"[k]), so_far(k, group));
    put("work", so_far(dim_, group));
  }
  return columns;
}

}  // namespace curvale::flow
