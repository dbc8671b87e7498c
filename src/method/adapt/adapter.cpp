#include "method/adapt/adapter.h"

#include <curvale/interruption.h>

#include <iterator>
#include <memory_resource>
#include <unordered_set>
#include <utility>

#include "base/core/parallel.h"
#include "mesh/topology/queries.h"
#include "method/adapt/active_cells.h"
#include "method/adapt/compound_operation.h"
#include "method/adapt/flip.h"
#include "method/adapt/tuning.h"
#include "model/geometry/wall_deviations.h"

namespace curvale {
namespace {

/// Returns true if many cells have an edge that is not within √2 of unit length.
template <int dim>
bool is_far_from_metric(const Mesh<dim>& mesh, std::span<const CellId> cells) {
  const auto is_out = [&](NodeId a, NodeId b) {
    const double square =
        (mesh.metric(a) + mesh.metric(b)).squared_length(mesh.point(a) - mesh.point(b)) / 2;
    return (square > 2 || square < 0.5) && mesh.manifold_of({a, b}) != fixed_manifold;
  };
  const auto has_such_edge = [&](CellId cell) {
    for (int b = 1; b <= dim; ++b) {
      for (int a = 0; a < b; ++a) {
        if (is_out(mesh.corners(cell)[a], mesh.corners(cell)[b])) return true;
      }
    }
    return false;
  };
  return std::ranges::count_if(cells, has_such_edge) * tuning<dim>.rough_cell_ratio >
         std::ssize(cells);
}

/// The state that the stages of one pass share.
template <int dim>
struct Pass : Adapter<dim> {
  std::span<const CellId> active;
  PassOptions options;
  PassLimits limits;
  LinearProxy<dim> proxy;
  std::unordered_set<Face, FaceHash> resized = {};  ///< The edges that resizing has tried.
  std::vector<CellId> recosted = {};  ///< The cells that are new, or whose vertices may have moved.
  Adaptation result = {.is_rough = limits.is_rough};

  bool on_border(CellId cell) const {
    return std::ranges::any_of(this->mesh.corners(cell),
                               [&](NodeId vertex) { return proxy.proxy_vertex(vertex).border; });
  }

  double relative_length(const Face& edge) const {
    const ProxyVertex<dim>& a = proxy.proxy_vertex(edge[0]);
    const ProxyVertex<dim>& b = proxy.proxy_vertex(edge[1]);
    return this->mesh.has_metric() ? std::sqrt(squared_length(a, b))
                                   : 2 * edge_length(this->mesh, edge) / (a.size + b.size);
  }
};

/// Tries candidates in parallel on the unchanged mesh, and then commits them in order.
template <int dim>
class CandidateBatch {
 public:
  CandidateBatch(Pass<dim>& pass, const ReplacementObserver& observer)
      : pass_(pass), observer_(observer) {}

  void submit(Candidate<dim> candidate) {
    batch_.push_back(std::move(candidate));
    while (batch_.size() >= size_) try_and_commit();
  }

  void flush() {
    while (!batch_.empty()) try_and_commit();
  }

 private:
  /// A candidate that conflicts with an earlier one stays for the next batch.
  void try_and_commit() {
    check_for_interruption();
    const bool may_grow = mesh_.cell_count() < pass_.options.max_cells;
    const Allowed allowed{.flips = pass_.operations.flip,
                          .long_edges = pass_.operations.split,
                          .more_cells = may_grow,
                          .poor_cells = !pass_.options.smoothing_is_slow,
                          .bare = pass_.limits.is_rough};
    parallel_blocks(static_cast<int>(batch_.size()), 1, [&](int i, int /*end*/) {
      // Which thread takes a trial varies, so only the batch as a whole is interrupted.
      const InterruptionCheck none(nullptr);
      plan_and_try(pass_.model, pass_.proxy, allowed, batch_[i]);
    });
    std::pmr::monotonic_buffer_resource arena;
    std::pmr::unordered_set<NodeId> touched(&arena);
    std::vector<Candidate<dim>> left;
    for (Candidate<dim>& candidate : batch_) {
      pass_.result.trials += std::exchange(candidate.trials, 0);
      pass_.result.refusals += std::exchange(candidate.refusals, {});
      if (!candidate.plan) continue;
      if ((may_grow && mesh_.cell_count() >= pass_.options.max_cells) ||
          std::ranges::any_of(candidate.footprint,
                              [&](NodeId vertex) { return touched.contains(vertex); })) {
        left.push_back(std::move(candidate));
      } else {
        touched.insert(candidate.footprint.begin(), candidate.footprint.end());
        commit(candidate);
      }
    }
    std::erase_if(left, [&](const Candidate<dim>& candidate) {
      if (mesh_.corners(candidate.cell) == candidate.corners) return false;
      pass_.resized.erase(candidate.first_operations.front().second);
      return true;
    });
    // The batch keeps its capacity, since candidates are large.
    batch_.assign(std::make_move_iterator(left.begin()), std::make_move_iterator(left.end()));
  }

