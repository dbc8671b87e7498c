#include "method/adapt/column_adapter.h"

#include <stdexcept>
#include "mesh/topology/id_set.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "method/adapt/column_trial.h"
#include "method/adapt/new_column.h"
#include "method/adapt/tuning.h"
#include "model/geometry/wall_deviations.h"

namespace curvale {
namespace {

template <int dim>
class ColumnPass {
 public:
  ColumnPass(const Adapter<dim>& adapter, KeptRegion<dim>& region, const Inspector<dim>& inspector,
             const ReplacementObserver& observer)
      : adapter_(adapter),
        mesh_(adapter.mesh),
        region_(region),
        inspector_(inspector),
        observer_(observer),
        table_(region.columns()),
        scales_(region.scales(mesh_.points())),
        images_(FaceImages<dim>::find(mesh_)) {}

  Adaptation run(const PassOptions& options) && {
    const std::vector<WallEdge> edges = edges_to_change(options.is_mending);
    if (ranks_of(mesh_).all(edges.empty())) return {};
    region_.update_leans(adapter_.geometry, mesh_.points(), table_.columns());
    for (const WallEdge& edge : edges) {
      if (is_used(edge.a) || is_used(edge.b)) continue;
      if (!edge.is_long) {
        if (!change(edge)) change({edge.b, edge.a, false, edge.excess});
      } else if (mesh_.cell_count() < options.max_cells) {
        change(edge);
      } else {
        ++done_.refusals.too_many_cells;
      }
    }
    if (done_.has_changed_images) images_->store(mesh_);
    // The columns' reference state must date from the same moment on all ranks.
    if (ranks_of(mesh_).any(done_.counts.total() > 0)) hand_back_columns();
    std::erase_if(done_.new_cells,
                  [&](CellId cell) { return !mesh_.alive(cell) || mesh_.frozen(cell); });
    sort_unique(done_.new_cells);
    return std::move(done_);
  }

 private:
  static constexpr double length_margin = tuning<dim>.column_length_margin;

  /// An edge to split, or one to collapse from `a` into `b`.
  struct WallEdge {
    int a;
    int b;
    bool is_long;
    double excess;  ///< The factor by which the edge is beyond its limit.
  };

  double length(int a, int b) const {
    return norm(mesh_.point(table_[a].foot) - mesh_.point(table_[b].foot));
  }
  double shortest(int a, int b) const {
    return tuning<dim>.column_collapse_below *
           std::max(table_[a].shortest_edge, table_[b].shortest_edge);
  }
  double longest(int a, int b) const {
    return tuning<dim>.column_split_above *
           std::min(table_[a].longest_edge, table_[b].longest_edge);
  }
  int manifold_of(int a, int b, int level) const {
    return mesh_.wall_manifold_of(Face(table_.at(a, level), table_.at(b, level)));
  }

  /// Returns true if this rank owns all the cells at a column.
  bool is_own(int column) const {
    for (int level = 0; level <= table_.height(column); ++level) {
      if (!std::ranges::all_of(mesh_.cells_at(table_.at(column, level)),
                               [&](CellId cell) { return owns(mesh_, cell); }))
        return false;
    }
    return true;
  }

  /// The columns beside a change are left alone until smoothing has evened out the wall.
  bool is_used(int column) const { return contains(used_, column); }

  /// Returns how far an edge is off its wall, or a triangle of which it is the longest edge.
  double excess_at(int a, int b) const {
    const Face edge(table_[a].foot, table_[b].foot);
    double excess = deviation_of(mesh_, adapter_.geometry, edge).excess();
    mesh_.for_each_feature_on(edge, [&](const Feature& feature) {
      const auto is_near = [&](NodeId corner) {
        return std::ranges::all_of(edge, [&](NodeId end) {
          return norm(mesh_.point(corner) - mesh_.point(end)) <= length(a, b);
        });
      };
      if (feature.vertices.size() == 3 && std::ranges::all_of(feature.vertices, is_near))
        excess = std::max(excess,
                          deviation_of(mesh_, adapter_.geometry, Face(feature.vertices)).excess());
    });
    return excess;
  }

  /// Returns the wall's edges that are too short, too long or too far off it, worst first.
  std::vector<WallEdge> edges_to_change(bool is_mending) const {
    std::vector<WallEdge> edges;
    for (int a = 0; a < table_.size(); ++a) {
      for (const NodeId foot : adjacent_feet(mesh_, table_, table_[a].foot)) {
        const int b = table_.seat(foot).column;
        if (b < a || manifold_of(a, b, /*level=*/0) < 0 || !is_own(a) || !is_own(b)) continue;
        const double own = length(a, b);
        const bool may_be_off =
            is_mending || adapter_.geometry.may_need_refining(manifold_of(a, b, /*level=*/0));
        const double off_wall = may_be_off ? excess_at(a, b) : 0;
        const bool is_long = own > longest(a, b) && own / 2 > length_margin * shortest(a, b);
        if (adapter_.operations.split && (is_long || off_wall > 1)) {
          const double urgency = is_mending && off_wall > 1 ? tuning<dim>.forced_column_excess : 1;
          edges.push_back({a, b, true, std::max(own / longest(a, b), urgency * off_wall)});
        } else if (adapter_.operations.collapse && own < shortest(a, b)) {
          edges.push_back({a, b, false, shortest(a, b) / own});
        }
      }
    }
    std::ranges::stable_sort(edges, std::greater(), &WallEdge::excess);
    return edges;
  }

