#include "model/proximity/walls.h"

#include "mesh/topology/queries.h"
#include "model/geometry/curved_face.h"
#include "model/proximity/tuning.h"

namespace curvale {
namespace {

template <int dim>
WallSide<dim> wall_facet(const Mesh<dim>& mesh, const Face& face, int manifold, CellId cell) {
  const auto side = [&](int k) { return mesh.point(face[k]) - mesh.point(face[0]); };
  WallSide<dim> facet{.face = face, .manifold = manifold, .normal = {}, .size = norm(side(1))};
  if constexpr (dim == 2) {
    facet.normal = unit(Point<2>{{side(1)[1], -side(1)[0]}});
  } else {
    facet.normal = unit(cross(side(1), side(2)));
    facet.size = std::max({facet.size, norm(side(2)), norm(side(2) - side(1))});
  }
  // The orientation decides, since the far corner of a thin, curved cell may be on either side.
  const Corners<dim>& corners = mesh.corners(cell);
  const auto far =
      std::ranges::find_if(corners, [&](NodeId corner) { return !contains(face, corner); });
  if (!facet_opposite(corners, static_cast<int>(far - corners.begin())).side)
    facet.normal = -1 * facet.normal;
  return facet;
}

template <int dim>
Point<dim> nearest_on_flat(const Mesh<dim>& mesh, const WallSide<dim>& facet,
                           const Point<dim>& point) {
  const auto corner = [&](int k) { return mesh.point(facet.face[k % dim]); };
  Point<dim> nearest = nearest_on_segment(corner(0), corner(1), point);
  if constexpr (dim == 3) {
    const Point<3> up = cross(corner(1) - corner(0), corner(2) - corner(0));
    bool is_over = true;
    for (int k = 0; k < 3; ++k) {
      is_over = is_over && dot(cross(corner(k + 1) - corner(k), point - corner(k)), up) >= 0;
      const Point<3> on_edge = nearest_on_segment(corner(k), corner(k + 1), point);
      if (squared_norm(on_edge - point) < squared_norm(nearest - point)) nearest = on_edge;
    }
    if (is_over) return point - dot(point - corner(0), facet.normal) * facet.normal;
  }
  return nearest;
}

template <int dim>
auto shared_corners(const WallSide<dim>& one, const WallSide<dim>& other) {
  return std::ranges::count_if(one.face,
                               [&](NodeId corner) { return contains(other.face, corner); });
}

/// Returns a lower bound on the distance from a vertex to any wall that faces it.
template <int dim>
double min_height(const Mesh<dim>& mesh, NodeId vertex) {
  double height = infinity;
  for (const CellId cell : mesh.cells_at(vertex)) {
    if (mesh.frozen(cell)) continue;
    Simplex<dim> corners = straight_cell(mesh, cell);
    const auto own = std::ranges::find(mesh.corners(cell), vertex) - mesh.corners(cell).begin();
    std::swap(corners[0], corners[own]);
    double base = norm(corners[2] - corners[1]);
    if constexpr (dim == 3) base = norm(cross(corners[2] - corners[1], corners[3] - corners[1]));
    height = std::min(height, std::abs(determinant(corners)) / base);
    if (!std::ranges::all_of(mesh.corners(cell),
                             [&](NodeId corner) { return mesh.pinned(corner); }))
      continue;
    // The far side may be a wall that bulges towards the vertex.
    const Lattice& lattice = mesh.element().lattice();
    for (int i = 0; i < lattice.size(); ++i) {
      if (lattice[i][own] == 0)
        height = std::min(height, proximity_tuning.bulge_slack *
                                      norm(mesh.point(mesh.nodes(cell)[i]) - corners[0]));
    }
  }
  return height;
}

}  // namespace

template <int dim>
Walls<dim>::Walls(const Mesh<dim>& mesh, const Geometry<dim>& geometry, LayerTops tops)
    : mesh_(&mesh), geometry_(&geometry) {
  std::vector<std::pair<NodeId, int>> corners;
  for (const Feature& feature : mesh.features()) {
    if (feature.vertices.size() != dim ||
        (tops == LayerTops::transparent && feature.is_layer_top()))
      continue;
    const Face face(feature.vertices);
    const std::size_t first = facets_.size();
    for (const CellId cell : mesh.cells_at(face[0])) {
      if (!face.lies_in(mesh.corners(cell)) ||
          (mesh.frozen(cell) && !(tops == LayerTops::transparent && mesh.kept(cell))))
        continue;
      for (const NodeId vertex : face) corners.emplace_back(vertex, facets_.size());
      facets_.push_back(wall_facet(mesh, face, feature.manifold, cell));
      facets_.back().is_layer_top = feature.is_layer_top();
    }
    if (facets_.size() == first + 2) facets_[first].has_back = facets_.back().has_back = true;
  }
  std::ranges::sort(corners);
  std::vector<int> own;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    own.push_back(corners[i].second);
    if (i + 1 < corners.size() && corners[i + 1].first == corners[i].first) continue;
    add_vertex(corners[i].first, own);
    own.clear();
  }
  if (!wedges_.empty()) wedge_tree_.emplace(wedges_);
}