  void commit(const Candidate<dim>& candidate) {
    const Replacement done = candidate.plan->commit(mesh_, pass_.proxy, candidate.patch);
    pass_.memory.grow(mesh_.cell_capacity());
    for (const CellId cell : done.cells) pass_.memory[cell] = {};
    Adaptation& result = pass_.result;
    result.counts += candidate.plan->counts;
    result.has_changed_images |= !candidate.plan->edge_images.empty();
    result.new_cells.insert(result.new_cells.end(), done.cells.begin(), done.cells.end());
    pass_.recosted.insert(pass_.recosted.end(), done.cells.begin(), done.cells.end());
    if (observer_) observer_(done);
    // A plan relaxes no fixed vertex, and all the cells at any other vertex are active.
    for (const NodeId vertex : candidate.footprint) {
      if (pass_.proxy.proxy_vertex(vertex).manifold != fixed_manifold)
        std::ranges::copy(mesh_.cells_at(vertex), std::back_inserter(pass_.recosted));
    }
  }

  Pass<dim>& pass_;
  const ReplacementObserver& observer_;
  Mesh<dim>& mesh_ = pass_.mesh;
  std::size_t size_ = std::clamp(pass_.active.size() / pass_.limits.cells_per_candidate,
                                 tuning<dim>.min_batch_size, tuning<dim>.max_batch_size);
  std::vector<Candidate<dim>> batch_;
};

/// Chooses the long edges to split, or the short edges to collapse, worst first.
template <int dim>
class EdgeResizer {
 public:
  EdgeResizer(Pass<dim>& pass, FirstOperation operation) : pass_(pass), operation_(operation) {}

  /// Submits the edges of these cells and of the new ones that are beyond the tolerance.
  void sweep(std::span<const CellId> unswept, CandidateBatch<dim>& batch) {
    for (const auto& [priority, edge] : edges_to_resize(unswept)) {
      const CellId cell = mesh_.find_cell(edge);
      if (cell == CellId::none) continue;
      const double factor = excess(edge);
      if (factor <= 1 || !pass_.resized.insert(edge).second) continue;
      Candidate<dim> candidate{.cell = cell,
                               .corners = mesh_.corners(cell),
                               .first_operations = {{operation_, edge}},
                               .min_gain = -tuning<dim>.urgency * std::log(factor)};
      if (splits() && !pass_.limits.is_rough) add_regular_splits(candidate);
      batch.submit(std::move(candidate));
    }
  }

 private:
  bool splits() const { return operation_ != FirstOperation::collapse; }

  /// Returns the factor by which an edge is beyond the tolerance, or at most 1 if it is within.
  double excess(const Face& edge) const {
    const double length = pass_.relative_length(edge);
    return splits() ? length / pass_.limits.longest : 1 / length / pass_.limits.shortest_inverse;
  }

  /// Tests an edge by its chord, which is far cheaper to measure than its arc.
  bool is_suspect(NodeId a, NodeId b) const {
    const double chord = squared_norm(mesh_.point(a) - mesh_.point(b));
    const double wanted = power<2>((proxy_.proxy_vertex(a).size + proxy_.proxy_vertex(b).size) / 2);
    if (!splits()) return chord * power<2>(pass_.limits.shortest_inverse) < wanted;
    return chord * (mesh_.degree() > 1 ? power<2>(tuning<dim>.max_arc_over_chord) : 1) >
           wanted * power<2>(pass_.limits.longest);
  }

