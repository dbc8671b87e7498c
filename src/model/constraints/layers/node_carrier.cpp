#include "model/constraints/layers/carriers.h"

#include <numeric>

#include "mesh/element/shape_blend.h"
#include "mesh/topology/whole_cells.h"

namespace curvale {
namespace {

/// Returns the edges, the facets or the whole of a shape, each with its corners.
std::vector<std::pair<CellShape, CornerList>> subentities_of(CellShape shape, int face_dim) {
  const ShapeTopology& topology = topology_of(shape);
  std::vector<std::pair<CellShape, CornerList>> faces;
  if (face_dim == topology.dim) {
    CornerList& all = faces.emplace_back(shape, CornerList(topology.corners.size())).second;
    std::iota(all.begin(), all.end(), 0);
    return faces;
  }
  for (const CornerList& face : face_dim == 1 ? topology.edges : topology.facets)
    faces.emplace_back(face_shape(face.size()), face);
  return faces;
}

}  // namespace

template <int dim>
NodeCarrier<dim>::NodeCarrier(const Mesh<dim>& mesh, std::span<const Column> columns,
                              const Bonds& bonds)
    : degree_(mesh.degree()) {
  if (degree_ == 1) return;
  const IdVector<NodeId, NodeId> feet = feet_of(columns, mesh.node_capacity());
  IdVector<NodeId, bool> placed(mesh.node_capacity());
  for (int i = 0; i < mesh.node_capacity(); ++i)
    placed[NodeId{i}] = bonds[NodeId{i}] == fixed_manifold || !mesh.cells_at(NodeId{i}).empty();
  list_shadowed_nodes(mesh, feet, placed);
  list_blended_faces(mesh, feet, placed);
  list_turnings(mesh);
}

template <int dim>
void NodeCarrier<dim>::list_shadowed_nodes(const Mesh<dim>& mesh,
                                           const IdVector<NodeId, NodeId>& feet,
                                           IdVector<NodeId, bool>& placed) {
  for_each_layer_cell(mesh, feet, [&](LayerCell cell) {
    const std::vector<NodeId> shadows = std::exchange(cell.shadows, {});
    const CellId id = cell.id;
    ShadowedCell own{.cell = std::move(cell),
                     .from_corners = &blend_of(mesh.shape(id), degree_).from_corners};
    for (int i = 0; i < std::ssize(shadows); ++i) {
      const NodeId node = mesh.whole_nodes(id)[i];
      if (placed[node] || shadows[i] == NodeId::none || shadows[i] == node) continue;
      placed[node] = true;
      own.nodes.push_back({.node = node, .shadow = shadows[i], .row = i});
    }
    if (!own.nodes.empty()) shadowed_.push_back(std::move(own));
  });
}

template <int dim>
void NodeCarrier<dim>::list_blended_faces(const Mesh<dim>& mesh,
                                          const IdVector<NodeId, NodeId>& feet,
                                          IdVector<NodeId, bool>& placed) {
  std::vector<CellId> cells = kept_cells(mesh);
  std::erase_if(cells, [&](CellId cell) {
    return std::ranges::all_of(mesh.whole_nodes(cell),
                               [&](NodeId node) -> bool { return placed[node]; });
  });
  const auto add = [&](CellId cell, CellShape shape, const CornerList& corners,
                       std::span<const int> followers, const Matrix& weights) {
    BlendedFace face{.shape = shape, .nodes = {}, .followers = followers, .weights = &weights};
    for (const int i : lattice_of(mesh.shape(cell), degree_).nodes_on(shape, corners))
      face.nodes.push_back(mesh.whole_nodes(cell)[i]);
    for (int row = 0; row < std::ssize(followers); ++row) {
      if (!placed[face.nodes[followers[row]]]) face.rows.push_back(row);
      placed[face.nodes[followers[row]]] = true;
    }
    const bool on_wall = std::ranges::all_of(lattice_of(shape, degree_).corners(), [&](int i) {
      return feet[face.nodes[i]] == face.nodes[i];
    });
    if (!face.rows.empty()) (on_wall ? wall_faces_ : other_faces_).push_back(std::move(face));
  };
  constexpr int no_apex = -1;
  // The `apex` and the faces that have it are left out.
  const auto add_faces = [&](CellId cell, int apex) {
    for (int face_dim = 1; face_dim <= dim; ++face_dim) {
      for (const auto& [shape, corners] : subentities_of(mesh.shape(cell), face_dim)) {
        const ShapeBlend& blend = blend_of(shape, degree_);
        if (!contains(corners, apex)) add(cell, shape, corners, blend.inner, blend.from_rim);
      }
    }
  };
  const auto is_pyramid = [&](CellId cell) { return mesh.shape(cell) == CellShape::pyramid; };
  const auto apex_of = [&](CellId cell) { return is_pyramid(cell) ? 4 : no_apex; };
  for (const CellId cell : cells) add_faces(cell, apex_of(cell));
  std::vector<CellId> pyramids;
  std::ranges::copy_if(cells, std::back_inserter(pyramids), is_pyramid);
  for (const CellId cell : pyramids) {
    const ShapeBlend& blend = blend_of(CellShape::pyramid, degree_);
    add(cell, CellShape::pyramid, {0, 1, 2, 3, 4}, blend.ribs, blend.from_base);
    add_faces(cell, no_apex);
  }
}

template <int dim>
void NodeCarrier<dim>::list_turnings(const Mesh<dim>& mesh) {
  turning_of_.grow(mesh.node_capacity(), -1);
  const auto need = [&](NodeId vertex) {
    if (turning_of_[vertex] >= 0) return;
    turning_of_[vertex] = static_cast<int>(turnings_.size());
    Turning<dim>& turning = turnings_.emplace_back(Turning<dim>{.vertex = vertex});
    std::vector<Face> facets;
    for (const CellId cell : mesh.cells_at(vertex)) {
      for_each_face(mesh.corners(cell), dim, dim, [&](const Face& facet) {
        if (mesh.kept(cell) && contains(facet, vertex)) facets.push_back(facet);
      });
    }
    sort_unique(facets);
    for (const Face& facet : facets) turning.add(facet.vertices());
  };
  for (const ShadowedCell& shadowed : shadowed_) std::ranges::for_each(shadowed.cell.feet, need);
  for (const std::vector<BlendedFace>* faces : {&wall_faces_, &other_faces_}) {
    for (const BlendedFace& face : *faces) {
      for (const int i : lattice_of(face.shape, degree_).corners()) need(face.nodes[i]);
    }
  }
}

/// The state of one call of `place`. It works in shifts from the reference, so that what has not
/// moved stays exactly.
template <int dim>
struct NodeCarrier<dim>::Placing {
  const NodeCarrier& carrier;
  const NodePoints<dim>& reference;
  const Geometry<dim>& geometry;
  const Bonds& bonds;
  NodePoints<dim>& points;
  std::vector<SmallMatrix<dim>> turns;

