#include "motion/body.h"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "mesh/queries.h"

namespace curvale {
namespace {

bool is_named(const Group& group, const GroupName& name) {
  if (const int* number = std::get_if<int>(&name)) return group.tag == *number;
  return !group.name.empty() && group.name == std::get<std::string>(name);
}

/// The tags of the boundary groups that a list names.
std::vector<int> resolve(const Labels& labels, int dim,
                         const Located<std::vector<GroupName>>& names) {
  std::vector<int> tags;
  std::vector<std::string> known;
  for (const Group& group : labels.groups) {
    if (group.dim == dim - 1) known.push_back(group.label());
  }
  for (const GroupName& name : names.value) {
    const std::size_t before = tags.size();
    const Group* other = nullptr;
    for (const Group& group : labels.groups) {
      if (!is_named(group, name)) continue;
      if (group.dim == dim - 1) tags.push_back(group.tag);
      other = &group;
    }
    if (tags.size() > before) continue;
    const bool numbered = std::holds_alternative<int>(name);
    const std::string label =
        numbered ? std::to_string(std::get<int>(name)) : '"' + std::get<std::string>(name) + '"';
    const std::string cause =
        other != nullptr
            ? fmt::format("group {} has dimension {}, so it is not a boundary", label, other->dim)
            : fmt::format("unknown group {}", label);
    if (known.empty()) names.reject(cause + "; the mesh has no boundary groups");
    const std::string hint = numbered || other != nullptr
                                 ? ""
                                 : fmt::format(" (did you mean {}?)", nearest_name(label, known));
    names.reject(
        fmt::format("{}{}; the boundary groups are {}", cause, hint, fmt::join(known, ", ")));
  }
  return tags;
}

template <int dim>
class Binder {
 public:
  Binder(const Mesh<dim>& mesh, std::span<const MotionSpec> specs, std::span<const double> times)
      : mesh_(mesh), specs_(specs), owners_(mesh.node_capacity(), still), extent_(extent(mesh)) {
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (i > 0) times_.push_back((times[i - 1] + times[i]) / 2);
      times_.push_back(times[i]);
    }
  }

  std::vector<Body<dim>> bind() && {
    for (const MotionSpec& spec : specs_) add_body(spec);
    for (const Feature& feature : mesh_.features()) {
      if (moved_.contains(Face(feature.vertices))) continue;
      for (const NodeId node : mesh_.nodes_on(feature.vertices)) {
        if (owners_[node] != still) require_agreement(node, still, &feature);
      }
    }
    return std::move(bodies_);
  }

 private:
  static constexpr int still = -1;

  void add_body(const MotionSpec& spec) {
    const std::vector<int> tags = resolve(mesh_.labels(), dim, spec.groups);
    const int number = static_cast<int>(bodies_.size());
    Body<dim>& body = bodies_.emplace_back(Body<dim>{{spec, extent_}, {}, {}});
    std::vector<Pose<dim>>& poses = poses_.emplace_back();
    for (const double t : times_) {
      body.motion.require_finite(t);
      poses.push_back(body.motion.at(t));
    }

    std::vector<NodeId> nodes;
    for (const Feature& feature : mesh_.features()) {
      if (feature.entity == no_entity || feature.vertices.size() != dim) continue;
      const std::vector<int>& groups = mesh_.labels().entities[feature.entity].groups;
      if (std::ranges::find_first_of(groups, tags) == groups.end()) continue;
      for_each_face(feature.vertices, 1, dim, [&](const Face& face) { moved_.insert(face); });
      for (const NodeId node : mesh_.nodes_on(feature.vertices)) nodes.push_back(node);
    }
    if (nodes.empty()) spec.groups.reject("the mesh has no elements in this group");
    sort_unique(nodes);
    for (const NodeId node : nodes) {
      if (owners_[node] != still) {
        require_agreement(node, number, nullptr);
        continue;
      }
      owners_[node] = number;
      body.nodes.push_back(node);
      body.starts.push_back(mesh_.point(node));
    }
  }

  /// The node's owner must put it where `rival` does: another body, or a feature that stays still.
  void require_agreement(NodeId node, int rival, const Feature* feature) const {
    const Point<dim>& start = mesh_.point(node);
    const int owner = owners_[node];
    for (std::size_t i = 0; i < times_.size(); ++i) {
      const Point<dim> wanted = rival == still ? start : poses_[rival][i](start);
      if (norm(poses_[owner][i](start) - wanted) <= 1e-9 * extent_) continue;
      specs_[owner].groups.reject(fmt::format(
          "this motion disagrees at t = {:.6g} on the node at ({:.6g}), which it shares with {}",
          times_[i], fmt::join(start.x, ", "),
          feature == nullptr ? "the motion at " + specs_[rival].groups.place
                             : name_of(*feature) + ", which is not listed and so stays still"));
    }
  }

  std::string name_of(const Feature& feature) const {
    if (feature.entity != no_entity) {
      const Entity& entity = mesh_.labels().entities[feature.entity];
      for (const Group& group : mesh_.labels().groups) {
        if (group.dim == entity.dim && contains(entity.groups, group.tag)) {
          return "group " + group.label();
        }
      }
    }
    return "a boundary or interface in no group";
  }

  const Mesh<dim>& mesh_;
  std::span<const MotionSpec> specs_;
  std::vector<double> times_;
  std::vector<Body<dim>> bodies_;
  std::vector<std::vector<Pose<dim>>> poses_;  ///< Of each body at each time.
  IdVector<NodeId, int> owners_;
  std::unordered_set<Face, FaceHash> moved_;
  double extent_;
};

}  // namespace

template <int dim>
std::vector<Body<dim>> bind_bodies(const Mesh<dim>& mesh, std::span<const MotionSpec> specs,
                                   std::span<const double> times) {
  return Binder<dim>(mesh, specs, times).bind();
}

template std::vector<Body<2>> bind_bodies(const Mesh<2>&, std::span<const MotionSpec>,
                                          std::span<const double>);
template std::vector<Body<3>> bind_bodies(const Mesh<3>&, std::span<const MotionSpec>,
                                          std::span<const double>);

}  // namespace curvale
