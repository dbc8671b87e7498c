#include "model/constraints/layers/kept_region.h"

#include "base/core/scoped_value.h"
#include "mesh/topology/sharing.h"
#include "mesh/topology/whole_cells.h"
#include "model/constraints/layers/clearance.h"
#include "model/constraints/layers/column_table.h"

namespace curvale {
namespace {

constexpr const char* reference_table = "reference";
constexpr const char* column_records = "columns";
constexpr const char* lean_records = "leans";

}  // namespace

template <int dim>
KeptRegion<dim>::KeptRegion(Mesh<dim>& mesh, std::vector<Column> columns,
                            std::vector<NodeId> dictated)
    : columns_(std::move(columns)), dictated_(std::move(dictated)), reference_(mesh.points()) {
  mesh.freeze(kept_pieces(mesh), kept_border);
  plan(mesh);
  const std::vector<double> room = room_for_columns<dim>(mesh, columns_, reaches(mesh.points()));
  for (std::size_t c = 0; c < room.size(); ++c) columns_[c].input_room = room[c];

  const ColumnTable table(columns_);
  for (Column& column : columns_) {
    for (const NodeId other : adjacent_feet(mesh, table, column.foot)) {
      const double length = norm(mesh.point(other) - mesh.point(column.foot));
      column.shortest_edge =
          column.longest_edge == 0 ? length : std::min(column.shortest_edge, length);
      column.longest_edge = std::max(column.longest_edge, length);
    }
  }
}

template <int dim>
void KeptRegion<dim>::rebuild(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                              std::vector<Column> columns, ColumnScales scales) {
  columns_ = std::move(columns);
  reference_ = mesh.points();
  plan_carriers(mesh);
  NodePoints<dim> at_full_height = reference_;
  for (double& scale : scales) scale = 1 / scale;
  // The ghosts are out of date after operations, so each rank does this on its own.
  const ScopedValue<const Part*> alone(part_, nullptr);
  place(geometry, scales, at_full_height);
  reference_ = std::move(at_full_height);
  carrier_.restore_tilts(columns_, reference_);
}

template <int dim>
std::optional<Deformation<dim>> KeptRegion<dim>::upright_columns(const Mesh<dim>& mesh,
                                                                 const Geometry<dim>& geometry,
                                                                 const ColumnScales& scales) const {
  if (empty() || ranks_of(mesh).all(columns_.empty())) return std::nullopt;
  NodePoints<dim> placed = mesh.points();
  place_vertices(geometry, scales, placed);
  const bool leans = std::ranges::any_of(columns_, [&](const Column& column) {
    if (!has_complete_star(mesh, column.foot)) return false;
    const NodeId top = column.vertices[column.carried - 1];
    return norm(placed[top] - mesh.point(top)) >
           layer_tuning.lean_tolerance * norm(placed[top] - placed[column.foot]);
  });
  if (!ranks_of(mesh).any(leans)) return std::nullopt;
  Deformation<dim> deformation(mesh);
  for (const NodeId vertex : vertices_) {
    if (is_carried(vertex)) deformation.set(vertex, placed[vertex] - mesh.point(vertex));
  }
  return deformation;
}

template <int dim>
bool KeptRegion<dim>::is_thin_on_purpose(const Mesh<dim>& mesh, CellId cell) const {
  const auto is_in_column = [&](NodeId vertex) { return is_carried(vertex); };
  const auto is_on_wall = [&](NodeId vertex) {
    return mesh.wall_manifold_of(Face(std::array{vertex})) != no_manifold;
  };
  return mesh.kept(cell) && (std::ranges::any_of(mesh.corners(cell), is_in_column) ||
                             std::ranges::none_of(mesh.corners(cell), is_on_wall));
}

template <int dim>
std::vector<NodeId> KeptRegion<dim>::sliding_feet() const {
  std::vector<NodeId> sliding;
  for (const Column& column : columns_) {
    if (bond(column.foot) >= 0) sliding.push_back(column.foot);
  }
  return sliding;
}

template <int dim>
Anchor<dim> KeptRegion<dim>::anchors(const Mesh<dim>& mesh) const {
  const int capacity = mesh.has_kept_cells() ? mesh.node_capacity() : 0;
  return [&mesh, feet = feet_of(columns_, capacity)](CellId cell) {
    Point<dim> sum;
    if (!mesh.kept(cell)) {
      for (const NodeId vertex : mesh.corners(cell)) sum += mesh.point(vertex);
      return (1.0 / (dim + 1)) * sum;
    }
    std::vector<Point<dim>> positions;
    for (const NodeId vertex : whole_corners(mesh, cell))
      positions.push_back(mesh.point(feet[vertex] != NodeId::none ? feet[vertex] : vertex));
    // Sorting gives all cells over one face a bitwise identical sum.
    std::ranges::sort(positions, {}, &Point<dim>::x);
    positions.erase(std::ranges::unique(positions).begin(), positions.end());
    for (const Point<dim>& position : positions) sum += position;
    return (1 / static_cast<double>(positions.size())) * sum;
  };
}

template <int dim>
std::string KeptRegion<dim>::advice(const Mesh<dim>& mesh) {
  if (!mesh.has_only_simplices_everywhere()) {
    return ". Cells that are not simplices keep their connectivity; mesh.simplices = true would "
           "split them, and let the mesh be repaired";
  }
  return mesh.has_kept_cells_anywhere()
             ? R"(. Stretched cells are kept as they are; mesh.layers = "smooth" would let them be repaired)"
             : "";
}

template <int dim>
void KeptRegion<dim>::pack(PackedMesh<dim>& packed) const {
  if (empty()) return;
  packed.at_nodes.put(reference_table, reference_.values(), packed.node_count());
  for (Column column : columns_) {
    const NodeId foot = std::exchange(column.foot, NodeId::none);
    const std::vector<NodeId> vertices = std::exchange(column.vertices, {});
    packed.add_record(column_records, foot, vertices, column);
    if (column.leans != ColumnLeans())
      packed.add_record(lean_records, vertices.front(), {}, column.leans);
  }
}

template <int dim>
bool KeptRegion<dim>::has_columns(const PackedMesh<dim>& packed) {
  return packed.records.contains(column_records);
}

template <int dim>
void KeptRegion<dim>::unpack(const Mesh<dim>& mesh, const PackedMesh<dim>& packed) {
  *this = {};
  reference_.values() = packed.at_nodes.template get<Point<dim>>(reference_table);
  std::map<NodeId, ColumnLeans> leans;
  for (const auto& record : packed.template read_records<ColumnLeans>(lean_records))
    leans[record.node] = record.value;
  for (auto& [foot, vertices, column] : packed.template read_records<Column>(column_records)) {
    column.foot = foot;
    if (leans.contains(vertices.front())) column.leans = leans.at(vertices.front());
    column.vertices.assign(vertices.begin(), std::ranges::find(vertices, NodeId::none));
    column.carried = std::min(column.carried, static_cast<int>(column.vertices.size()));
    if (!column.vertices.empty()) columns_.push_back(std::move(column));
  }
  // Where two columns meet, their order decides which carries the other, and ids differ by rank.
  const auto key = [&](const Column& column) {
    return std::tie(reference_[column.foot].x, reference_[column.vertices[0]].x, column.foot,
                    column.vertices);
  };
  if (!packed.numbering) {
    std::ranges::sort(columns_, {}, key);
    columns_.erase(std::ranges::unique(columns_, {}, key).begin(), columns_.end());
  }
  if (!mesh.has_kept_cells_anywhere()) return;
  reference_.grow(mesh.node_capacity());
  update_ghost_nodes(mesh, reference_);
}

template <int dim>
void KeptRegion<dim>::plan(const Mesh<dim>& mesh) {
  plan_carriers(mesh);
  carrier_.restore_tilts(columns_, reference_);
}

template <int dim>
void KeptRegion<dim>::plan_carriers(const Mesh<dim>& mesh) {
  part_ = mesh.part();
  is_empty_ = !mesh.has_kept_cells_anywhere();
  if (is_empty_) return;
  vertices_ = vertices_of<dim>(mesh, kept_pieces(mesh));
  bonds_ = bonds_of<dim>(mesh, dictated_);
  carrier_ = ColumnCarrier<dim>(mesh, columns_, bonds_, reference_);
  node_carrier_ = NodeCarrier<dim>(mesh, columns_, bonds_);
  leaders_ = IdVector<NodeId, NodeId>(mesh.node_capacity(), NodeId::none);
  for (const NodeId vertex : vertices_) leaders_[vertex] = vertex;
  for (const auto& stack : carrier_.stacks()) {
    for (const NodeId vertex : stack.vertices) leaders_[vertex] = leaders_[stack.base];
  }
}

template <int dim>
std::vector<Point<dim>> KeptRegion<dim>::reaches(const NodePoints<dim>& points) const {
  const ColumnScales present = scales(points);
  std::vector<Point<dim>> all;
  for (std::size_t c = 0; c < columns_.size(); ++c) {
    const Column& column = columns_[c];
    all.push_back((column.claim / present[c]) *
                  (points[column.vertices[column.carried - 1]] - points[column.foot]));
  }
  if (part_ == nullptr) return all;
  // A rank that has only the lower end of a column learns its full reach from the others.
  NodePoints<dim> longest(points.size());
  const auto keep_longer = [](Point<dim>& own, const Point<dim>& other) {
    if (squared_norm(other) > squared_norm(own)) own = other;
  };
  for (std::size_t c = 0; c < all.size(); ++c)
    keep_longer(longest[columns_[c].vertices.front()], all[c]);
  part_->vertices.combine(std::span(longest.values()), 1, keep_longer);
  for (std::size_t c = 0; c < all.size(); ++c) {
    if (part_->on_fringe[columns_[c].foot]) all[c] = longest[columns_[c].vertices.front()];
  }
  return all;
}

template <int dim>
ColumnScales KeptRegion<dim>::wanted_scales(const Mesh<dim>& mesh,
                                            const NodePoints<dim>& points) const {
  ColumnScales wanted(columns_.size(), 1);
  if (ranks_of(mesh).all(carrier_.stacks().empty())) return wanted;
  const ColumnScales all = curvale::wanted_scales<dim>(mesh, columns_, reaches(points));
  for (const auto& stack : carrier_.stacks()) wanted[stack.column] = all[stack.column];
  return wanted;
}

template <int dim>
ColumnScales KeptRegion<dim>::scales_within(double distance, const Mesh<dim>& mesh,
                                            const Geometry<dim>& geometry,
                                            const ColumnScales& present) const {
  if (empty() || ranks_of(mesh).all(carrier_.stacks().empty())) return present;
  NodePoints<dim> placed = mesh.points();
  place_vertices(geometry, present, placed);
  const ColumnScales wanted = wanted_scales(mesh, placed);
  ColumnScales result = present;
  for (const auto& stack : carrier_.stacks()) {
    const double limit =
        distance / norm(reference_[stack.vertices.back()] - reference_[stack.base]);
    const int c = stack.column;
    if (std::abs(wanted[c] - present[c]) > layer_tuning.scale_tolerance * present[c])
      result[c] = std::clamp(wanted[c], present[c] - limit, present[c] + limit);
  }
  return result;
}

template <int dim>
void KeptRegion<dim>::place_vertices(const Geometry<dim>& geometry, const ColumnScales& scales,
                                     NodePoints<dim>& points) const {
  for (const NodeId vertex : vertices_) {
    if (!is_free(vertex) || bonds_[vertex] < 0) continue;
    const Point<dim> closest =
        on_its_wall(geometry, bonds_[vertex], reference_[vertex], points[vertex]);
    // A vertex that is on its wall up to round-off stays, or its cells would never be at rest.
    if (norm(closest - points[vertex]) > layer_tuning.wall_round_off * norm(closest))
      points[vertex] = closest;
  }
  update_ghosts(points);
  carrier_.place(reference_, geometry, bonds_, scales, points);
  update_ghosts(points);
}

template <int dim>
void KeptRegion<dim>::place(const Geometry<dim>& geometry, const ColumnScales& scales,
                            NodePoints<dim>& points) const {
  if (empty()) return;
  place_vertices(geometry, scales, points);
  IdVector<NodeId, double> foot_scales(leaders_.size(), 1);
  for (std::size_t c = 0; c < columns_.size(); ++c) foot_scales[columns_[c].foot] = scales[c];
  node_carrier_.place(reference_, geometry, bonds_, foot_scales, points);
  update_ghosts(points);
}

template <int dim>
void KeptRegion<dim>::take_min(IdVector<NodeId, double>& values) const {
  for (const NodeId vertex : vertices_)
    values[leader(vertex)] = std::min(values[leader(vertex)], values[vertex]);
  for (const NodeId vertex : vertices_) values[vertex] = values[leader(vertex)];
}

template <int dim>
void adopt_kept_nodes(const NodePoints<dim>& placed, const Geometry<dim>& geometry,
                      Mesh<dim>& mesh) {
  const std::vector<CellId> cells = kept_cells(mesh);
  Deformation<dim> deformation(mesh);
  bool any = false;
  for (const CellId cell : cells) {
    const std::span<const NodeId> nodes = mesh.whole_nodes(cell);
    // Under a rigid motion the two differ only by round-off.
    const double noise = layer_tuning.squared_round_off *
                         (squared_norm(placed[nodes.front()]) + squared_norm(placed[nodes.back()]));
    if (std::ranges::all_of(nodes, [&](NodeId node) {
          return squared_norm(placed[node] - mesh.point(node)) <= noise;
        }))
      continue;
    for (const NodeId node : nodes) deformation.set(node, placed[node] - mesh.point(node));
    any = true;
  }
  if (ranks_of(mesh).any(any)) std::move(deformation).apply(mesh, geometry, NodeSpacing::kept);
  for (const CellId cell : cells) {
    for (const NodeId node : mesh.whole_nodes(cell)) mesh.point(node) = placed[node];
  }
  update_ghost_points(mesh);
}

template <int dim>
Bonds bonds_of(const Mesh<dim>& mesh, std::span<const NodeId> dictated) {
  Bonds bonds(mesh.node_capacity(), no_manifold);
  const auto is_near = [&](NodeId vertex) {
    return std::ranges::any_of(mesh.cells_at(vertex), [&](CellId cell) { return mesh.kept(cell); });
  };
  for (const Feature& feature : mesh.features()) {
    if (feature.is_layer_top() || std::ranges::none_of(feature.vertices, is_near)) continue;
    const CellId cell = mesh.find_cell(Face(feature.vertices));
    for_each_face(feature.vertices, 1, dim, [&](const Face& face) {
      for (const int i : mesh.element().nodes_inside(face.in(mesh.corners(cell)))) {
        int& bond = bonds[mesh.nodes(cell)[i]];
        if (bond == no_manifold) bond = mesh.wall_manifold_of(face);
      }
    });
  }
  for (const NodeId node : dictated) bonds[node] = fixed_manifold;
  return bonds;
}

template class KeptRegion<2>;
template class KeptRegion<3>;
CURVALE_INSTANTIATE(adopt_kept_nodes);
CURVALE_INSTANTIATE(bonds_of);

}  // namespace curvale
