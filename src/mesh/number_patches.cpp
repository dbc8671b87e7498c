#include "mesh/number_patches.h"

#include <algorithm>
#include <limits>
#include <map>

#include "mesh/box.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

template <int dim>
bool is_bare_boundary(const Mesh<dim>& mesh, const Feature& feature) {
  return on_boundary(mesh, Face(feature.vertices)) &&
         (feature.entity == no_entity || mesh.labels().entities[feature.entity].groups.empty());
}

/// Lists of features that are connected through their vertices.
template <int dim>
std::vector<std::vector<int>> find_patches(const Mesh<dim>& mesh) {
  std::map<NodeId, std::vector<int>> unvisited;
  for (int f = 0; f < std::ssize(mesh.features()); ++f) {
    if (!is_bare_boundary(mesh, mesh.features()[f])) continue;
    for (const NodeId vertex : mesh.features()[f].vertices) unvisited[vertex].push_back(f);
  }
  std::vector<std::vector<int>> patches;
  std::vector<bool> taken(mesh.features().size());
  while (!unvisited.empty()) {
    std::vector<int>& patch = patches.emplace_back();
    for (std::vector<NodeId> front{unvisited.begin()->first}; !front.empty();) {
      const auto entry = unvisited.extract(front.back());
      front.pop_back();
      for (const int f : entry ? entry.mapped() : std::vector<int>()) {
        if (taken[f]) continue;
        taken[f] = true;
        patch.push_back(f);
        front.insert(front.end(), mesh.features()[f].vertices.begin(),
                     mesh.features()[f].vertices.end());
      }
    }
  }
  return patches;
}

}  // namespace

template <int dim>
void number_patches(Mesh<dim>& mesh) {
  std::multimap<float, std::vector<int>, std::greater<>> by_width;
  for (std::vector<int>& patch : find_patches(mesh)) {
    Box<dim> box;
    for (const int f : patch) {
      for (const NodeId vertex : mesh.features()[f].vertices) box.add(mesh.point(vertex));
    }
    by_width.emplace(static_cast<float>(norm(box.high - box.low)), std::move(patch));
  }
  Labels& labels = mesh.labels();
  int tag = 0;
  for (const Group& group : labels.groups)
    tag = std::max(tag, group.dim == dim - 1 ? group.tag : 0);
  for (const auto& [width, patch] : by_width) {
    if (tag == std::numeric_limits<int>::max()) break;
    labels.groups.push_back({dim - 1, ++tag, "", true});
    std::map<int, int> stand_ins;
    for (const int f : patch) {
      const int entity = mesh.features()[f].entity;
      const auto [place, fresh] =
          stand_ins.try_emplace(entity, static_cast<int>(labels.entities.size()));
      if (fresh) labels.entities.push_back({dim - 1, 0, {tag}, entity});
      mesh.set_entity(f, place->second);
    }
  }
}

template void number_patches(Mesh<2>&);
template void number_patches(Mesh<3>&);

}  // namespace curvale