  bool may_change(int a, int b) const {
    if (!table_.stands_alone(a) || !table_.stands_alone(b) || table_.height(a) != table_.height(b))
      return false;
    for (int level = 0; level <= table_.height(a); ++level) {
      if (manifold_of(a, b, level) == fixed_manifold) return false;
    }
    return true;
  }

  /// Returns true if each vertex of `from` is bound to the same manifold as its edge to `to`.
  bool may_go(int from, int to) const {
    for (int level = 0; level <= table_.height(from); ++level) {
      if (region_.bond(table_.at(from, level)) != manifold_of(from, to, level)) return false;
    }
    return true;
  }

  /// Returns an edge and its periodic images, or nothing if they cannot all change now.
  std::vector<WallEdge> images_of(const WallEdge& edge) const {
    if (!mesh_.has_images(manifold_of(edge.a, edge.b, /*level=*/0))) return {edge};
    if (!images_) return {};
    std::vector<WallEdge> all;
    IdSet<NodeId> touched(mesh_.node_capacity());
    for (const FaceImage<dim>& image :
         images_->of(std::array{table_[edge.a].foot, table_[edge.b].foot})) {
      std::vector<CellId> cells;
      for (const NodeId foot : image.vertices) {
        const auto [column, level] = table_.seat(foot);
        if (column < 0 || level > 0 || is_used(column) || !is_own(column) ||
            table_.height(column) != table_.height(edge.a))
          return {};
        for (int k = 0; k <= table_.height(column); ++k)
          std::ranges::copy(mesh_.cells_at(table_.at(column, k)), std::back_inserter(cells));
      }
      // One operation must not change the outcome of the next.
      const std::vector<NodeId> vertices = vertices_of<dim>(mesh_, cells);
      const auto is_touched = [&](NodeId foot) { return touched.contains(foot); };
      if (std::ranges::any_of(image.vertices, is_touched)) return {};
      for (const NodeId vertex : vertices) touched.insert(vertex);
      all.push_back({table_.seat(image.vertices[0]).column, table_.seat(image.vertices[1]).column,
                     edge.is_long, edge.excess});
    }
    return all.size() > 1 ? all : std::vector<WallEdge>();
  }

  /// Makes an operation on an edge and all its images, or on none.
  bool change(const WallEdge& edge) {
    const std::vector<WallEdge> all = images_of(edge);
    const auto apply = [&](const WallEdge& own, bool is_dry_run) {
      return own.is_long ? split(own, is_dry_run) : collapse(own, is_dry_run);
    };
    if (all.empty()) return refuse(&Refusals::fixed_face);
    if (all.size() == 1) return apply(edge, /*is_dry_run=*/false);
    if (!std::ranges::all_of(all,
                             [&](const WallEdge& own) { return apply(own, /*is_dry_run=*/true); }))
      return false;

    std::vector<std::vector<FaceImage<dim>>> levels(table_.height(edge.a) + 1);
    for (int level = 0; level < std::ssize(levels); ++level) {
      for (const WallEdge& own : all)
        levels[level].push_back({{table_.at(own.a, level), table_.at(own.b, level)}, {}});
    }
    std::vector<int> new_columns;
    for (const WallEdge& own : all) {
      if (!apply(own, /*is_dry_run=*/false))
        throw std::logic_error("the image of a column cannot follow it");
      new_columns.push_back(table_.size() - 1);
    }
    for (int level = 0; level < std::ssize(levels); ++level) {
      std::vector<NodeId> made;
      std::vector<NodeId> gone;
      for (std::size_t i = 0; i < all.size(); ++i)
        edge.is_long ? made.push_back(table_.at(new_columns[i], level))
                     : gone.push_back(levels[level][i].vertices[0]);
      images_->replace(levels[level], made, gone);
    }
    return done_.has_changed_images = true;
  }

  bool collapse(const WallEdge& edge, bool is_dry_run) {
    const int from = edge.a;
    const int to = edge.b;
    if (!may_change(from, to) || !may_go(from, to)) return refuse(&Refusals::fixed_face);
    for (const NodeId foot : adjacent_feet(mesh_, table_, table_[from].foot)) {
      const int other = table_.seat(foot).column;
      if (other != to && length_margin * length(other, to) >
                             std::max(longest(other, to), length_margin * length(other, from)))
        return refuse(&Refusals::no_gain);
    }
    const std::optional<Replacement> made =
        attempt({.from = from, .to = to}, /*new_vertices=*/{}, edge.excess, is_dry_run);
    if (!made || is_dry_run) return made.has_value();
    table_.remove(from);
    ++done_.counts.collapses;
    note(*made, to);
    return true;
  }

