#include "adapt/flip.h"

#include <algorithm>
#include <limits>

#include "adapt/tuning.h"

namespace curvale {
namespace {

constexpr int largest_ring = 9;

/// Joins the far vertex of one cell to the other cell's outer facets. Gives the new cells' cost.
template <int dim>
double flip_facet(const Draft<dim>& draft, const Face& facet, Flip<dim>& flip) {
  const NodeId apex = *std::ranges::find_if(
      flip.old_cells[0].corners, [&](NodeId vertex) { return !contains(facet, vertex); });
  double cost = 0;
  for (const NodeId vertex : facet) {
    cost += draft.cost(
        flip.new_cells.emplace_back(with_vertex(flip.old_cells[1].corners, vertex, apex)));
  }
  return cost;
}

/// The vertices round an edge, anticlockwise as seen from its second end; empty if they do not
/// close.
Few<NodeId, largest_ring> ring_of(const Face& edge, const Draft<3>::Cells& cells) {
  Few<std::pair<NodeId, NodeId>, largest_ring> links;
  for (const auto& cell : cells) {
    Corners<3> corners = starting_at(cell.corners, edge[0]);
    std::rotate(corners.begin() + 1, std::ranges::find(corners, edge[1]), corners.end());
    links.emplace_back(corners[2], corners[3]);
  }
  Few<NodeId, largest_ring> ring;
  NodeId next = links[0].first;
  while (ring.size() < links.size()) {
    const auto link = std::ranges::find(links, next, &std::pair<NodeId, NodeId>::first);
    if (link == links.end() || contains(ring, next)) return {};
    ring.push_back(next);
    next = link->second;
  }
  return ring;
}

/// Triangulates the ring and joins each triangle to both ends. Gives the new cells' cost.
double remove_edge(const Draft<3>& draft, const Face& edge, Flip<3>& flip, double budget) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const auto ring = ring_of(edge, flip.old_cells);
  const int n = static_cast<int>(ring.size());
  if (n < 3) return infinity;
  const auto above = [&](int i, int j, int k) {
    return Corners<3>{ring[i], ring[j], ring[k], edge[1]};
  };
  const auto below = [&](int i, int j, int k) {
    return Corners<3>{ring[j], ring[i], ring[k], edge[0]};
  };
  // An ideal cell has a negative cost, so a part may exceed the budget by what others win back.
  constexpr double rebate = tuning<3>.typical_cost - 1;
  const double hopeless = budget + n * rebate;

  // For the polygon from ring[i] to ring[k]: its least cost, and the apex over its base.
  std::array<std::array<double, largest_ring>, largest_ring> least{};
  std::array<std::array<int, largest_ring>, largest_ring> apex{};
  for (int width = 2; width < n; ++width) {
    for (int i = 0, k = width; k < n; ++i, ++k) {
      least[i][k] = infinity;
      for (int j = i + 1; j < k; ++j) {
        const double limit = std::min(least[i][k], hopeless);
        double cost = least[i][j] + least[j][k];
        if (cost - 2 * rebate >= limit) continue;
        cost += draft.cost(above(i, j, k));
        if (cost - rebate >= limit) continue;
        cost += draft.cost(below(i, j, k));
        if (cost >= least[i][k]) continue;
        least[i][k] = cost;
        apex[i][k] = j;
      }
    }
  }
  if (least[0][n - 1] >= budget) return infinity;
  for (Few<std::pair<int, int>, largest_ring> open{{0, n - 1}}; !open.empty();) {
    const auto [i, k] = open.back();
    open.pop_back();
    if (k - i < 2) continue;
    const int j = apex[i][k];
    flip.new_cells.insert(flip.new_cells.end(), {above(i, j, k), below(i, j, k)});
    open.insert(open.end(), {{i, j}, {j, k}});
  }
  return least[0][n - 1];
}

}  // namespace

template <int dim>
std::optional<Flip<dim>> find_flip(const Draft<dim>& draft, const Face& face, double least_gain) {
  if (draft.constrained(face)) return std::nullopt;
  Flip<dim> flip{draft.around(face), {}, 0};
  if (flip.old_cells.size() < 2 || flip.old_cells.size() > largest_ring) return std::nullopt;
  for (const auto& cell : flip.old_cells) flip.gain += draft.cost(cell.corners);
  // No new cell may be flat, whatever the old ones are.
  const double budget = std::min(flip.gain - least_gain, 0.5 * power<cost_power>(flat_energy));
  double cost = 0;
  if (face.size() == dim) {
    cost = flip_facet(draft, face, flip);
  } else if constexpr (dim == 3) {
    cost = remove_edge(draft, face, flip, budget);
  }
  if (cost >= budget) return std::nullopt;
  flip.gain -= cost;
  return flip;
}

template std::optional<Flip<2>> find_flip(const Draft<2>&, const Face&, double);
template std::optional<Flip<3>> find_flip(const Draft<3>&, const Face&, double);

}  // namespace curvale