  std::vector<Face> suspect_edges(std::span<const CellId> cells) const {
    constexpr int block_size = 512;
    std::vector<std::vector<Face>> found(block_count(static_cast<int>(cells.size()), block_size));
    parallel_blocks(static_cast<int>(cells.size()), block_size, [&](int begin, int end) {
      for (const CellId cell : cells.subspan(begin, end - begin)) {
        const Corners<dim>& corners = mesh_.corners(cell);
        for (int b = 1; b <= dim; ++b) {
          for (int a = 0; a < b; ++a) {
            if (is_suspect(corners[a], corners[b]))
              found[begin / block_size].emplace_back(corners[a], corners[b]);
          }
        }
      }
    });
    std::vector<Face> edges;
    for (const std::vector<Face>& some : found) edges.insert(edges.end(), some.begin(), some.end());
    sort_unique(edges);
    return edges;
  }

  std::vector<std::pair<double, Face>> edges_to_resize(std::span<const CellId> unswept) {
    const std::span<const CellId> new_cells = pass_.result.new_cells;
    const std::vector<CellId> cells =
        union_of<dim>(mesh_, new_cells.subspan(pass_.limits.is_rough ? swept_ : 0), unswept);
    swept_ = new_cells.size();
    const std::vector<Face> all = mesh_.has_metric()
                                      ? edges<dim>(mesh_, vertices_of<dim>(mesh_, cells))
                                      : suspect_edges(cells);
    std::vector<std::pair<double, Face>> queue(all.size());
    parallel_blocks(static_cast<int>(all.size()), 256, [&](int begin, int end) {
      for (int e = begin; e < end; ++e) queue[e] = {-excess(all[e]), all[e]};
    });
    std::erase_if(queue, [&](const auto& entry) {
      if (!(entry.first < -1)) return true;
      CavityPlan<dim> plan(proxy_);
      plan.may_change_images = true;
      const bool fixed = plan.manifold_of(entry.second) == fixed_manifold;
      pass_.result.refusals.fixed_face += fixed ? 1 : 0;
      return fixed;
    });
    std::ranges::sort(queue);
    return queue;
  }

  /// Offers to split all edges of each triangle or tetrahedron whose edges are all too long.
  void add_regular_splits(Candidate<dim>& candidate) const {
    for_each_face(candidate.corners, 3, dim + 1, [&](const Face& face) {
      bool all_long = true;
      for_each_face(face.vertices(), 2, 2,
                    [&](const Face& side) { all_long = all_long && excess(side) > 1; });
      if (all_long) candidate.first_operations.emplace_back(FirstOperation::split_all_edges, face);
    });
  }

  Pass<dim>& pass_;
  FirstOperation operation_;
  const Mesh<dim>& mesh_ = pass_.mesh;
  const LinearProxy<dim>& proxy_ = pass_.proxy;
  std::size_t swept_ = 0;  ///< The number of new cells that the last sweep has seen.
};

/// Chooses the edges to split where a wall is too far from its manifold, worst first.
template <int dim>
class WallRefiner {
 public:
  explicit WallRefiner(Pass<dim>& pass) : pass_(pass) {}

  /// Submits the edges of these cells and of the new ones.
  void sweep(std::span<const CellId> unswept, CandidateBatch<dim>& batch) {
    const std::span<const CellId> new_cells = pass_.result.new_cells;
    const std::vector<CellId> cells = union_of<dim>(mesh_, new_cells.subspan(swept_), unswept);
    swept_ = new_cells.size();
    std::vector<std::pair<double, Face>> queue;
    // A rigid wall leaves its surface so seldom that only the audit looks for it.
    const WallChoice choice = pass_.options.is_mending ? WallChoice::all : WallChoice::refinable;
    for (const auto& [face, deviation] :
         measure_wall_faces<dim>(mesh_, pass_.geometry, cells, choice)) {
      if (deviation.excess() > 1) queue.emplace_back(-deviation.excess(), face);
    }
    std::ranges::sort(queue);
    for (const auto& [priority, face] : queue) {
      const CellId cell = mesh_.find_cell(face);
      if (cell == CellId::none || !(deviation_of(mesh_, pass_.geometry, face).excess() > 1))
        continue;
      const bool is_forced = pass_.options.is_mending;
      const double loss =
          tuning<dim>.urgency * std::log(-priority * tuning<dim>.wall_urgency_factor);
      batch.submit({.cell = cell,
                    .corners = mesh_.corners(cell),
                    .first_operations = {{FirstOperation::split_at_centre, longest_edge(face)}},
                    .min_gain = is_forced ? -infinity : -loss,
                    .tolerated_energy = power<dim>(is_forced ? tuning<dim>.forced_distortion
                                                             : tuning<dim>.wall_distortion)});
    }
  }