  bool split(const WallEdge& edge, bool is_dry_run) {
    if (!may_change(edge.a, edge.b)) return refuse(&Refusals::fixed_face);
    const Column& other = table_[edge.b];
    Column column = table_[edge.a];
    column.carried = std::min(column.carried, other.carried);
    column.input_room = (column.input_room + other.input_room) / 2;
    column.shortest_edge = (column.shortest_edge + other.shortest_edge) / 2;
    column.longest_edge = (column.longest_edge + other.longest_edge) / 2;
    column.leans = mean_of(column.leans, other.leans);
    column.foot = NodeId{mesh_.node_capacity()};
    for (int k = 0; k < std::ssize(column.vertices); ++k)
      column.vertices[k] = NodeId{index(column.foot) + k + 1};

    const int middle = table_.add(column);
    const std::optional<Replacement> made = attempt(
        {.from = edge.a, .to = edge.b, .middle = middle},
        column_between(mesh_, adapter_.geometry, table_, edge.a, edge.b), edge.excess, is_dry_run);
    table_.remove(middle);
    if (!made || is_dry_run) return made.has_value();
    column.foot = made->nodes[0];
    column.vertices.assign(made->nodes.begin() + 1, made->nodes.end());
    const int number = table_.add(std::move(column));
    scales_.resize(table_.size(), (scales_[edge.a] + scales_[edge.b]) / 2);
    ++done_.counts.splits;
    note(*made, number);
    return true;
  }

  bool refuse(Refusal reason) {
    ++(done_.refusals.*reason);
    return false;
  }

  std::optional<Replacement> attempt(const ColumnOperation& operation,
                                     std::span<const Point<dim>> new_vertices, double excess,
                                     bool is_dry_run) {
    const std::optional<ColumnCavity<dim>> cavity = plan_column_operation(mesh_, table_, operation);
    if (!cavity) {
      refuse(&Refusals::no_filling);
      return std::nullopt;
    }
    if (!empty_) empty_.emplace(mesh_.degree(), Labels());
    const Column& column = table_[operation.to];
    // A split for the sake of the wall's shape is meant to leave narrower cells than the input's.
    const double width = std::sqrt(column.shortest_edge * column.longest_edge);
    const ColumnGoals goals{
        .width = operation.splits() ? std::min(width, length(operation.from, operation.to)) : width,
        .scale = scales_[operation.to],
        .max_distortion = tuning<dim>.column_distortion * std::max(1.0, excess * excess / 2),
        .max_misfit = operation.splits() ? infinity : 1,
        .is_dry_run = is_dry_run};
    ++done_.trials;
    auto outcome = replace_columns<dim>(mesh_, *empty_, adapter_.geometry, inspector_, table_,
                                        *cavity, new_vertices, goals);
    if (auto* made = std::get_if<Replacement>(&outcome)) return std::move(*made);
    refuse(std::get<Refusal>(outcome));
    return std::nullopt;
  }

  void note(const Replacement& made, int column) {
    used_.push_back(column);
    for (const NodeId foot : adjacent_feet(mesh_, table_, table_[column].foot))
      used_.push_back(table_.seat(foot).column);
    done_.new_cells.insert(done_.new_cells.end(), made.cells.begin(), made.cells.end());
    observer_(made);
  }

  void hand_back_columns() {
    std::vector<Column> columns;
    ColumnScales scales;
    for (int c = 0; c < table_.size(); ++c) {
      if (table_.height(c) == 0) continue;
      columns.push_back(table_[c]);
      scales.push_back(scales_[c]);
    }
    region_.rebuild(mesh_, adapter_.geometry, std::move(columns), std::move(scales));
  }

  const Adapter<dim>& adapter_;
  Mesh<dim>& mesh_;
  KeptRegion<dim>& region_;
  const Inspector<dim>& inspector_;
  const ReplacementObserver& observer_;
  ColumnTable table_;
  ColumnScales scales_;
  std::optional<FaceImages<dim>> images_;
  std::vector<int> used_;
  std::optional<Mesh<dim>> empty_;
  Adaptation done_;
};

}  // namespace

template <int dim>
Adaptation adapt_columns(const Adapter<dim>& adapter, Constraints<dim>& constraints,
                         const Inspector<dim>& inspector, const PassOptions& options,
                         const ReplacementObserver& observer) {
  KeptRegion<dim>& region = constraints.layers;
  if (region.empty() || ranks_of(adapter.mesh).all(region.sliding_feet().empty())) return {};
  return ColumnPass<dim>(adapter, region, inspector, observer).run(options);
}

CURVALE_INSTANTIATE(adapt_columns);

}  // namespace curvale
