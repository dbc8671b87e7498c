#include "app/commands/run_bodies.h"

#include <curvale/solver.h>
#include <fmt/format.h>
#include <algorithm>

#include "model/motion/selection.h"

namespace curvale {
namespace {

/// Follows the chain of a motion's parents, and returns the last.
std::size_t root_of(const Labels& labels, std::span<const MotionSpec> motions, int motion) {
  while (motions[motion].parent) motion = select_parent(labels, motions, motion);
  return motion;
}

/// Returns the ending of a body's columns, which is that of its loads unless it is given by number.
std::string label_of(const MovingMesh& mesh, const Labels& labels, const GroupName& name,
                     std::span<const std::string> other_bodies) {
  if (const int* tag = std::get_if<int>(&name)) return column_label({.tag = *tag}, other_bodies);
  const Group own = groups_named(labels, name).at(0);
  std::vector<std::string> earlier;
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim == own.dim && group.tag < own.tag)
      earlier.push_back(column_label(group, earlier));
  }
  const std::string label = column_label({.tag = own.tag, .name = own.name}, earlier);
  return column_label({.tag = own.tag, .name = label}, other_bodies);
}

}  // namespace

RunBodies::RunBodies(Config& config, int dim)
    : config_(config),
      dim_(dim),
      bodies_(3 * (config.flow ? config.flow->plain : FlowSettings()).tolerance) {
  for (const FreeSpec& spec : config.free_bodies)
    config.settings.motions[spec.motion].pose_at = bodies_.add(free_body_of(spec, dim));
}

void RunBodies::attach(MovingMesh& mesh, const Labels& labels, MeshObserver& solver) {
  if (empty()) return;
  const std::vector<MotionSpec>& motions = config_.settings.motions;
  std::vector<std::vector<int>> walls;
  for (const FreeSpec& spec : config_.free_bodies) {
    labels_.push_back(label_of(mesh, labels, motions[spec.motion].groups.value.front(), labels_));
    std::vector<int>& tags = walls.emplace_back();
    for (int motion = 0; motion < std::ssize(motions); ++motion) {
      if (!motions[motion].region && root_of(labels, motions, motion) == spec.motion)
        std::ranges::copy(select_own_tags(labels, dim_, motions[motion]), std::back_inserter(tags));
    }
  }
  try {
    bodies_.attach(mesh, solver, walls);
  } catch (const InputError& error) {
    const ConfigEntry& first = config_.free_bodies[0].table;
    throw InputError(
        (walls.size() == 1 ? first.place() : config_.file.string() + ": " + first.path) + ": " +
        error.what());
  }
}

std::vector<std::pair<std::string, double>> RunBodies::columns() const {
  std::vector<std::pair<std::string, double>> all;
  for (int body = 0; body < std::ssize(labels_); ++body) {
    const auto add = [&](const char* name, const Vector3& vector, double factor, int first,
                         int end) {
      for (int k = first; k < end; ++k)
        all.emplace_back(fmt::format("{}_{}_{}", name, "xyz"[k], labels_[body]),
                         factor * vector[k]);
    };
    const auto [pose, velocity, spin] = bodies_.motion(body);
    add("shift", pose.translation, 1, 0, dim_);
    add("degrees", pose.axis, pose.degrees, dim_ == 2 ? 2 : 0, 3);
    add("velocity", velocity, 1, 0, dim_);
    add("spin", spin, 1, dim_ == 2 ? 2 : 0, 3);
  }
  return all;
}

}  // namespace curvale
