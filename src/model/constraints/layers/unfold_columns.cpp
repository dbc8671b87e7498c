#include "model/constraints/layers/unfold_columns.h"

#include "base/core/sorting.h"
#include "mesh/topology/whole_cells.h"

#include <map>
#include "mesh/topology/queries.h"
#include "model/constraints/layers/wall_facet.h"
#include "model/constraints/tuning.h"
#include "model/geometry/deform.h"

namespace curvale {
namespace {

template <int dim>
class Unfolder {
 public:
  Unfolder(const Mesh<dim>& mesh, std::span<const Column> columns)
      : mesh_(mesh), columns_(columns), stacks_at_(columns.size()), is_turned_(columns.size()) {
    std::multimap<NodeId, int> at_foot;
    for (int c = 0; c < std::ssize(columns); ++c) {
      at_foot.emplace(columns[c].foot, c);
      reaches_.push_back(mesh.point(columns[c].vertices.back()) - mesh.point(columns[c].foot));
    }
    for (const WallFacet<dim>& facet : wall_facets(mesh)) add_stack(facet, at_foot);
  }

  /// Returns the new reach of each column that has changed. None does unless a column that is
  /// nearly folded has one of the sorted `vertices`.
  std::vector<std::pair<int, Point<dim>>> unfold(std::span<const NodeId> vertices) && {
    const auto is_concerned = [&](int c) {
      return std::ranges::any_of(columns_[c].vertices, [&](NodeId vertex) {
        return std::ranges::binary_search(vertices, vertex);
      });
    };
    // Only the first round takes on the cells that are nearly folded.
    std::vector<int> suspects = columns_below(layer_tuning.nearly_folded);
    if (std::ranges::none_of(suspects, is_concerned)) return {};
    for (int round = 0; round < layer_tuning.unfolding_rounds && !suspects.empty(); ++round) {
      if (round >= layer_tuning.turning_rounds) {
        for (const int c : suspects) set_reach(c, layer_tuning.unfolding_shrink * reaches_[c]);
      }
      for (int ring = 0; ring < std::min(round, layer_tuning.turning_rounds); ++ring)
        suspects = widened(suspects);
      for (int sweep = 0; sweep < layer_tuning.unfolding_sweeps; ++sweep) {
        for (const int c : suspects) turn(c);
      }
      suspects = columns_below(layer_tuning.unfolded);
    }
    std::vector<std::pair<int, Point<dim>>> changed;
    for (int c = 0; c < std::ssize(columns_); ++c) {
      if (is_turned_[c]) changed.emplace_back(c, reaches_[c]);
    }
    return changed;
  }

 private:
  /// The columns on the corners of a facet, in its outward order.
  struct Stack {
    std::array<int, dim> columns;
    /// The tangents of the facet's edges, from each corner to each. A thin facet of a curved wall
    /// may be sound though its corners' plane stands across the wall.
    std::array<std::array<Point<dim>, dim>, dim> tangents;
  };

  void add_stack(const WallFacet<dim>& facet, const std::multimap<NodeId, int>& at_foot) {
    if (!mesh_.kept(facet.cell)) return;
    const Point<dim> normal = facet.inward_normal(mesh_.points());
    Stack stack{};
    for (int k = 0; k < dim; ++k) {
      const auto [first, last] = at_foot.equal_range(facet.vertices[k]);
      if (first == last) return;
      stack.columns[k] = std::ranges::max_element(first, last, {}, [&](const auto& entry) {
                           return dot(unit(reaches_[entry.second]), normal);
                         })->second;
      for (int j = 0; j < dim; ++j) {
        if (j == k) continue;
        const NodeId next = mesh_.nodes_on(std::array{facet.vertices[k], facet.vertices[j]})[1];
        stack.tangents[k][j] =
            mesh_.degree() * (mesh_.point(next) - mesh_.point(facet.vertices[k]));
      }
    }
    // The columns of an interface may all be on its other side.
    const std::vector<NodeId> corners = whole_corners(mesh_, mesh_.whole(facet.cell));
    if (std::ranges::none_of(
            stack.columns, [&](int c) { return contains(corners, columns_[c].vertices.front()); }))
      return;
    for (const int c : stack.columns) stacks_at_[c].push_back(stack);
  }

