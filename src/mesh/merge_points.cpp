#include "mesh/merge_points.h"

#include <algorithm>
#include <limits>

#include "element/lattice.h"
#include "mesh/point_tree.h"

namespace curvale {

void merge_unshared_points(MeshData& data) {
  const ElementList& cells = data.cells();
  const Lattice lattice(data.dim, data.degree);
  std::vector<double> tolerances(data.points.size(), -1);
  for (int c = 0; c < cells.size(); ++c) {
    double shortest = std::numeric_limits<double>::infinity();
    for (int b = 1; b <= data.dim; ++b) {
      for (int a = 0; a < b; ++a) {
        shortest = std::min(shortest, norm(data.points[cells[c][lattice.corner(a)]] -
                                           data.points[cells[c][lattice.corner(b)]]));
      }
    }
    for (const int node : cells[c]) {
      if (tolerances[node] >= 0) return;
      tolerances[node] = 1e-3 * shortest / data.degree;
    }
  }

  const PointTree<3> tree(data.points);
  std::vector<int> merged(data.points.size(), -1);
  for (const int node : cells.nodes) {
    if (merged[node] >= 0) continue;
    merged[node] = node;
    for (const int other : tree.within(data.points[node], tolerances[node])) {
      if (merged[other] < 0) merged[other] = node;
    }
  }
  for (ElementList& list : data.elements) {
    for (int& node : list.nodes) node = merged[node] >= 0 ? merged[node] : node;
  }
}

}  // namespace curvale
