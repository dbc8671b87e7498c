#include <bit>

#include "base/core/parallel.h"
#include "base/core/stopwatch.h"
#include "mesh/partition/balance.h"
#include "mesh/partition/border_band.h"
#include "mesh/topology/id_set.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/whole_cells.h"
#include "method/adapt/active_cells.h"
#include "method/step/distributor.h"
#include "method/step/remesher.h"
#include "method/step/tuning.h"

namespace curvale {
namespace {

/// The marks that a cell carries while it migrates back and forth during one pass.
struct CellRouting {
  int home = 0;  ///< The rank that it goes back to.
  BandAssignment band = {};
  int is_active = 0;
  int is_new = 0;
};

template <int dim>
int nearest_old_cell(const Mesh<dim>& mesh, const Replacement& made, CellId cell) {
  if (made.changes_columns()) return 0;
  const std::size_t width = mesh.element().size();
  Point<dim> sum;
  for (const NodeId node : mesh.nodes(cell)) sum += mesh.point(node);
  std::pair<double, int> nearest{infinity, 0};
  for (int c = 0; c < std::ssize(made.old_cells); ++c) {
    Point<dim> miss = sum;
    for (std::size_t i = 0; i < width * dim; ++i)
      miss[i % dim] -= made.old_coordinates[c * width * dim + i];
    nearest = std::min(nearest, {squared_norm(miss), c});
  }
  return nearest.second;
}

/// Gives each new cell the routing of the nearest old cell.
template <int dim>
void inherit_routing(const Mesh<dim>& mesh, const Replacement& made,
                     IdVector<CellId, CellRouting>& routing) {
  std::vector<CellRouting> old;
  old.reserve(made.old_cells.size());
  for (const CellId cell : made.old_cells) old.push_back(routing[cell]);
  for (const CellId cell : made.cells) {
    CellRouting own = old[nearest_old_cell(mesh, made, cell)];
    own.is_active = own.is_new = 1;
    for (const CellId piece : pieces_of(mesh, cell)) routing[piece] = own;
  }
}

template <int dim>
constexpr CellAttribute<dim, CellRouting> cell_routing{.name = "routing",
                                                       .rule = inherit_routing<dim>};

template <int dim>
class BorderRemesher final : public Remesher<dim> {
 public:
  BorderRemesher(StepContext<dim>& context, Pacing<dim>& pacing)
      : Remesher<dim>(context, pacing), routing_(context.transient.add(cell_routing<dim>)) {}

  void balance(std::vector<CellId>& active) override {
    // Under a solver the leg is not over until it has been smoothed.
    if (pacing_.is_followed()) return;
    const Stopwatch stopwatch(context_.work.phases.operations);
    begin_routing(active);
    if (const auto homes = better_homes(/*renews=*/false)) {
      migrate(*homes);
      active = unfrozen_with(&CellRouting::is_active);
    }
    routing_ = {};
  }

  /// Where a band is cut, a few cells are at a border in both halves of a pass. The next pass cuts
  /// it elsewhere. Under a solver that is soon enough, since substeps are short.
  std::optional<std::vector<NodeId>> overlooked_vertices(
      std::span<const CellId> active) const override {
    if (pacing_.is_followed() || !context_.operations.any()) return std::nullopt;
    const std::vector<CellId> cells =
        overlooked_cells<dim>(mesh_, active, context_.state.attributes[adaptation_memory<dim>]);
    if (ranks_.all(cells.empty())) return std::nullopt;
    return vertices_of<dim>(mesh_, cells);
  }

 protected:
  using Remesher<dim>::context_;
  using Remesher<dim>::pacing_;
  using Remesher<dim>::mesh_;
  using Remesher<dim>::sizer_;

  enum class Reach { whole_part, band };

  Adaptation make_pass(std::vector<CellId>& active, const PassOptions& options) override {
    const std::uint64_t turn = this->turn();
    begin_routing(active);
    const bool has_band = find_band(active, turn);
    const auto homes = [&] { return ranks_by(std::mem_fn(&CellRouting::home)); };

    Adaptation done;
    try {
      ranks_.run_collectively([&] {
        done.is_rough = adapt_own_cells(Reach::whole_part, options);
        if (!has_band) return;
        migrate(ranks_by(
            [](const CellRouting& own) { return own.band.ring > 0 ? own.band.rank : own.home; }));
        adapt_own_cells(Reach::band, options);
      });
    } catch (...) {
      // Finished operations stay, so the ghosts need updating. A followed mesh is rolled back.
      if (!pacing_.is_followed()) migrate(homes());
      routing_ = {};
      throw;
    }
    const auto better =
        better_homes(/*renews=*/turn / 2 % step_tuning.rounds_between_renewals == 0);
    migrate(better ? *better : homes());
    active = unfrozen_with(&CellRouting::is_active);
    done.new_cells = unfrozen_with(&CellRouting::is_new);
    done.is_rough = ranks_.any(done.is_rough);
    routing_ = {};
    return done;
  }

 private:
  /// Returns a number that is the same on all ranks, and differs from pass to pass. It follows from
  /// the state, or a resumed run would differ.
  std::uint64_t turn() const {
    constexpr std::uint64_t fibonacci_hash = 0x9E3779B97F4A7C15ULL;
    const std::uint64_t mixed =
        (std::bit_cast<std::uint64_t>(context_.time()) + total_cell_count(mesh_)) * fibonacci_hash;
    return mixed ^ mixed >> 32U;
  }

  void begin_routing(std::span<const CellId> active) {
    routing_ = IdVector<CellId, CellRouting>(mesh_.cell_capacity(), {.home = ranks_.rank()});
    for (const CellId cell : active) routing_[cell].is_active = 1;
  }

