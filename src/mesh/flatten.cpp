#include "mesh/flatten.h"

#include "mesh/periodic.h"

namespace curvale {

template <int dim>
FlatMesh flatten(const Mesh<dim>& mesh) {
  FlatMesh flat;
  MeshData& data = flat.data;
  data.dim = dim;
  data.degree = mesh.degree();
  data.labels = mesh.labels();
  IdVector<NodeId, int> places(mesh.node_capacity(), -1);
  std::int64_t tag = 0;
  const auto add = [&](ElementList& list, std::span<const NodeId> nodes, int entity) {
    for (const NodeId node : nodes) {
      if (places[node] < 0) {
        places[node] = static_cast<int>(flat.nodes.size());
        flat.nodes.push_back(node);
        data.points.push_back(resized<3>(mesh.point(node)));
        if (dim == 2) data.points.back()[2] = data.labels.plane;
      }
      list.nodes.push_back(places[node]);
    }
    list.width = static_cast<int>(nodes.size());
    list.entities.push_back(entity);
    list.tags.push_back(++tag);
  };
  for (const CellId cell : mesh.cells())
    add(data.elements[dim], mesh.nodes(cell), mesh.entity(cell));
  for (const Feature& feature : mesh.features()) {
    if (feature.entity == no_entity) continue;
    const int entity = data.labels.entities[feature.entity].stands_for.value_or(feature.entity);
    if (entity != no_entity)
      add(data.elements[feature.vertices.size() - 1], mesh.nodes_on(feature.vertices), entity);
  }
  std::erase_if(data.labels.groups, [](const Group& group) { return group.numbered; });
  for (PeriodicLink link : mesh.periodic()) {
    link.pairs = all_periodic_pairs(mesh, link);
    for (auto& pair : link.pairs) pair = {places[NodeId{pair.first}], places[NodeId{pair.second}]};
    data.periodic.push_back(std::move(link));
  }
  return flat;
}

template FlatMesh flatten(const Mesh<2>&);
template FlatMesh flatten(const Mesh<3>&);

}  // namespace curvale
