#include "formats/frame.h"

#include <curvale/error.h>

namespace curvale {

Frame cell_by_cell(MeshData mesh, std::vector<NodalArray> fields) {
  std::vector<Point<3>> points;
  for (int& node : mesh.elements[mesh.dim].nodes) {
    points.push_back(mesh.points[node]);
    node = static_cast<int>(points.size()) - 1;
  }
  for (const NodalArray& field : fields) {
    if (field.components < 1 || field.values.size() != points.size() * field.components)
      throw InputError("the array \"" + field.name +
                       "\" does not have its components at every node of every cell");
  }
  mesh.points = std::move(points);
  for (int dim = 0; dim < mesh.dim; ++dim) mesh.elements[dim] = {};
  std::erase_if(mesh.labels.groups, [&](const Group& group) { return group.dim < mesh.dim; });
  mesh.point_data.clear();
  mesh.point_tags.clear();
  return {.mesh = std::move(mesh), .fields = std::move(fields), .is_for_viewing = true};
}

}  // namespace curvale
