#include "adapt/task.h"

#include <algorithm>

#include "smooth/smooth.h"

namespace curvale {

namespace {

/// Tries either the openings that are flips, or the others.
template <int dim>
bool try_openings(const SmoothingModel& model, const Skeleton<dim>& skeleton, bool may_flip,
                  bool may_grow, bool flips, Task<dim>& task) {
  std::vector<Move<dim>> moves;
  std::vector<std::pair<double, int>> ranking;
  std::vector<std::pair<Opening, Face>> origins;
  for (const auto& [opening, face] : task.openings) {
    if ((opening == Opening::flip) != flips) continue;
    auto move = plan_move(skeleton, opening, face, may_flip);
    if (!move || !(move->gain > task.least_gain)) continue;
    ranking.emplace_back(-move->gain, moves.size());
    origins.emplace_back(opening, face);
    moves.push_back(std::move(*move));
  }
  std::ranges::sort(ranking);
  for (const auto& [loss, number] : ranking) {
    Move<dim>& move = moves[number];
    const Proposal<dim> proposal = move.draft.proposal();
    if (proposal.new_cells.size() > proposal.old_cells.size() && !may_grow) continue;
    double planned = 0;
    for (const Corners<dim>& corners : proposal.new_cells)
      planned = std::max(planned, move.draft.energy(corners));
    const double old =
        std::ranges::max(cell_energies<dim>(model, skeleton.mesh(), proposal.old_cells));
    // The rim is frozen for now, so the new cells cannot yet be as good as planned. Far worse means
    // that the straight-sided cells were a poor guide here.
    Trial<dim> trial = try_cavity(model, skeleton.mesh(), skeleton.geometry(), proposal,
                                  std::max(1.5 * old, 3 * planned));
    ++task.trials;
    if (trial.refusal != Refusal::none) continue;
    task.footprint = move.draft.footprint();
    task.draft = std::move(move.draft);
    task.patch = std::move(trial.patch);
    task.openings = {origins[number]};
    return true;
  }
  return false;
}

}  // namespace

template <int dim>
void work_out(const SmoothingModel& model, const Skeleton<dim>& skeleton, bool may_flip,
              bool may_grow, Task<dim>& task) {
  task.draft.reset();
  // A flip is far cheaper to plan, and disturbs a solution least.
  if (!try_openings(model, skeleton, may_flip, may_grow, true, task))
    try_openings(model, skeleton, may_flip, may_grow, false, task);
}

template void work_out(const SmoothingModel&, const Skeleton<2>&, bool, bool, Task<2>&);
template void work_out(const SmoothingModel&, const Skeleton<3>&, bool, bool, Task<3>&);

}  // namespace curvale
