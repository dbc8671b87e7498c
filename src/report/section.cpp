#include "report/section.h"

#include <algorithm>

#include "mesh/box.h"

namespace curvale {

Section::Section(const MeshData& mesh, Cut cut)
    : mesh_(mesh), cut_(mesh.dim == 2 ? Cut() : cut), basis_(mesh.dim, mesh.degree) {
  if (mesh.dim == 2) return;
  // A plane that only touches the mesh would show nothing.
  Box<3> box;
  for (int cell = 0; cell < mesh.cells().size(); ++cell) {
    for (int k = 0; k <= 3; ++k) box.add(vertex(cell, k));
  }
  const double margin = 1e-6 * (box.high - box.low)[cut.axis];
  cut_.position = std::clamp(cut.position, box.low[cut.axis] + margin, box.high[cut.axis] - margin);
}

Point<2> Section::project(const Point<3>& point) const {
  return {{point[cut_.axis == 0 ? 1 : 0], point[cut_.axis == 2 ? 1 : 2]}};
}

const Point<3>& Section::vertex(int cell, int k) const {
  return mesh_.points[mesh_.cells()[cell][basis_.lattice().corner(k)]];
}

std::vector<Point<4>> Section::reference_corners(int cell) const {
  if (mesh_.dim == 2) return {{{1, 0, 0, 0}}, {{0, 1, 0, 0}}, {{0, 0, 1, 0}}};
  Point<4> heights;
  for (int k = 0; k < 4; ++k) heights[k] = vertex(cell, k)[cut_.axis] - cut_.position;
  std::vector<Point<4>> crossings;
  for (int above = 0; above < 4; ++above) {
    for (int below = 0; below < 4; ++below) {
      if (heights[above] <= 0 || heights[below] > 0) continue;
      Point<4>& crossing = crossings.emplace_back();
      crossing[below] = heights[above] / (heights[above] - heights[below]);
      crossing[above] = 1 - crossing[below];
    }
  }
  if (crossings.size() == 4) std::swap(crossings[2], crossings[3]);
  return crossings;
}

std::vector<Point<2>> Section::corners(int cell) const {
  std::vector<Point<2>> points;
  for (const Point<4>& weights : reference_corners(cell)) {
    Point<2>& point = points.emplace_back();
    for (int k = 0; k <= mesh_.dim; ++k) point += weights[k] * project(vertex(cell, k));
  }
  return points;
}

std::vector<Point<2>> Section::outline(int cell) const {
  const std::vector<Point<4>> ends = reference_corners(cell);
  std::vector<Barycentric> places;
  for (std::size_t k = 0; k < ends.size(); ++k) {
    for (const double share : {0.0, 1.0 / 3, 2.0 / 3})
      places.push_back((ends[k] + share * (ends[(k + 1) % ends.size()] - ends[k])).x);
  }
  const Matrix values = basis_.values(places);
  std::vector<Point<2>> points(places.size());
  for (int i = 0; i < values.columns(); ++i) {
    const Point<2> node = project(mesh_.points[mesh_.cells()[cell][i]]);
    for (int q = 0; q < values.rows(); ++q) points[q] += values(q, i) * node;
  }
  return points;
}

}  // namespace curvale
