#include "method/adapt/column_trial.h"

#include <map>
#include <numbers>
#include <set>

#include "mesh/element/shape_blend.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/whole_cells.h"
#include "model/constraints/layers/shadows.h"

namespace curvale {
namespace {

/// Returns the corners of a regular facet with the orientation of the given one.
template <int dim>
std::array<Point<dim>, dim> regular_facet(const std::array<Point<dim>, dim>& corners,
                                          double width) {
  const Point<dim> along = unit(corners[1] - corners[0]);
  std::array<Point<dim>, dim> regular{Point<dim>(), width * along};
  if constexpr (dim == 3) {
    const Point<3> across = unit(cross(cross(along, corners[2] - corners[0]), along));
    regular[2] = (width / 2) * (along + std::numbers::sqrt3 * across);
  }
  return regular;
}

/// The new cells of a `ColumnCavity`, curved, as a small mesh of their own.
template <int dim>
class ColumnTrial {
 public:
  ColumnTrial(const Mesh<dim>& mesh, Mesh<dim> empty, const ColumnTable& table,
              const ColumnCavity<dim>& cavity, std::span<const Point<dim>> new_vertices)
      : mesh_(mesh),
        table_(table),
        cavity_(cavity),
        new_vertices_(new_vertices.begin(), new_vertices.end()),
        trial_(std::move(empty)) {
    const auto nodes_for = [&](std::vector<NodeId> vertices) {
      for (NodeId& vertex : vertices) vertex = node_for(vertex);
      return vertices;
    };
    for (const PlannedCell<dim>& cell : cavity.cells) {
      const CellId first{trial_.cell_capacity()};
      for (const Corners<dim>& piece : cell.pieces) add_piece(piece, cell.entity);
      if (cell.kept) trial_.keep(first, cell.shape, nodes_for(cell.corners));
    }
    for (const Feature& feature : cavity.features)
      trial_.add_feature({nodes_for(feature.vertices), feature.entity, feature.manifold});
    std::ranges::stable_sort(new_faces_, {}, [](const NewFace& face) { return face.local.size; });

    origins_.grow(trial_.node_capacity(), NodeId::none);
    feet_.grow(trial_.node_capacity(), NodeId::none);
    for (const auto& [origin, node] : by_origin_) {
      const int column = table.seat(origin).column;
      if (column >= 0 && by_origin_.contains(table[column].foot))
        feet_[node] = by_origin_.at(table[column].foot);
    }
  }

  /// Sets the target of each new cell of the layer to that of a cell on a regular facet of this
  /// width, at its columns' full heights.
  void set_targets(double width, double scale) {
    for_each_layer_cell(trial_, feet_, [&](const LayerCell& cell) {
      std::vector<NodeId> feet = cell.feet;
      sort_unique(feet);
      if (cell.shadows.empty() || feet.size() != dim) return;
      std::array<Point<dim>, dim> facet;
      for (int k = 0; k < dim; ++k) facet[k] = trial_.point(feet[k]);
      facet = regular_facet<dim>(facet, width);
      std::vector<Point<dim>> target;
      for (const NodeId corner : cell.corners) {
        const NodeId foot = feet_[corner];
        target.push_back(facet[std::ranges::find(feet, foot) - feet.begin()] +
                         (1 / scale) * (trial_.point(corner) - trial_.point(foot)));
      }
      trial_.set_target(cell.id, std::move(target));
    });
  }

  Refusal judge(const Geometry<dim>& geometry, const Inspector<dim>& inspector,
                const ColumnGoals& goals) {
    if (repeats_a_face_) return &Refusals::duplicate_face;
    curve(geometry);
    if (misfit_ > goals.max_misfit) return &Refusals::off_geometry;
    if (!inspector.invalid_cells(trial_).empty()) return &Refusals::tangled;
    return std::ranges::max(inspector.distortions(trial_)) <= goals.max_distortion
               ? nullptr
               : &Refusals::too_distorted;
  }

