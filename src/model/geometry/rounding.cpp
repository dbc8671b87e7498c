#include <optional>

#include "mesh/topology/disjoint_sets.h"
#include "model/geometry/joints.h"
#include "model/geometry/tuning.h"
#include "model/geometry/vertex_normal.h"

namespace curvale {
namespace {

/// Combines the bulges that an edge's two ends call for, by van Albada's limiter: the smaller one
/// prevails, so an edge at a flat part or at an inflection stays straight.
template <int dim>
Point<dim> limited_mean(const Point<dim>& a, const Point<dim>& b) {
  if (!(dot(a, b) > 0)) return {};
  return (1 / (squared_norm(a) + squared_norm(b))) * (squared_norm(b) * a + squared_norm(a) * b);
}

int corner_number(const Face& face, NodeId vertex) {
  return static_cast<int>(std::ranges::find(face, vertex) - face.begin());
}

/// Each end of an edge calls for the arc of the circle through it and its two neighbours.
template <int dim>
std::vector<EdgeBulges<dim>> round_curve(const Mesh<dim>& mesh, std::span<const Face> edges,
                                         std::span<const Joint> joints) {
  std::vector<std::optional<Point<dim>>> bulges(edges.size());
  for (const Joint& joint : joints) {
    if (joint.is_marked()) continue;
    const auto arm = [&](int side) {
      return mesh.point(apex_of(edges[joint.sides[side]], joint.face)) - mesh.point(joint.face[0]);
    };
    for (int side = 0; side < 2; ++side) {
      const Point<dim> own = arm(side);
      const Point<dim> next = arm(1 - side);
      const double share = std::min(norm(own), geometry_tuning.max_length_ratio * norm(next)) /
                           (norm(own) + norm(next));
      const Point<dim> inward = unit(next - dot(next, unit(own)) * unit(own));
      const Point<dim> bulge = (-norm(own) / 2 * std::tan(share * joint.angle / 2)) * inward;
      std::optional<Point<dim>>& known = bulges[joint.sides[side]];
      known = known ? limited_mean(*known, bulge) : bulge;
    }
  }
  std::vector<EdgeBulges<dim>> result(edges.size());
  for (std::size_t e = 0; e < edges.size(); ++e) result[e][0] = bulges[e].value_or(Point<dim>());
  return result;
}

/// The triangles of one patch at a vertex, between any ridges there.
struct VertexFan {
  VertexNormal<3> normal;
  int open_sides = 0;  ///< It is zero if the triangles go all the way round.
  double shortest_edge = infinity;
  double largest_angle = 0;

  void add_triangle(const Point<3>& a, const Point<3>& b) {
    normal.add({a, b});
    ++open_sides;
    shortest_edge = std::min({shortest_edge, norm(a), norm(b)});
  }

  /// Returns the bulge of the parabola that leaves the vertex at right angles to the normal.
  Point<3> bulge(const Point<3>& edge) const {
    const double limit = geometry_tuning.max_length_ratio * shortest_edge * largest_angle / 8;
    return std::clamp(-dot(normal.direction(), edge) / 4, -limit, limit) * normal.direction();
  }
};

/// Two patches that continue each other must agree on the edges between them.
void join_patches(std::span<const Face> triangles, std::span<const Joint> joints,
                  std::vector<EdgeBulges<3>>& bulges) {
  for (const Joint& joint : joints) {
    const auto on = [&](int t) -> Point<3>& {
      return bulges[t][corner_number(triangles[t], joint.face[0]) +
                       corner_number(triangles[t], joint.face[1]) - 1];
    };
    if (joint.is_marked())
      on(joint.sides[0]) = on(joint.sides[1]) =
          limited_mean(on(joint.sides[0]), on(joint.sides[1]));
  }
}

std::vector<EdgeBulges<3>> round_surface(const Mesh<3>& mesh, std::span<const Face> triangles,
                                         std::span<const Joint> joints) {
  const int count = static_cast<int>(triangles.size());
  DisjointSets corners(3 * count);
  const auto corner = [&](int t, NodeId vertex) {
    return 3 * t + corner_number(triangles[t], vertex);
  };
  for (const Joint& joint : joints) {
    for (const NodeId end : joint.face) {
      if (!joint.is_marked())
        corners.join(corner(joint.sides[0], end), corner(joint.sides[1], end));
    }
  }
  std::vector<VertexFan> fans(3 * triangles.size());
  const auto fan = [&](int t, int k) -> VertexFan& { return fans[corners.lowest(3 * t + k)]; };
  const auto edge = [&](int t, int from, int to) {
    return mesh.point(triangles[t][to % 3]) - mesh.point(triangles[t][from]);
  };
  for (int t = 0; t < count; ++t) {
    for (int k = 0; k < 3; ++k) fan(t, k).add_triangle(edge(t, k, k + 1), edge(t, k, k + 2));
  }
  for (const Joint& joint : joints) {
    if (joint.is_marked()) continue;
    for (const NodeId end : joint.face) {
      VertexFan& own = fans[corners.lowest(corner(joint.sides[0], end))];
      --own.open_sides;
      own.largest_angle = std::max(own.largest_angle, joint.angle);
    }
  }

  std::vector<EdgeBulges<3>> bulges(triangles.size());
  for (int t = 0; t < count; ++t) {
    for (const auto& [i, j] : {std::pair{0, 1}, {0, 2}, {1, 2}}) {
      const Point<3> from_i = fan(t, i).bulge(edge(t, i, j));
      const Point<3> from_j = fan(t, j).bulge(edge(t, j, i));
      // The normal of an open fan is that of one side only, so a closed one is trusted instead.
      const bool is_closed = fan(t, i).open_sides == 0;
      const Point<3>& trusted = is_closed ? from_i : from_j;
      bulges[t][i + j - 1] =
          is_closed == (fan(t, j).open_sides == 0) ? limited_mean(from_i, from_j) : trusted;
    }
  }
  join_patches(triangles, joints, bulges);
  return bulges;
}

}  // namespace

template <int dim>
std::vector<EdgeBulges<dim>> round_faces(const Mesh<dim>& mesh, std::span<const Face> faces,
                                         std::span<const Joint> joints) {
  if constexpr (dim == 3) {
    if (!faces.empty() && faces.front().size() == 3) return round_surface(mesh, faces, joints);
  }
  return round_curve(mesh, faces, joints);
}

CURVALE_INSTANTIATE(round_faces);

}  // namespace curvale