  /// Returns the least Jacobian of a stack, over that of an upright one on a flat wall.
  double soundness(const Stack& stack) const {
    double least = infinity;
    double area = 0;
    for (const double fraction : {0.0, 0.5, 1.0}) {
      for (int k = 0; k < dim; ++k) {
        const Point<dim>& reach = reaches_[stack.columns[k]];
        std::array<Point<dim>, dim> corners = stack.tangents[k];
        for (int j = 0; j < dim; ++j) corners[j] += fraction * (reaches_[stack.columns[j]] - reach);
        const Point<dim> outward = area_vector<dim>(corners);
        area = std::max(area, norm(outward));
        least = std::min(least, -dot(outward, unit(reach)) / area);
      }
    }
    return least;
  }

  double soundness(int column) const {
    double least = infinity;
    for (const Stack& stack : stacks_at_[column]) least = std::min(least, soundness(stack));
    return least;
  }

  std::vector<int> columns_below(double limit) const {
    std::vector<int> found;
    for (int c = 0; c < std::ssize(columns_); ++c) {
      if (soundness(c) < limit) found.push_back(c);
    }
    return found;
  }

  std::vector<int> widened(std::span<const int> columns) const {
    std::vector<int> all;
    for (const int c : columns) {
      for (const Stack& stack : stacks_at_[c])
        all.insert(all.end(), stack.columns.begin(), stack.columns.end());
    }
    sort_unique(all);
    return all;
  }

  /// A column that touches another wall must stay on it.
  void set_reach(int column, const Point<dim>& reach) {
    const auto is_held = [&](NodeId vertex) { return mesh_.pinned(vertex); };
    if (std::ranges::any_of(columns_[column].vertices, is_held)) return;
    reaches_[column] = reach;
    is_turned_[column] = true;
  }

  /// Raises the least soundness at a column by a compass search, until it is good enough.
  void turn(int column) {
    double best = soundness(column);
    for (double step = layer_tuning.first_turn;
         step > layer_tuning.last_turn && best < layer_tuning.sound_enough;) {
      const Point<dim> start = reaches_[column];
      Point<dim> chosen = start;
      // A ridge of the minimum may run in any direction, so the diagonals are tried too.
      for (int code = 0; code < power<dim>(3); ++code) {
        Point<dim> shift;
        for (int k = 0, rest = code; k < dim; ++k, rest /= 3) shift[k] = rest % 3 - 1;
        reaches_[column] = norm(start) * unit(unit(start) + step * unit(shift));
        if (const double value = soundness(column); value > best + layer_tuning.min_turning_gain) {
          best = value;
          chosen = reaches_[column];
        }
      }
      reaches_[column] = start;
      if (chosen != start) set_reach(column, chosen);
      if (reaches_[column] == start) step /= 2;
    }
  }

  const Mesh<dim>& mesh_;
  std::span<const Column> columns_;
  std::vector<Point<dim>> reaches_;  ///< From each column's foot to its top.
  std::vector<std::vector<Stack>> stacks_at_;
  std::vector<bool> is_turned_;
};

}  // namespace

template <int dim>
void unfold_columns(Mesh<dim>& mesh, std::span<const Column> columns,
                    std::span<const CellId> folded) {
  std::vector<NodeId> vertices = vertices_of<dim>(mesh, folded);
  sort_unique(vertices);
  const auto reaches = Unfolder<dim>(mesh, columns).unfold(vertices);
  if (reaches.empty()) return;
  Deformation<dim> deformation(mesh);
  std::vector<CellId> cells;
  for (const auto& [c, reach] : reaches) {
    const Point<dim>& foot = mesh.point(columns[c].foot);
    const double height = norm(mesh.point(columns[c].vertices.back()) - foot);
    for (const NodeId vertex : columns[c].vertices) {
      const Point<dim> offset = mesh.point(vertex) - foot;
      deformation.set(vertex, (norm(offset) / height) * reach - offset);
      std::ranges::copy(mesh.cells_at(vertex), std::back_inserter(cells));
    }
  }
  if (cells.empty()) return;
  std::move(deformation).apply(mesh, Geometry<dim>(), NodeSpacing::kept);
  for (const CellId cell : wholes_of<dim>(mesh, cells)) {
    if (!mesh.kept(cell)) continue;
    std::vector<Point<dim>> target;
    for (const NodeId corner : whole_corners(mesh, cell)) target.push_back(mesh.point(corner));
    mesh.set_target(cell, std::move(target));
  }
}

CURVALE_INSTANTIATE(unfold_columns);

}  // namespace curvale