  /// Returns a replacement with all that must be noted before the mesh changes.
  Replacement describe_cavity() const {
    Replacement done{.nodes = std::vector<NodeId>(new_vertices_.size()),
                     .old_cells = cavity_.old_cells};
    for (const CellId cell : cavity_.old_cells) {
      done.old_entities.push_back(mesh_.entity(cell));
      done.old_shapes.push_back(mesh_.shape(cell));
      done.old_flat_corners.push_back(flattened(whole_corners(mesh_, cell)));
      for (const NodeId node : mesh_.whole_nodes(cell)) {
        done.old_nodes.push_back(node);
        std::ranges::copy(mesh_.point(node).x, std::back_inserter(done.old_coordinates));
      }
    }
    for (const PlannedCell<dim>& cell : cavity_.cells)
      done.flat_corners.push_back(flattened(cell.corners));
    return done;
  }

  Replacement commit(Mesh<dim>& mesh) const {
    Replacement done = describe_cavity();
    // The new nodes are made before the old ones go, so that no id has two positions at once.
    const int capacity = mesh.node_capacity();
    IdVector<NodeId, NodeId> ids = origins_;
    for (int i = 0; i < ids.size(); ++i) {
      const NodeId origin = origins_[NodeId{i}];
      if (origin != NodeId::none && index(origin) < capacity) continue;
      ids[NodeId{i}] = mesh.add_node(trial_.point(NodeId{i}));
      if (origin != NodeId::none) done.nodes[index(origin) - capacity] = ids[NodeId{i}];
    }
    for (const Feature& feature : cavity_.old_features) mesh.remove_feature(Face(feature.vertices));
    for (const CellId cell : cavity_.old_cells) {
      std::vector<CellId> pieces = pieces_of(mesh, cell);
      std::ranges::reverse(pieces);
      for (const CellId piece : pieces) mesh.remove_cell(piece);
    }
    for (const NodeId node : std::set(done.old_nodes.begin(), done.old_nodes.end())) {
      if (!by_origin_.contains(node)) mesh.remove_node(node);
    }

    const auto in_mesh = [&](std::span<const NodeId> nodes) {
      std::vector<NodeId> result;
      for (const NodeId node : nodes) result.push_back(ids[node]);
      return result;
    };
    for (const CellId cell : trial_.whole_cells()) {
      std::vector<CellId> pieces = pieces_of(trial_, cell);
      mesh.reserve_consecutive_ids(static_cast<int>(pieces.size()));
      for (CellId& piece : pieces)
        piece = mesh.add_cell(in_mesh(trial_.nodes(piece)), trial_.entity(piece));
      done.cells.push_back(pieces[0]);
      if (!trial_.kept(cell)) continue;
      mesh.keep(pieces[0], trial_.shape(cell), in_mesh(whole_corners(trial_, cell)));
      mesh.set_target(pieces[0], {trial_.target(cell).begin(), trial_.target(cell).end()});
    }
    for (const Feature& feature : trial_.features())
      mesh.add_feature({in_mesh(feature.vertices), feature.entity, feature.manifold});
    // A collapse may also bring an old kept cell up against one that is not kept.
    std::vector<CellId> kept;
    for (const NodeId vertex : in_mesh(trial_.vertices()))
      std::ranges::copy_if(mesh.cells_at(vertex), std::back_inserter(kept),
                           [&](CellId cell) { return mesh.kept(cell); });
    sort_unique(kept);
    mesh.freeze(kept, kept_border);
    return done;
  }

 private:
  struct NewFace {
    CellId cell;
    LocalFace local;
    Face face;
  };

  Point<dim> position(NodeId origin) const {
    const int number = index(origin) - mesh_.node_capacity();
    return number < 0 ? mesh_.point(origin) : new_vertices_[number];
  }

