#include "mesh/merge_points.h"

#include <algorithm>
#include <limits>

#include "mesh/point_tree.h"

namespace curvale {

namespace {

double shortest_edge(const MeshData& data, int cell) {
  const std::vector<int> corners = data.corners(data.cells(), cell);
  double shortest = std::numeric_limits<double>::infinity();
  for (const CornerList& edge : topology_of(data.cells().shapes[cell]).edges)
    shortest =
        std::min(shortest, norm(data.points[corners[edge[0]]] - data.points[corners[edge[1]]]));
  return shortest;
}

}  // namespace

void merge_unshared_points(MeshData& data) {
  const ElementList& cells = data.cells();
  std::vector<double> tolerances(data.points.size(), -1);
  for (int c = 0; c < cells.size(); ++c) {
    const double shortest = shortest_edge(data, c);
    for (const int node : cells[c]) {
      if (node == missing_node) continue;
      if (tolerances[node] >= 0) return;
      tolerances[node] = 1e-3 * shortest / data.degree;
    }
  }

  const PointTree<3> tree(data.points);
  std::vector<int> merged(data.points.size(), -1);
  for (const int node : cells.nodes) {
    if (node == missing_node || merged[node] >= 0) continue;
    merged[node] = node;
    for (const int other : tree.within(data.points[node], tolerances[node])) {
      if (merged[other] < 0) merged[other] = node;
    }
  }
  for (ElementList& list : data.elements) {
    for (int& node : list.nodes) {
      if (node != missing_node && merged[node] >= 0) node = merged[node];
    }
  }
}

}  // namespace curvale
