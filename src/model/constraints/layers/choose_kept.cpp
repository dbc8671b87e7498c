#include "model/constraints/layers/choose_kept.h"

#include <optional>
#include "mesh/topology/queries.h"
#include "mesh/topology/whole_cells.h"
#include "model/constraints/layers/find_columns.h"
#include "model/constraints/layers/shadows.h"
#include "model/constraints/tuning.h"

namespace curvale {
namespace {

template <int dim>
void keep_simplex(Mesh<dim>& mesh, CellId cell) {
  if (!mesh.kept(cell)) mesh.keep(cell, simplex_shape(dim), mesh.corners(cell));
}

/// Returns the longest edge over the smallest height. It is negative if the cell is inverted.
template <int dim>
double aspect_ratio(const Mesh<dim>& mesh, CellId cell) {
  const Simplex<dim> corners = straight_cell(mesh, cell);
  double longest = 0;
  double base = 0;  // This is (dim - 1)! times the measure of the largest facet.
  for (int k = 0; k <= dim; ++k) {
    for (int j = 0; j < k; ++j) longest = std::max(longest, norm(corners[k] - corners[j]));
    if constexpr (dim == 3)
      base = std::max(
          base, norm(cross(corners[(k + 1) % 4] - corners[k], corners[(k + 2) % 4] - corners[k])));
  }
  return longest * (dim == 2 ? longest : base) / determinant(corners);
}

/// Returns true if the shortest edge is in a straight row of short ones, as in a structured block.
template <int dim>
bool is_stacked(const Mesh<dim>& mesh, CellId cell) {
  std::vector<Face> edges;
  for_each_face(mesh.corners(cell), 2, 2, [&](const Face& edge) { edges.push_back(edge); });
  const auto length = [&](const Face& edge) {
    return norm(mesh.point(edge[1]) - mesh.point(edge[0]));
  };
  const auto [shortest, longest] = std::ranges::minmax(edges, {}, length);
  for (int k = 0; k < 2; ++k) {
    const Point<dim> along = unit(mesh.point(shortest[k]) - mesh.point(shortest[1 - k]));
    for (const NodeId end : edge_ends(mesh, shortest[k])) {
      const Point<dim> next = mesh.point(end) - mesh.point(shortest[k]);
      if (norm(next) < layer_tuning.stretched_ratio * length(longest) &&
          dot(unit(next), along) > layer_tuning.stacked_cosine)
        return true;
    }
  }
  return false;
}

/// A facet-connected component of cells, and the other cells adjacent to it.
struct Cluster {
  std::vector<CellId> cells;
  std::vector<CellId> beside;
};

template <int dim, class Belongs>
std::vector<Cluster> clusters_of(const Mesh<dim>& mesh, Belongs&& belongs) {
  std::vector<Cluster> clusters;
  IdSet<CellId> seen(mesh.cell_capacity());
  for (const CellId seed : mesh.cells()) {
    if (!belongs(seed) || !seen.insert(seed)) continue;
    Cluster& cluster = clusters.emplace_back(Cluster{.cells = {seed}, .beside = {}});
    for (std::size_t next = 0; next < cluster.cells.size(); ++next) {
      const CellId cell = cluster.cells[next];
      for_each_face(mesh.corners(cell), dim, dim, [&](const Face& facet) {
        const CellId other = cell_across(mesh, cell, facet);
        if (other == CellId::none || seen.contains(other)) return;
        (belongs(other) && seen.insert(other) ? cluster.cells : cluster.beside).push_back(other);
      });
    }
  }
  return clusters;
}

/// Returns true if a cluster lies between walls, or their layers, that move in different ways.
template <int dim>
bool spans_gap(const Mesh<dim>& mesh, const Cluster& cluster, const IdVector<NodeId, NodeId>& feet,
               const WallOwners& owners) {
  std::optional<int> known;
  std::vector<Point<dim>> directions;
  for (const NodeId vertex :
       owners.bodies.size() > 0 ? vertices_of<dim>(mesh, cluster.cells) : std::vector<NodeId>()) {
    const NodeId foot = feet[vertex] != NodeId::none ? feet[vertex] : vertex;
    const int body = owners.bodies[foot];
    if (body == WallOwners::anyone) continue;
    if (known.value_or(body) != body) return true;
    known = body;
    if (contains(owners.deforming, body))
      directions.push_back(unit(mesh.point(vertex) - mesh.point(foot)));
  }
  std::erase(directions, Point<dim>());
  return std::ranges::any_of(directions, [&](const Point<dim>& direction) {
    return dot(direction, directions.front()) < layer_tuning.head_on_cosine;
  });
}

/// Tells deliberately flat cells from those of a twisted mesh, which are to be repaired.
template <int dim>
bool is_deliberate(const Mesh<dim>& mesh, const Cluster& cluster, bool is_in_gap = false) {
  if (std::ssize(cluster.cells) <
      (dim == 2 ? layer_tuning.min_cluster_2d : layer_tuning.min_cluster_3d))
    return false;
  const auto aspect = [&](CellId cell) { return aspect_ratio(mesh, cell); };
  if (std::ranges::any_of(cluster.beside,
                          [&](CellId cell) { return !mesh.kept(cell) && !(aspect(cell) > 0); }))
    return false;
  const auto holds_for_most = [&](auto&& test) {
    return 2 * std::ranges::count_if(cluster.cells, test) > std::ssize(cluster.cells);
  };
  const auto is_layer = [&](CellId cell) {
    return mesh.kept(cell) && aspect(cell) > layer_tuning.flat_aspect;
  };
  return (!is_in_gap && std::ranges::any_of(cluster.beside, is_layer)) ||
         holds_for_most(
             [&](CellId cell) { return aspect(cell) > layer_tuning.very_flat_aspect; }) ||
         holds_for_most([&](CellId cell) { return is_stacked(mesh, cell); });
}

template <int dim>
bool is_in_kept_cell(const Mesh<dim>& mesh, NodeId vertex) {
  return std::ranges::any_of(mesh.cells_at(vertex), [&](CellId cell) { return mesh.kept(cell); });
}

/// Returns true if a cluster has the foot of a column, and no vertex of a wall without a layer.
template <int dim>
bool reaches_corner(const Mesh<dim>& mesh, const Cluster& cluster,
                    const IdVector<NodeId, NodeId>& feet) {
  const std::vector<NodeId> vertices = vertices_of<dim>(mesh, cluster.cells);
  return std::ranges::any_of(vertices, [&](NodeId vertex) { return feet[vertex] == vertex; }) &&
         std::ranges::none_of(vertices, [&](NodeId vertex) {
           return feet[vertex] == NodeId::none && mesh.pinned(vertex);
         });
}

/// Keeps the simplices that kept cells enclose and that have no vertex of their own to smooth: the
/// few triangles of a quad-dominant mesh, and the seam where the layers of two walls meet.
template <int dim>
void keep_enclosed_cells(Mesh<dim>& mesh, const IdVector<NodeId, NodeId>& feet,
                         const WallOwners& owners) {
  if (!mesh.has_kept_cells()) return;
  const IdSet<NodeId> vertices(mesh.node_capacity(), vertices_of<dim>(mesh, kept_pieces(mesh)));
  const auto has_no_own_vertex = [&](CellId cell) {
    return !mesh.kept(cell) && std::ranges::all_of(mesh.corners(cell), [&](NodeId vertex) {
      return vertices.contains(vertex);
    });
  };
  for (const Cluster& cluster : clusters_of(mesh, has_no_own_vertex)) {
    const bool is_island =
        std::ssize(cluster.cells) <= layer_tuning.max_enclosed_cells &&
        std::ranges::all_of(cluster.beside, [&](CellId cell) { return mesh.kept(cell); });
    const auto is_foot = [&](NodeId vertex) { return feet[vertex] == vertex; };
    const auto has_a_foot = [&](CellId cell) {
      return std::ranges::any_of(mesh.corners(cell), is_foot);
    };
    // Cells that have nothing but feet are on the bare side of a lined interface.
    const auto has_only_feet = [&](CellId cell) {
      return std::ranges::all_of(mesh.corners(cell), is_foot);
    };
    const bool is_seam = !std::ranges::all_of(cluster.cells, has_only_feet) &&
                         (std::ranges::any_of(cluster.cells, has_a_foot) ||
                          std::ranges::any_of(cluster.beside, has_a_foot));
    if (!is_island && !is_seam) continue;
    // The seam in a corner reaches down to the walls, whatever their bodies.
    if (spans_gap(mesh, cluster, feet, owners) && !reaches_corner(mesh, cluster, feet)) continue;
    for (const CellId cell : cluster.cells) keep_simplex(mesh, cell);
  }
}

}  // namespace

template <int dim>
std::vector<Column> keep_stretched_cells(Mesh<dim>& mesh, const IdSet<CellId>& eligible,
                                         const WallOwners& owners) {
  std::vector<Column> columns = find_columns(mesh);
  const IdVector<NodeId, NodeId> feet = feet_of(columns, mesh.node_capacity());
  for (const CellId cell : mesh.whole_cells()) {
    if (eligible.contains(cell) && stands_on_face(mesh, feet, cell)) keep_simplex(mesh, cell);
  }
  const auto is_flat = [&](CellId cell) {
    return eligible.contains(cell) && !mesh.kept(cell) &&
           aspect_ratio(mesh, cell) > layer_tuning.flat_aspect;
  };
  for (const Cluster& cluster : clusters_of(mesh, is_flat)) {
    if (!is_deliberate(mesh, cluster, spans_gap(mesh, cluster, feet, owners))) continue;
    for (const CellId cell : cluster.cells) keep_simplex(mesh, cell);
  }
  for (Column& column : columns) {
    const auto is_kept = [&](NodeId vertex) { return is_in_kept_cell(mesh, vertex); };
    column.vertices.erase(std::ranges::find_if_not(column.vertices, is_kept),
                          column.vertices.end());
    if (!is_kept(column.foot)) column.vertices.clear();
    column.carried = std::min(column.carried, static_cast<int>(column.vertices.size()));
  }
  std::erase_if(columns, [](const Column& column) { return column.vertices.empty(); });
  keep_enclosed_cells(mesh, feet_of(columns, mesh.node_capacity()), owners);
  return columns;
}

template <int dim>
bool has_stretched_cells(const Mesh<dim>& mesh) {
  const auto is_flat = [&](CellId cell) {
    return aspect_ratio(mesh, cell) > layer_tuning.flat_aspect;
  };
  return !find_columns(mesh).empty() ||
         std::ranges::any_of(clusters_of(mesh, is_flat),
                             [&](const Cluster& cluster) { return is_deliberate(mesh, cluster); });
}

CURVALE_INSTANTIATE(keep_stretched_cells);
CURVALE_INSTANTIATE(has_stretched_cells);

}  // namespace curvale
