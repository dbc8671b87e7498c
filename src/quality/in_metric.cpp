#include "quality/in_metric.h"

#include "core/parallel.h"
#include "mesh/queries.h"

namespace curvale {

template <int dim>
double unit_edge_share(const Mesh<dim>& mesh) {
  const std::vector<Face> all = edges(mesh);
  const auto is_unit = [&](const Face& edge) {
    const double length = length_between(mesh.metric(edge[0]), mesh.metric(edge[1]),
                                         mesh.point(edge[1]) - mesh.point(edge[0]));
    return length <= unit_tolerance && length * unit_tolerance >= 1;
  };
  if (all.empty()) return 1;
  return static_cast<double>(std::ranges::count_if(all, is_unit)) / static_cast<double>(all.size());
}

template <int dim>
VertexMetrics<dim> unstretching_maps(const Mesh<dim>& mesh) {
  if (!mesh.has_metric()) return {};
  VertexMetrics<dim> maps(mesh.node_capacity());
  const std::vector<NodeId> vertices = mesh.vertices();
  parallel_blocks(static_cast<int>(vertices.size()), 256, [&](int begin, int end) {
    for (int i = begin; i < end; ++i)
      maps[vertices[i]] = unstretching_map(mesh.metric(vertices[i]));
  });
  return maps;
}

template double unit_edge_share(const Mesh<2>&);
template VertexMetrics<2> unstretching_maps(const Mesh<2>&);
template double unit_edge_share(const Mesh<3>&);
template VertexMetrics<3> unstretching_maps(const Mesh<3>&);

}  // namespace curvale
