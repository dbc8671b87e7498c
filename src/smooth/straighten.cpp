#include "smooth/straighten.h"

namespace curvale {

template <int dim>
void straighten(const Element& element, std::span<const int> spared, Patch<dim>& patch) {
  std::vector<char> waiting = patch.free;
  for (const int cell : spared) {
    for (const int node : patch.nodes(cell)) waiting[node] = 0;
  }
  Corners<dim> corners;
  for (int k = 0; k <= dim; ++k) corners[k] = NodeId{k};
  std::vector<LocalFace> faces;
  for_each_face(corners, 2, std::min(dim + 1, element.degree()),
                [&](const Face& face) { faces.push_back(face.in(corners)); });

  std::vector<Point<dim>> points(patch.width);
  for (int cell = 0; cell < patch.cell_count(); ++cell) {
    const std::span<const int> nodes = patch.nodes(cell);
    for (int i = 0; i < patch.width; ++i) points[i] = patch.point(nodes[i]);
    for (const LocalFace& face : faces) {
      if (waiting[nodes[element.nodes_inside(face)[0]]] == 0) continue;
      element.blend(face, [&](int i) -> Point<dim>& { return points[i]; });
      for (const int i : element.nodes_inside(face)) {
        patch.set_point(nodes[i], points[i]);
        waiting[nodes[i]] = 0;
      }
    }
  }
}

template void straighten(const Element&, std::span<const int>, Patch<2>&);
template void straighten(const Element&, std::span<const int>, Patch<3>&);

}  // namespace curvale