 private:
  Face longest_edge(const Face& face) const {
    std::pair<double, Face> longest;
    for_each_face(face.vertices(), 2, 2, [&](const Face& edge) {
      const bool is_fixed = mesh_.manifold_of(edge) == fixed_manifold;
      longest = std::max(longest, {is_fixed ? 0 : edge_length(mesh_, edge), edge});
    });
    return longest.second;
  }

  Pass<dim>& pass_;
  const Mesh<dim>& mesh_ = pass_.mesh;
  std::size_t swept_ = 0;  ///< The number of new cells that the last sweep has seen.
};

/// Chooses the cells to improve, worst first, and the operations to try on each.
template <int dim>
class CellImprover {
 public:
  explicit CellImprover(Pass<dim>& pass) : pass_(pass) {}

  /// Submits those of these cells, and of the cells whose cost has changed, that are worth trying.
  void sweep(std::span<const CellId> unswept, CandidateBatch<dim>& batch) {
    std::pmr::monotonic_buffer_resource arena;
    std::pmr::unordered_set<Face, FaceHash> tried(&arena);
    const std::vector<std::pair<double, CellId>> queue = cells_to_improve(unswept);
    if (pass_.options.may_defer && !mesh_.has_metric() && !unswept.empty()) defer_least_bad(queue);
    tried.reserve(2 * dim * queue.size());
    for (const auto& [priority, cell] : queue) {
      if (!mesh_.alive(cell) || !worth_trying(cell)) continue;
      pass_.memory[cell] = {CellMemory::State::seen, badness(cell)};
      Candidate<dim> candidate{cell, mesh_.corners(cell)};
      const bool poor = badness(cell) > limits_.poor_cost;
      if ((poor && pass_.on_border(cell)) || limits_.is_rough) held_back.push_back(cell);
      const auto add = [&](const Face& face) {
        if (tried.insert(face).second) add_first_operations(face, poor, candidate);
      };
      if (poor || mesh_.has_metric()) {
        for_each_face(candidate.corners, 2, limits_.is_rough ? 2 : dim, add);
      } else {
        for_each_likely_edge<dim>(CavityPlan<dim>(pass_.proxy), candidate.corners, add);
      }
      batch.submit(std::move(candidate));
    }
  }

  /// The cells that were deferred, tried only roughly, or tried with the border in their way.
  std::vector<CellId> held_back;

 private:
  /// Returns the proxy's cost with the offset that makes it positive, so that changes are relative.
  double badness(CellId cell) const { return pass_.proxy.cost(cell) + tuning<dim>.typical_cost; }

  bool worth_trying(CellId cell) const {
    const double now = badness(cell);
    const double before = pass_.memory[cell].seen() ? pass_.memory[cell].value : 0;
    return now > limits_.fair_cost && std::abs(now - before) > tuning<dim>.retry_change * now;
  }

  std::vector<std::pair<double, CellId>> cells_to_improve(std::span<const CellId> unswept) {
    const auto cells = union_of<dim>(mesh_, unswept, std::exchange(pass_.recosted, {}));
    std::vector<std::pair<double, CellId>> queue(cells.size());
    parallel_blocks(static_cast<int>(cells.size()), 512, [&](int begin, int end) {
      for (int c = begin; c < end; ++c)
        queue[c] = worth_trying(cells[c]) ? std::pair(-badness(cells[c]), cells[c])
                                          : std::pair(0.0, CellId::none);
    });
    std::erase_if(queue, [](const auto& entry) { return entry.second == CellId::none; });
    std::ranges::sort(queue);
    return queue;
  }

