#include "adapt/adapter.h"

#include <algorithm>
#include <unordered_set>

#include "adapt/moves.h"
#include "adapt/tuning.h"
#include "mesh/queries.h"
#include "smooth/smooth.h"

namespace curvale {
namespace {

constexpr int max_sweeps = 12;

template <int dim>
class Pass {
 public:
  Pass(const SmoothingModel& model, Mesh<dim>& mesh, const Geometry<dim>& geometry,
       const Operations& operations, const Sizing<dim>& sizing, AdaptationMemory& memory,
       const CavityObserver<dim>& observer)
      : model_(model),
        mesh_(mesh),
        operations_(operations),
        max_cells_(sizing.max_cells),
        skeleton_(mesh, geometry,
                  operations.split || operations.collapse ? wanted_sizes(mesh, sizing)
                                                          : IdVector<NodeId, double>()),
        memory_(memory),
        observer_(observer) {}

  Adaptation run() && {
    memory_.grow(mesh_.cell_capacity());
    if (operations_.split) repeat([&] { resize_edges(true); });
    if (operations_.collapse) repeat([&] { resize_edges(false); });
    repeat([&] { improve_cells(); });
    std::erase_if(result_.new_cells, [&](CellId cell) { return !mesh_.alive(cell); });
    sort_unique(result_.new_cells);
    return std::move(result_);
  }

 private:
  template <class Sweep>
  void repeat(Sweep&& sweep) {
    for (int count = 0, before = -1; count < max_sweeps && result_.counts.total() > before;
         ++count) {
      before = result_.counts.total();
      sweep();
    }
  }

  double relative_length(const Face& edge) const {
    return 2 * edge_length(mesh_, edge) /
           (skeleton_.site(edge[0]).size + skeleton_.site(edge[1]).size);
  }

  void resize_edges(bool split) {
    const auto excess = [&](const Face& edge) {
      return (split ? relative_length(edge) : 1 / relative_length(edge)) / size_tolerance;
    };
    std::vector<std::pair<double, Face>> queue;
    for (const Face& edge : edges(mesh_)) {
      if (excess(edge) > 1 && mesh_.manifold_of(edge) != fixed_manifold)
        queue.emplace_back(-excess(edge), edge);
    }
    std::ranges::sort(queue);
    for (const auto& [priority, edge] : queue) {
      const CellId cell = mesh_.find_cell(edge);
      if (cell == CellId::none || excess(edge) <= 1 || !resized_.insert(edge).second) continue;
      std::vector<Move<dim>> moves;
      plan(split ? Opening::split_at_centre : Opening::collapse, edge, moves);
      for_each_face(mesh_.corners(cell), 3, split ? dim + 1 : 0, [&](const Face& face) {
        bool all_long = true;
        for_each_face(face.vertices(), 2, 2,
                      [&](const Face& side) { all_long &= excess(side) > 1; });
        if (all_long) plan(Opening::split_all_edges, face, moves);
      });
      make_best(moves, -tuning<dim>.urgency * std::log(excess(edge)));
    }
  }

  /// The skeleton's cost with an offset that makes it positive, so that changes are relative.
  double badness(CellId cell) const { return skeleton_.cost(cell) + tuning<dim>.typical_cost; }

  bool worth_trying(CellId cell) const {
    const double now = badness(cell);
    return now > tuning<dim>.fair_cost &&
           std::abs(now - memory_[cell]) > tuning<dim>.retry_change * now;
  }

  void improve_cells() {
    std::vector<std::pair<double, CellId>> queue;
    for (const CellId cell : mesh_.unfrozen_cells()) {
      if (worth_trying(cell)) queue.emplace_back(-badness(cell), cell);
    }
    std::ranges::sort(queue);
    std::unordered_set<Face, FaceHash> tried;
    for (const auto& [priority, cell] : queue) {
      if (!mesh_.alive(cell) || !worth_trying(cell)) continue;
      memory_[cell] = badness(cell);
      std::vector<Move<dim>> moves;
      const bool poor = badness(cell) > tuning<dim>.poor_cost;
      for_each_face(mesh_.corners(cell), 2, dim, [&](const Face& face) {
        if (!tried.insert(face).second) return;
        if (operations_.flip) plan(Opening::flip, face, moves);
        if (face.size() > 2 || !poor || !(operations_.split || operations_.collapse)) return;
        const double length = relative_length(face);
        if (operations_.split && length > 1.1) plan(Opening::split_at_centre, face, moves);
        if (operations_.collapse && length < 0.95) plan(Opening::collapse, face, moves);
      });
      make_best(moves, 0);
    }
  }

  void plan(Opening opening, const Face& face, std::vector<Move<dim>>& moves) {
    if (auto move = plan_move(skeleton_, opening, face, operations_.flip))
      moves.push_back(std::move(*move));
  }

  void make_best(std::vector<Move<dim>>& moves, double least_gain) {
    std::erase_if(moves, [&](const Move<dim>& move) { return !(move.gain > least_gain); });
    std::ranges::stable_sort(moves, std::greater(), &Move<dim>::gain);
    for (const Move<dim>& move : moves) {
      if (make(move.draft)) return;
    }
  }

  bool make(const Draft<dim>& draft) {
    const Proposal<dim> proposal = draft.proposal();
    if (proposal.new_cells.size() > proposal.old_cells.size() && mesh_.cell_count() >= max_cells_)
      return false;
    double planned = 0;
    for (const Corners<dim>& corners : proposal.new_cells)
      planned = std::max(planned, draft.energy(corners));
    const double old = std::ranges::max(cell_energies<dim>(model_, mesh_, proposal.old_cells));
    // The rim is frozen for now, so the new cells cannot yet be as good as planned. Far worse means
    // that the straight-sided cells were a poor guide here.
    const Trial<dim> trial =
        try_cavity(model_, mesh_, skeleton_.geometry(), proposal, std::max(1.5 * old, 3 * planned));
    if (trial.refusal != Refusal::none) return false;

    const Replacement done = draft.commit(mesh_, skeleton_, trial.patch);
    memory_.grow(mesh_.cell_capacity());
    for (const CellId cell : done.cells) memory_[cell] = 0;
    result_.counts += draft.counts;
    result_.new_cells.insert(result_.new_cells.end(), done.cells.begin(), done.cells.end());
    if (observer_) observer_(trial.patch, done);
    return true;
  }

  const SmoothingModel& model_;
  Mesh<dim>& mesh_;
  Operations operations_;
  int max_cells_;
  Skeleton<dim> skeleton_;
  AdaptationMemory& memory_;
  const CavityObserver<dim>& observer_;
  std::unordered_set<Face, FaceHash> resized_;
  Adaptation result_;
};

}  // namespace

template <int dim>
Adaptation adapt(const SmoothingModel& model, Mesh<dim>& mesh, const Geometry<dim>& geometry,
                 const Operations& operations, const Sizing<dim>& sizing, AdaptationMemory& memory,
                 const CavityObserver<dim>& observer) {
  if (!operations.any()) return {};
  return Pass<dim>(model, mesh, geometry, operations, sizing, memory, observer).run();
}

template Adaptation adapt(const SmoothingModel&, Mesh<2>&, const Geometry<2>&, const Operations&,
                          const Sizing<2>&, AdaptationMemory&, const CavityObserver<2>&);
template Adaptation adapt(const SmoothingModel&, Mesh<3>&, const Geometry<3>&, const Operations&,
                          const Sizing<3>&, AdaptationMemory&, const CavityObserver<3>&);

}  // namespace curvale