  NodeId node_for(NodeId origin) {
    const auto [entry, is_new] = by_origin_.try_emplace(origin);
    if (!is_new) return entry->second;
    entry->second = trial_.add_node(position(origin));
    origins_.grow(trial_.node_capacity(), NodeId::none);
    origins_[entry->second] = origin;
    return entry->second;
  }

  const std::vector<NodeId>& nodes_inside(const Face& face, const LocalFace& local) {
    const auto [entry, is_new] = inner_nodes_.try_emplace(face);
    std::vector<NodeId>& nodes = entry->second;
    if (!is_new) return nodes;
    if (face.size() == 1) return nodes = {node_for(face[0])};

    if (index(face[face.size() - 1]) < mesh_.node_capacity() &&
        mesh_.find_cell(face) != CellId::none) {
      repeats_a_face_ |= std::ranges::none_of(mesh_.cells_at(face[0]), [&](CellId cell) {
        return face.lies_in(mesh_.corners(cell)) &&
               std::ranges::binary_search(cavity_.old_cells, mesh_.whole(cell));
      });
      const CellId cell = mesh_.find_cell(face);
      for (const int i : mesh_.element().nodes_inside(face.in(mesh_.corners(cell))))
        nodes.push_back(node_for(mesh_.nodes(cell)[i]));
      return nodes;
    }
    nodes.resize(mesh_.element().nodes_inside(local).size());
    for (NodeId& node : nodes) node = trial_.add_node({});
    Face own;
    for (const NodeId vertex : face) own.insert(node_for(vertex));
    new_faces_.push_back({CellId{trial_.cell_capacity()}, local, own});
    return nodes;
  }

  void add_piece(const Corners<dim>& corners, int entity) {
    std::vector<NodeId> nodes(mesh_.element().size());
    for_each_face(corners, 1, dim + 1, [&](const Face& face) {
      const LocalFace local = face.in(corners);
      const std::vector<NodeId>& inner = nodes_inside(face, local);
      for (std::size_t i = 0; i < inner.size(); ++i)
        nodes[mesh_.element().nodes_inside(local)[i]] = inner[i];
    });
    trial_.add_cell(nodes, entity);
  }

  void blend_and_fit(const Geometry<dim>& geometry, const NewFace& face) {
    const Element& element = trial_.element();
    const std::span<const NodeId> nodes = trial_.nodes(face.cell);
    element.blend(face.local, [&](int i) -> Point<dim>& { return trial_.point(nodes[i]); });
    const int manifold = trial_.manifold_of(face.face);
    if (manifold < 0) return;
    std::vector<Point<dim>> points;
    for (const NodeId node : nodes) points.push_back(trial_.point(node));
    geometry.fit(manifold, element, face.local, points, NodeSpacing::even);
    for (const int i : element.nodes_inside(face.local)) trial_.point(nodes[i]) = points[i];
    misfit_ = std::max(misfit_, geometry.misfit(manifold, element, face.local, points));
  }

  void place_layer(std::span<const NewFace> faces) {
    // Find where each node would be if its cell were an offset of the wall.
    NodePoints<dim> parallels = trial_.points();
    for_each_layer_cell(trial_, feet_, [&](const LayerCell& cell) {
      const Matrix& weights = blend_of(trial_.shape(cell.id), trial_.degree()).from_corners;
      for (int i = 0; i < std::ssize(cell.shadows); ++i) {
        if (cell.shadows[i] != NodeId::none)
          parallels[trial_.whole_nodes(cell.id)[i]] =
              over_shadow(trial_.points(), cell, weights.row(i), cell.shadows[i]);
      }
    });
    // The old faces' residuals from that offset are blended into the new faces.
    NodePoints<dim> residuals = trial_.points();
    for (int i = 0; i < residuals.size(); ++i) residuals[NodeId{i}] -= parallels[NodeId{i}];
    for (const NewFace& face : faces) {
      const std::span<const NodeId> nodes = trial_.nodes(face.cell);
      trial_.element().blend(face.local, [&](int i) -> Point<dim>& { return residuals[nodes[i]]; });
      for (const int i : trial_.element().nodes_inside(face.local))
        trial_.point(nodes[i]) = parallels[nodes[i]] + residuals[nodes[i]];
    }
  }

