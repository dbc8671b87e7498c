#include "method/smooth/pyramid_aim.h"

#include "mesh/element/shape_lattice.h"
#include "mesh/topology/whole_cells.h"
#include "method/smooth/tuning.h"
#include "model/geometry/curved_face.h"

namespace curvale {
namespace {

Point<3> middle_of_base(std::span<const Point<3>> corners) {
  return 0.25 * (corners[0] + corners[1] + corners[2] + corners[3]);
}

Point<3> axis_of(std::span<const Point<3>> corners) { return corners[4] - middle_of_base(corners); }

/// The heights of a pyramid's apex and of the crest of its curved base, over the base's corners.
struct PyramidHeights {
  double apex = 0;
  double crest = 0;
};

PyramidHeights heights_of(const Mesh<3>& mesh, CellId pyramid, const NodePoints<3>& points) {
  std::array<Point<3>, 5> corners;
  std::ranges::transform(whole_corners(mesh, pyramid), corners.begin(),
                         [&](NodeId vertex) { return points[vertex]; });
  const Point<3> up = unit(cross(corners[2] - corners[0], corners[3] - corners[1]));
  PyramidHeights heights{.apex = dot(axis_of(corners), up)};
  for (const int i : lattice_of(CellShape::pyramid, mesh.degree())
                         .nodes_on(CellShape::quadrilateral, std::array{0, 1, 2, 3})) {
    const Point<3>& node = points[mesh.whole_nodes(pyramid)[i]];
    heights.crest = std::max(heights.crest, dot(node - middle_of_base(corners), up));
  }
  return heights;
}

/// Returns the height at which a pyramid's apex is well clear of the bulge of its base.
double least_height(const Mesh<3>& mesh, CellId pyramid, const NodePoints<3>& reference) {
  const PyramidHeights before = heights_of(mesh, pyramid, reference);
  // A pyramid that was lower from the start has edges that are curved to suit.
  const double ratio = smooth_tuning.pyramid_crests * before.crest > before.apex
                           ? before.apex / before.crest
                           : smooth_tuning.pyramid_crests;
  return ratio * heights_of(mesh, pyramid, mesh.points()).crest;
}

double shortest_edge_above(const Mesh<3>& mesh, std::span<const NodeId> vertices) {
  const NodeId apex = vertices.back();
  double shortest = infinity;
  for (const CellId cell : mesh.cells_at(apex)) {
    for (const NodeId vertex : mesh.corners(cell)) {
      if (!contains(vertices, vertex))
        shortest = std::min(shortest, norm(mesh.point(vertex) - mesh.point(apex)));
    }
  }
  return shortest;
}

/// Returns the distance from an apex to a wall above it, which may bulge between its vertices.
double headroom(const Mesh<3>& mesh, NodeId apex, const Point<3>& up) {
  double least = infinity;
  for (const CellId cell : mesh.cells_at(apex)) {
    Face far;
    for (const NodeId vertex : mesh.corners(cell)) {
      if (vertex != apex) far.insert(vertex);
    }
    if (mesh.kept(cell) || !mesh.constrained(far)) continue;
    Barycentric weights{};
    const Point<3> gap =
        CurvedFace<3>(mesh, far.vertices()).nearest(mesh.point(apex), weights).point -
        mesh.point(apex);
    if (dot(gap, up) > smooth_tuning.overhead_cosine * norm(gap))
      least = std::min(least, norm(gap));
  }
  return least;
}

}  // namespace

std::vector<Point<3>> pyramid_aim(const Mesh<3>& mesh, CellId pyramid,
                                  std::span<const Point<3>> present,
                                  const NodePoints<3>& reference) {
  std::vector<Point<3>> points(mesh.target(pyramid).begin(), mesh.target(pyramid).end());
  const std::vector<NodeId> vertices = whole_corners(mesh, pyramid);
  const Point<3> axis = axis_of(points);
  const Point<3> now = axis_of(present);
  double reachable = std::max(norm(now), shortest_edge_above(mesh, vertices));
  if (norm(now) < smooth_tuning.pressed_pyramid * norm(axis))
    reachable = std::min(reachable, (norm(now) + headroom(mesh, vertices.back(), unit(now))) / 2);
  const double height =
      std::max(std::min(reachable, norm(axis)), least_height(mesh, pyramid, reference));
  points.back() += (height / norm(axis) - 1) * axis;
  return points;
}

}  // namespace curvale