  /// Adds a flip, and also a split or a collapse if the cell is poor enough to be worth resizing.
  void add_first_operations(const Face& face, bool poor, Candidate<dim>& candidate) const {
    const Operations& allowed = pass_.operations;
    if (allowed.flip) candidate.first_operations.emplace_back(FirstOperation::flip, face);
    if (face.size() > 2 || !poor || !(allowed.split || allowed.collapse)) return;
    const double length = pass_.relative_length(face);
    if (allowed.split && length > limits_.long_in_poor_cell)
      candidate.first_operations.emplace_back(FirstOperation::split_at_centre, face);
    // The cell may be poor only because a vertex is held, and only a split could undo a collapse.
    const bool can_wait =
        !allowed.split && pass_.options.border_is_temporary && pass_.on_border(candidate.cell);
    const double factor = allowed.split ? 1 : tuning<dim>.lone_collapse_factor;
    if (allowed.collapse && length < limits_.short_in_poor_cell * factor && !can_wait)
      candidate.first_operations.emplace_back(FirstOperation::collapse, face);
  }

  /// Raises the cost from which cells are tried. The others come up again in the next pass.
  void defer_least_bad(std::span<const std::pair<double, CellId>> queue) {
    const std::size_t allowed =
        std::max(tuning<dim>.always_tried, pass_.active.size() / tuning<dim>.cells_per_try);
    if (queue.size() <= allowed) return;
    limits_.fair_cost =
        std::min(-queue[allowed].first, tuning<dim>.urgent_factor * limits_.poor_cost);
    for (const auto& [priority, cell] : queue) {
      if (-priority <= limits_.fair_cost) held_back.push_back(cell);
    }
  }

  Pass<dim>& pass_;
  const Mesh<dim>& mesh_ = pass_.mesh;
  PassLimits limits_ = pass_.limits;
};

}  // namespace

template <int dim>
Adaptation Adapter<dim>::adapt(std::span<const CellId> active, const VertexSizes& sizes,
                               const PassOptions& options,
                               const ReplacementObserver& observer) const {
  if (!operations.any() || active.empty()) return {};
  PassLimits limits = mesh.has_metric() ? tuning<dim>.metric_pass : tuning<dim>.size_pass;
  if (mesh.has_metric() && options.may_be_rough && !options.smoothing_is_slow &&
      is_far_from_metric(mesh, active))
    limits = tuning<dim>.rough_pass;
  Pass<dim> pass{*this, active, options, limits, LinearProxy<dim>(mesh, geometry, active, sizes)};
  pass.proxy.images = FaceImages<dim>::find(mesh);
  memory.grow(mesh.cell_capacity());
  for (const CellId cell : active) {
    if (!memory[cell].seen() && !pass.on_border(cell)) memory[cell] = {CellMemory::State::seen};
  }

  // A stage is swept until nothing changes. Only its first sweep visits all the active cells.
  CandidateBatch<dim> batch(pass, observer);
  const auto repeat = [&](auto&& stage) {
    for (int count = 0; count < tuning<dim>.max_sweeps; ++count) {
      const int before = pass.result.counts.total();
      stage.sweep(count == 0 ? active : std::span<const CellId>(), batch);
      batch.flush();
      if (pass.result.counts.total() == before) break;
    }
  };
  if (operations.split) repeat(EdgeResizer<dim>(pass, FirstOperation::split_at_centre));
  if (operations.split) repeat(WallRefiner<dim>(pass));
  if (operations.collapse) repeat(EdgeResizer<dim>(pass, FirstOperation::collapse));
  CellImprover<dim> improver(pass);
  repeat(improver);

  for (const CellId cell : improver.held_back) memory[cell] = {};
  pass.result.new_cells = union_of<dim>(mesh, pass.result.new_cells, {});
  if (pass.result.has_changed_images) pass.proxy.images->store(mesh);
  return std::move(pass.result);
}

template struct Adapter<2>;
template struct Adapter<3>;

}  // namespace curvale