  /// Places the new high-order nodes.
  void curve(const Geometry<dim>& geometry) {
    std::vector<NewFace> in_layer;
    std::vector<NewFace> outside;
    for (const NewFace& face : new_faces_) {
      const auto is_layer_cell_there = [&](CellId cell) {
        return trial_.kept(cell) && face.face.lies_in(trial_.corners(cell)) &&
               stands_on_face(trial_, feet_, trial_.whole(cell));
      };
      if (std::ranges::all_of(face.face, [&](NodeId vertex) { return feet_[vertex] == vertex; })) {
        blend_and_fit(geometry, face);
      } else {
        (std::ranges::any_of(trial_.cells_at(face.face[0]), is_layer_cell_there) ? in_layer
                                                                                 : outside)
            .push_back(face);
      }
    }
    place_layer(in_layer);
    for (const NewFace& face : in_layer) {
      const int manifold = trial_.manifold_of(face.face);
      for (const int i : trial_.element().nodes_inside(face.local)) {
        Point<dim>& point = trial_.point(trial_.nodes(face.cell)[i]);
        if (manifold >= 0) point = geometry.project(manifold, point).point;
      }
    }
    for (const NewFace& face : outside) blend_and_fit(geometry, face);
  }

  std::vector<Point<4>> flattened(std::span<const NodeId> corners) const {
    // Any column of the cavity will do, so long as it is the same for all cells.
    const auto first = std::ranges::find_if(
        by_origin_, [&](const auto& entry) { return table_.seat(entry.first).column >= 0; });
    const Column& column = table_[table_.seat(first->first).column];

    std::vector<Point<4>> flat;
    std::set<int> columns;
    for (const NodeId corner : corners) {
      const ColumnTable::Seat seat = table_.seat(corner);
      if (seat.column < 0) return {};
      columns.insert(seat.column);
      const Point<dim> offset =
          (1 / column.longest_edge) * (position(table_[seat.column].foot) - position(column.foot));
      flat.push_back(resized<4>(offset));
      flat.back()[3] = seat.level;
    }
    return columns.size() == dim ? flat : std::vector<Point<4>>();
  }

  const Mesh<dim>& mesh_;
  const ColumnTable& table_;
  const ColumnCavity<dim>& cavity_;
  std::vector<Point<dim>> new_vertices_;
  Mesh<dim> trial_;
  /// Each node's id in the mesh or the table; a new high-order node has none.
  IdVector<NodeId, NodeId> origins_;
  IdVector<NodeId, NodeId> feet_;
  std::map<NodeId, NodeId> by_origin_;
  std::map<Face, std::vector<NodeId>> inner_nodes_;  ///< The keys use the vertices' origins.
  std::vector<NewFace> new_faces_;
  bool repeats_a_face_ = false;
  double misfit_ = 0;
};

}  // namespace

template <int dim>
std::variant<Refusal, Replacement> replace_columns(
    Mesh<dim>& mesh, const Mesh<dim>& empty, const Geometry<dim>& geometry,
    const Inspector<dim>& inspector, const ColumnTable& table, const ColumnCavity<dim>& cavity,
    std::span<const Point<dim>> new_vertices, const ColumnGoals& goals) {
  ColumnTrial<dim> trial(mesh, empty, table, cavity, new_vertices);
  trial.set_targets(goals.width, goals.scale);
  if (const Refusal refusal = trial.judge(geometry, inspector, goals)) return refusal;
  return goals.is_dry_run ? Replacement() : trial.commit(mesh);
}

CURVALE_INSTANTIATE(replace_columns);

}  // namespace curvale