template <int dim>
void Walls<dim>::add_vertex(NodeId vertex, std::span<const int> facets) {
  Point<dim> sum;
  Point<dim> outward;  // This points away from the facets, as the edge of a knife does.
  int chosen = facets[0];
  bool is_wedge = false;
  const bool is_two_sided = std::ranges::any_of(facets, [&](int f) { return facets_[f].has_back; });
  const auto along = [&](const WallSide<dim>& facet) {
    Point<dim> sides;
    for (const NodeId corner : facet.face) sides += mesh_->point(corner) - mesh_->point(vertex);
    return unit(sides);
  };
  const auto is_in_front = [&](const WallSide<dim>& facet, const WallSide<dim>& of) {
    return dot(along(facet), of.normal) > proximity_tuning.min_concavity;
  };
  for (const int f : facets) {
    const WallSide<dim>& facet = facets_[f];
    sum += facet.normal;
    if (facet.manifold >= 0) chosen = f;
    outward -= along(facet);
    for (const int other : facets) {
      const WallSide<dim>& beside = facets_[other];
      const double cosine = -dot(facet.normal, beside.normal);
      if (cosine < proximity_tuning.acute_cosine || !is_in_front(facet, beside)) continue;
      // The two sides of a smooth interface have opposite normals too, but enclose no cells.

      if (is_two_sided && (!is_in_front(beside, facet) || shared_corners(facet, beside) < dim - 1))
        continue;
      is_wedge |= cosine >= proximity_tuning.facing_cosine;
      if (facet.manifold != beside.manifold)
        wedge_manifolds_.insert(
            {{facet.manifold, beside.manifold}, {beside.manifold, facet.manifold}});
    }
  }
  if (is_wedge) wedges_.push_back(mesh_->point(vertex));
  if (!is_two_sided && norm(sum) > proximity_tuning.min_normal_sum)
    return vertices_.push_back({vertex, unit(sum), facets_[chosen]});
  // The vertex is on an interface, or on the edge of a plate of no thickness.
  for (const Point<dim>& normal : {facets_[chosen].normal, -1 * facets_[chosen].normal})
    vertices_.push_back({vertex, normal, facets_[chosen]});
  if (norm(outward) > proximity_tuning.plate_edge_sum * static_cast<double>(facets.size()))
    vertices_.push_back({vertex, unit(outward), facets_[chosen]});
}

template <int dim>
void Walls<dim>::index_facets() {
  std::vector<Box<dim>> boxes(facets_.size());
  bulges_.resize(facets_.size());
  for (std::size_t f = 0; f < facets_.size(); ++f) {
    const WallSide<dim>& facet = facets_[f];
    for (const NodeId node : mesh_->nodes_on(facet.face.vertices())) {
      boxes[f].add(mesh_->point(node));
      const double height = dot(mesh_->point(node) - mesh_->point(facet.face[0]), facet.normal);
      bulges_[f] = std::max(bulges_[f], proximity_tuning.bulge_factor * std::abs(height));
    }
  }
  tree_.emplace(boxes);
}

template <int dim>
Point<dim> Walls<dim>::on_curved_wall(const WallSide<dim>& facet, const Point<dim>& point,
                                      const Point<dim>& on_flat) const {
  if (Barycentric weights{}; facet.manifold < 0)
    return CurvedFace<dim>(*mesh_, facet.face.vertices()).nearest(point, weights).point;
  // The closest point of all may be on the point's own side, if one manifold has both sides.
  const Point<dim> closest = geometry_->project(facet.manifold, point).point;
  const Point<dim> near = geometry_->project(facet.manifold, on_flat).point;
  return norm(closest - near) < proximity_tuning.same_side * norm(point - near) ? closest : near;
}