  void place(const BlendedFace& face) const {
    const ShapeBlend& blend = blend_of(face.shape, carrier.degree_);
    const std::span<const int> corners = lattice_of(face.shape, carrier.degree_).corners();
    const Point<dim>& origin = reference[face.nodes[0]];
    std::vector<Point<dim>> with_corners(face.nodes.size());
    for (int i = 0; i < std::ssize(face.nodes); ++i) {
      Point<dim> bulge = reference[face.nodes[i]] - origin;
      for (int k = 0; k < std::ssize(corners); ++k)
        bulge -= blend.from_corners(i, k) * (reference[face.nodes[corners[k]]] - origin);
      for (int k = 0; k < std::ssize(corners); ++k) {
        const NodeId corner = face.nodes[corners[k]];
        with_corners[i] += blend.from_corners(i, k) * (shift(corner) + turn(corner) * bulge);
      }
    }
    for (const int row : face.rows) {
      const int follower = face.followers[row];
      Point<dim> sum = with_corners[follower];
      for (int j = 0; j < std::ssize(face.nodes); ++j) {
        const double weight = (*face.weights)(row, j);
        if (weight != 0) sum += weight * (shift(face.nodes[j]) - with_corners[j]);
      }
      move(face.nodes[follower], sum);
    }
  }

  void place(const ShadowedCell& shadowed, const IdVector<NodeId, double>& scales) const {
    const LayerCell& cell = shadowed.cell;
    const int count = static_cast<int>(cell.corners.size());
    for (const auto& [node, shadow, row] : shadowed.nodes) {
      const double* weights = shadowed.from_corners->row(row);
      // `rest` is the node's offset from its shadow, less the weighted mean of the columns'
      // offsets.
      Point<dim> rest = reference[node] - reference[shadow];
      for (int k = 0; k < count; ++k)
        rest -= weights[k] * (reference[cell.corners[k]] - reference[cell.feet[k]]);
      Point<dim> sum;
      for (int k = 0; k < count; ++k) {
        const double scale = scales[cell.feet[k]];
        sum += weights[k] * (shift(cell.corners[k]) - shift(cell.feet[k]) +
                             scale * (turn(cell.feet[k]) * rest) + (scale - 1) * rest);
      }
      move(node, shift(shadow) + sum);
    }
  }

  Point<dim> shift(NodeId node) const { return points[node] - reference[node]; }
  const SmallMatrix<dim>& turn(NodeId vertex) const { return turns[carrier.turning_of_[vertex]]; }

  void move(NodeId node, const Point<dim>& shift) const {
    points[node] = on_its_wall(geometry, bonds[node], reference[node], reference[node] + shift);
  }
};

template <int dim>
void NodeCarrier<dim>::place(const NodePoints<dim>& reference, const Geometry<dim>& geometry,
                             const Bonds& bonds, const IdVector<NodeId, double>& foot_scales,
                             NodePoints<dim>& points) const {
  Placing placing{*this, reference, geometry, bonds, points, {}};
  placing.turns.reserve(turnings_.size());
  for (const Turning<dim>& turning : turnings_)
    placing.turns.push_back(turning.between(reference, points));
  for (const BlendedFace& face : wall_faces_) placing.place(face);
  for (const ShadowedCell& cell : shadowed_) placing.place(cell, foot_scales);
  for (const BlendedFace& face : other_faces_) placing.place(face);
}

template class NodeCarrier<2>;
template class NodeCarrier<3>;

}  // namespace curvale