  /// Returns true if any rank has a band.
  bool find_band(std::span<const CellId> active, std::uint64_t turn) {
    std::vector<NodeId> busy = vertices_of<dim>(mesh_, active);
    std::ranges::copy(constraints_.layers.sliding_feet(), std::back_inserter(busy));
    const auto band = border_band<dim>(mesh_, constraints_.ties(mesh_), busy, turn);
    for (const CellId cell : mesh_.cells()) routing_[cell].band = band[cell];
    return ranks_.any(
        std::ranges::any_of(band.values(), [](const BandAssignment& own) { return own.ring > 0; }));
  }

  /// Returns true if the pass was rough.
  bool adapt_own_cells(Reach reach, PassOptions options) {
    // Each rank may add its share of the cells that there is still room for.
    const auto own_limit = [&, max_cells = options.max_cells] {
      return mesh_.cell_count() +
             block_count(std::max(max_cells - total_cell_count(mesh_), 0), ranks_.count());
    };
    if (ranks_.any(this->adapt_layers({.max_cells = own_limit(), .is_mending = options.is_mending})
                       .counts.total() > 0)) {
      migrate(ranks_by([&](const CellRouting& /*own*/) { return ranks_.rank(); }));
      sizer_.aim_within_reach();
    }

    std::vector<CellId> cells = unfrozen_with(&CellRouting::is_active);
    options.max_cells = own_limit();
    options.border_is_temporary = true;
    const VertexSizes sizes = sizer_.sizes(cells);
    std::erase_if(cells, [&](CellId cell) {
      return !owns(mesh_, cell) || (reach == Reach::band && routing_[cell].band.ring == 0);
    });
    leave_out_images_of_borders(cells);

    AdaptationMemory& memory = context_.state.attributes[adaptation_memory<dim>];
    memory.grow(mesh_.cell_capacity());
    const AdaptationMemory before = memory;
    const bool is_rough = this->adapt_simplices(cells, sizes, options).is_rough;
    // The cells at a border have their turn in the band, and the others have had theirs before.
    for (const CellId cell : owned_among(mesh_, mesh_.cells())) {
      const CellRouting& own = routing_[cell];
      if (reach == Reach::whole_part && own.band.ring == 1)
        memory[cell] = own.is_new != 0 ? CellMemory() : before[cell];
      if (reach == Reach::band && own.band.ring == 2 && own.is_new == 0)
        memory[cell] = before[cell];
    }
    return is_rough;
  }

  /// An operation changes its edge's images too, so it must wait if one of them is at a border.
  void leave_out_images_of_borders(std::vector<CellId>& cells) const {
    const Ties ties = constraints_.image_ties(mesh_);
    IdSet<NodeId> at_border(mesh_.node_capacity());
    for (const NodeId vertex : ties.tied()) {
      if (!std::ranges::all_of(mesh_.cells_at(vertex),
                               [&](CellId cell) { return owns(mesh_, cell); }))
        at_border.insert(ties.head(vertex));
    }
    std::erase_if(cells, [&](CellId cell) {
      return std::ranges::any_of(mesh_.corners(cell), [&](NodeId vertex) {
        return at_border.contains(ties.head(vertex));
      });
    });
  }

  /// Returns a new rank for each own cell, if the work is so uneven that a migration pays.
  std::optional<std::vector<int>> better_homes(bool renews) const {
    if (!context_.may_rebalance) return std::nullopt;
    const std::vector<CellId> cells = owned_among(mesh_, mesh_.cells());
    // A solver works on all cells alike. Without one, no rank is to get over twice the mean count.
    const auto active = static_cast<double>(ranks_.total(
        std::ranges::count_if(cells, [&](CellId cell) { return routing_[cell].is_active != 0; })));
    const double extra =
        pacing_.is_followed()
            ? 0
            : std::min(step_tuning.active_weight, total_cell_count(mesh_) / std::max(active, 1.0));
    std::vector<double> weights;
    weights.reserve(cells.size());
    for (const CellId cell : cells) weights.push_back(1 + extra * routing_[cell].is_active);
    const double uneven = imbalance(ranks_, ranks_by(std::mem_fn(&CellRouting::home)), weights);
    if (context_.has_given_partition ? uneven <= step_tuning.max_given_imbalance
                                     : uneven <= step_tuning.max_imbalance && !renews)
      return std::nullopt;
    return balanced_ranks<dim>(ranks_, mesh_, constraints_.anchors(mesh_), cells, weights);
  }

  void migrate(std::span<const int> owners) {
    Distributor<dim>(context_).migrate(owners);
    pacing_.note_migration();
  }

  std::vector<CellId> unfrozen_with(int CellRouting::*flag) const {
    std::vector<CellId> cells = mesh_.unfrozen_cells();
    std::erase_if(cells, [&](CellId cell) { return routing_[cell].*flag == 0; });
    return cells;
  }

  /// Returns the rank that `choose` assigns to each own cell.
  template <class Choose>
  std::vector<int> ranks_by(Choose&& choose) const {
    std::vector<int> owners;
    for (const CellId cell : owned_among(mesh_, mesh_.cells()))
      owners.push_back(choose(routing_[cell]));
    return owners;
  }

  const Ranks& ranks_ = context_.ranks;
  const Constraints<dim>& constraints_ = context_.state.domain.constraints;
  IdVector<CellId, CellRouting>& routing_;  ///< It is empty between two passes.
};

}  // namespace

template <int dim>
std::unique_ptr<Remesher<dim>> make_remesher(StepContext<dim>& context, Pacing<dim>& pacing) {
  if (context.ranks.alone()) return std::make_unique<Remesher<dim>>(context, pacing);
  return std::make_unique<BorderRemesher<dim>>(context, pacing);
}

CURVALE_INSTANTIATE(make_remesher);

}  // namespace curvale