template <int dim>
std::optional<WallPoint<dim>> Walls<dim>::nearest_flat(const Point<dim>& point,
                                                       const Point<dim>& normal, double reach,
                                                       double depth, const Filter& accepts) {
  double nearest = infinity;
  std::optional<WallPoint<dim>> found;
  for (const int f :
       tree_->intersecting(Box<dim>{point, point, false}.widened(std::max(reach, depth)))) {
    const WallSide<dim>& facet = facets_[f];
    if (dot(facet.normal, normal) > -proximity_tuning.facing_cosine) continue;
    const double height = dot(point - mesh_->point(facet.face[0]), facet.normal);
    if (height <= -depth - bulges_[f] || height > reach + bulges_[f]) continue;
    const Point<dim> closest = nearest_on_flat(*mesh_, facet, point);
    const double distance = norm(point - closest);
    const bool is_own = depth == 0 && std::ranges::any_of(facet.face, [&](NodeId corner) {
                          return mesh_->point(corner) == point;
                        });
    if (is_own || distance >= nearest ||
        std::abs(height) < proximity_tuning.facing_cosine * distance - bulges_[f] ||
        (accepts && !accepts(facet, closest)))
      continue;
    nearest = distance;
    found = {facet, closest, distance};
  }
  return found;
}

template <int dim>
std::optional<WallPoint<dim>> Walls<dim>::facing(const Point<dim>& point, const Point<dim>& normal,
                                                 double reach, double depth,
                                                 const Filter& accepts) {
  if (!tree_) index_facets();
  // A narrow gap has a great many facets within the whole reach, so the search starts small.
  std::optional<WallPoint<dim>> found;
  constexpr double growth = proximity_tuning.search_growth;
  for (const double radius : {reach / (growth * growth), reach / growth, reach}) {
    if (radius < std::min(depth, reach)) continue;
    found = nearest_flat(point, normal, radius, depth, accepts);
    if (found && found->distance <= radius) break;
  }
  if (!found) return std::nullopt;
  found->place = on_curved_wall(found->facet, point, found->place);
  const Point<dim> across = found->place - point;
  found->distance = std::copysign(norm(across), -dot(across, found->facet.normal));
  if (found->distance > reach || found->distance <= -depth ||
      std::abs(dot(across, normal)) <
          proximity_tuning.curved_slack * proximity_tuning.facing_cosine * norm(across))
    return std::nullopt;
  return found;
}

template <int dim>
auto Walls<dim>::narrowest(const WallSide<dim>& facet, double reach)
    -> std::optional<std::pair<Point<dim>, WallPoint<dim>>> {
  const CurvedFace<dim> face(*mesh_, facet.face.vertices());
  const std::vector<Barycentric> grid =
      Lattice(dim - 1, proximity_tuning.narrowest_divisions).points();
  std::optional<std::pair<Point<dim>, WallPoint<dim>>> found;
  Barycentric best{};
  const Filter is_not_own_back = [&](const WallSide<dim>& other, const Point<dim>& /*closest*/) {
    return !other.has_back || shared_corners(facet, other) == 0;
  };
  // Each round shrinks the grid towards the best point of the last.
  for (int round = 0; round < proximity_tuning.narrowest_rounds && (round == 0 || found); ++round) {
    const Barycentric centre = best;
    const double scale = std::pow(proximity_tuning.narrowest_shrink, round);
    for (Barycentric weights : grid) {
      for (int k = 0; k < dim; ++k) weights[k] = std::lerp(centre[k], weights[k], scale);
      Point<dim> point = face.at(weights).point;
      if (facet.manifold >= 0) point = geometry_->project(facet.manifold, point).point;
      const auto other = facing(point, facet.normal, reach,
                                proximity_tuning.narrowest_depth * facet.size, is_not_own_back);
      if (!other || (found && other->distance >= found->second.distance)) continue;
      found = {point, *other};
      best = weights;
    }
  }
  return found;
}

template <int dim>
double Walls<dim>::distance_from_wedge(const Point<dim>& point) const {
  if (!wedge_tree_) return infinity;
  return norm(wedges_[wedge_tree_->nearest(point, 1).front()] - point);
}

template <int dim>
std::vector<Gap<dim>> find_gaps(const Mesh<dim>& mesh, Walls<dim>& walls,
                                const SizeAlong<dim>& size, int cells) {
  std::vector<Gap<dim>> gaps;
  for (const WallVertex<dim>& from : walls.vertices()) {
    const double own = size(from.vertex, from.normal);
    const double reach = cells == 1 ? proximity_tuning.single_cell_reach * own : cells * own;
    if (own == 0 || min_height(mesh, from.vertex) > reach) continue;
    const Point<dim>& point = mesh.point(from.vertex);
    const std::optional<WallPoint<dim>> to = walls.facing(point, from.normal, reach);
    if (!to) continue;
    const double in_wedge =
        cells * own * (1 - walls.distance_from_wedge(point) / (proximity_tuning.wedge_cells * own));
    gaps.push_back(
        {.from = from, .start = point, .to = *to, .width = std::max(to->distance, in_wedge)});
  }
  return gaps;
}

CURVALE_INSTANTIATE(find_gaps);
template class Walls<2>;
template class Walls<3>;

}  // namespace curvale
