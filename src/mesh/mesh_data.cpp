#include "mesh/mesh_data.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include "element/shape_lattice.h"
#include "mesh/box.h"

namespace curvale {

std::vector<int> MeshData::corners(const ElementList& list, int element) const {
  std::vector<int> result;
  for (const int i : lattice_of(list.shapes[element], degree).corners())
    result.push_back(list[element][i]);
  return result;
}

void find_dimension(MeshData& data) {
  data.dim = data.elements[3].size() > 0 ? 3 : 2;
  if (data.cells().size() == 0) {
    throw InputError(
        data.source +
        ": there are no cells of two or three dimensions among its elements. Gmsh saves only "
        "what is in a physical group, so give the domain one");
  }
  Box<3> box;
  for (const int node : data.cells().nodes) {
    if (node != missing_node) box.add(data.points[node]);
  }
  if (box.longest_side() > 1e30 || box.longest_side() < 1e-30) {
    throw InputError(
        fmt::format("{}: its nodes span {:g}, which is beyond what can be computed with",
                    data.source, box.longest_side()));
  }
  if (data.dim == 3) return;
  if (box.high[2] - box.low[2] > 1e-9 * box.longest_side() + 1e-15 * std::abs(box.low[2])) {
    throw InputError(
        fmt::format("{}: unsupported cells: a surface of {} cells that is not in a plane of "
                    "constant z, and no cells with a volume. Mesh the volume with \"gmsh -3\", and "
                    "put it in a Physical Volume "
                    "so that it is saved",
                    data.source, data.cells().size()));
  }
  data.labels.plane = data.points[data.cells().nodes.front()][2];
}

}  // namespace curvale
