#include "sizing/gaps.h"

#include <algorithm>
#include <limits>
#include <queue>

#include "mesh/id_set.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

/// How fast the size grows with the distance from a gap.
constexpr double gradation = 0.4;

/// A single cell of this many widths fills a gap well.
constexpr double single_cell = 1.2;

/// Edges may be longer than their size, and the count across is to be met all the same.
constexpr double margin = 0.87;

/// Over so many cells from the tip of a wedge its width counts for more than it is, or the tip
/// would be refined without end.
constexpr double wedge_cells = 4;

/// Beside faces that cannot change, cells that are much smaller would only be needles.
constexpr double share_of_fixed = 0.5;

/// No wall that faces a vertex is nearer than this.
template <int dim>
double least_height(const Mesh<dim>& mesh, NodeId vertex) {
  double least = std::numeric_limits<double>::infinity();
  for (const CellId cell : mesh.cells_at(vertex)) {
    if (mesh.frozen(cell)) continue;
    Simplex<dim> corners = straight_cell(mesh, cell);
    const auto own = std::ranges::find(mesh.corners(cell), vertex) - mesh.corners(cell).begin();
    std::swap(corners[0], corners[own]);
    double base = norm(corners[2] - corners[1]);
    if constexpr (dim == 3) base = norm(cross(corners[2] - corners[1], corners[3] - corners[1]));
    least = std::min(least, std::abs(determinant(corners)) / base);
    if (!std::ranges::all_of(mesh.corners(cell),
                             [&](NodeId corner) { return mesh.pinned(corner); }))
      continue;
    // The far side may be a wall that bulges towards the vertex.
    const Lattice& lattice = mesh.element().lattice();
    for (int i = 0; i < lattice.size(); ++i) {
      if (lattice[i][own] == 0)
        least = std::min(least, 0.9 * norm(mesh.point(mesh.nodes(cell)[i]) - corners[0]));
    }
  }
  return least;
}

template <int dim>
GapSize<dim> size_in(const Gap<dim>& gap, int cells) {
  double along = cells == 1 ? single_cell * gap.width : margin * gap.width / unstretched_gap_cells;
  double across = cells == 1 ? along : margin * gap.width / cells;
  // Where the walls flare out, there is no one direction to stretch along.
  const double cosine = -dot(gap.from.normal, gap.to.facet.normal);
  along = std::lerp(across, along, std::clamp((cosine - 0.8) / 0.15, 0.0, 1.0));
  for (const WallFacet<dim>& side : {gap.from.facet, gap.to.facet}) {
    if (side.manifold >= 0) continue;
    along = std::max(along, share_of_fixed * side.size);
    across = std::max(across, share_of_fixed * side.size);
  }
  return {.vertex = gap.from.vertex,
          .direction = unit(gap.from.normal - gap.to.facet.normal),
          .across = across,
          .along = along};
}

}  // namespace

template <int dim>
std::vector<Gap<dim>> find_gaps(const Mesh<dim>& mesh, Walls<dim>& walls,
                                const SizeAlong<dim>& size, int cells) {
  std::vector<Gap<dim>> gaps;
  for (const WallVertex<dim>& from : walls.vertices()) {
    const double own = size(from.vertex, from.normal);
    // A single cell that is squeezed no further than this is still within the tolerance.
    const double reach = cells == 1 ? 0.6 * own : cells * own;
    if (own == 0 || least_height(mesh, from.vertex) > reach) continue;
    const Point<dim>& point = mesh.point(from.vertex);
    const std::optional<WallPoint<dim>> to = walls.facing(point, from.normal, reach);
    if (!to) continue;
    const double in_wedge =
        cells * own * (1 - walls.distance_from_wedge(point) / (wedge_cells * own));
    gaps.push_back(
        {.from = from, .start = point, .to = *to, .width = std::max(to->distance, in_wedge)});
  }
  return gaps;
}

template <int dim>
std::vector<GapSize<dim>> sizes_in_gaps(const Mesh<dim>& mesh, std::span<const Gap<dim>> gaps,
                                        const SizeAlong<dim>& size, int cells) {
  if (gaps.empty()) return {};
  std::vector<GapSize<dim>> sources;
  sources.reserve(gaps.size());
  for (const Gap<dim>& gap : gaps) sources.push_back(size_in(gap, cells));

  // Dijkstra's algorithm, in which each vertex hands on the gap that asks most of it. Distances are
  // from the line across that gap, so the size does not swell in the middle.
  using Entry = std::tuple<double, NodeId, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  IdVector<NodeId, double> offers(mesh.node_capacity(), std::numeric_limits<double>::infinity());
  const auto offer = [&](NodeId vertex, int g) {
    const Point<dim>& point = mesh.point(vertex);
    const double distance =
        norm(point - nearest_on_segment(gaps[g].start, gaps[g].to.place, point));
    // Where a count is to be met, cells do not grow at all up to the next line across.
    const double across =
        sources[g].across +
        gradation * std::max(0.0, distance - (cells > 1 ? 0.7 * sources[g].along : 0));
    if (across >= offers[vertex] || across >= size(vertex, sources[g].direction)) return;
    offers[vertex] = across;
    queue.emplace(across, vertex, g);
  };
  for (int g = 0; g < std::ssize(gaps); ++g) {
    offer(gaps[g].from.vertex, g);
    for (const NodeId vertex : gaps[g].to.facet.face) offer(vertex, g);
  }
  std::vector<GapSize<dim>> sizes;
  IdSet<NodeId> done(mesh.node_capacity());
  while (!queue.empty()) {
    const auto [across, vertex, g] = queue.top();
    queue.pop();
    if (!done.insert(vertex)) continue;
    sizes.push_back({.vertex = vertex,
                     .direction = sources[g].direction,
                     .across = across,
                     .along = across + sources[g].along - sources[g].across});
    for (const CellId cell : mesh.cells_at(vertex)) {
      for (const NodeId other : mesh.corners(cell)) {
        if (!mesh.frozen(cell) && !done.contains(other)) offer(other, g);
      }
    }
  }
  return sizes;
}

template std::vector<Gap<2>> find_gaps(const Mesh<2>&, Walls<2>&, const SizeAlong<2>&, int);
template std::vector<GapSize<2>> sizes_in_gaps(const Mesh<2>&, std::span<const Gap<2>>,
                                               const SizeAlong<2>&, int);
template std::vector<Gap<3>> find_gaps(const Mesh<3>&, Walls<3>&, const SizeAlong<3>&, int);
template std::vector<GapSize<3>> sizes_in_gaps(const Mesh<3>&, std::span<const Gap<3>>,
                                               const SizeAlong<3>&, int);

}  // namespace curvale
