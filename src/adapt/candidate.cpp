#include "adapt/candidate.h"

#include <algorithm>

#include "smooth/smooth.h"

namespace curvale {

namespace {

/// Tries either the first operations that are flips, or the others.
template <int dim>
bool try_openings(const SmoothingModel& model, const LinearProxy<dim>& proxy, bool may_flip,
                  bool may_grow, bool flips, Candidate<dim>& candidate) {
  std::vector<CompoundMove<dim>> moves;
  std::vector<std::pair<double, int>> ranking;
  std::vector<std::pair<FirstOperation, Face>> origins;
  for (const auto& [operation, face] : candidate.first_operations) {
    if ((operation == FirstOperation::flip) != flips) continue;
    auto move = plan_move(proxy, operation, face, may_flip);
    if (!move || !(move->gain > candidate.least_gain)) continue;
    ranking.emplace_back(-move->gain, moves.size());
    origins.emplace_back(operation, face);
    moves.push_back(std::move(*move));
  }
  std::ranges::sort(ranking);
  for (const auto& [loss, number] : ranking) {
    CompoundMove<dim>& move = moves[number];
    const Proposal<dim> proposal = move.plan.proposal();
    if (proposal.new_cells.size() > proposal.old_cells.size() && !may_grow) continue;
    double planned = 0;
    for (const Corners<dim>& corners : proposal.new_cells)
      planned = std::max(planned, move.plan.energy(corners));
    const double old =
        std::ranges::max(cell_energies<dim>(model, proxy.mesh(), proposal.old_cells));
    // The rim is frozen for now, so the new cells cannot yet be as good as planned. Far worse means
    // that the straight-sided cells were a poor guide here.
    Trial<dim> trial = try_cavity(model, proxy.mesh(), proxy.geometry(), proposal,
                                  std::max(1.5 * old, 3 * planned));
    ++candidate.trials;
    if (trial.refusal != Refusal::none) continue;
    candidate.footprint = move.plan.footprint();
    candidate.plan = std::move(move.plan);
    candidate.patch = std::move(trial.patch);
    candidate.first_operations = {origins[number]};
    return true;
  }
  return false;
}

}  // namespace

template <int dim>
void plan_and_try(const SmoothingModel& model, const LinearProxy<dim>& proxy, bool may_flip,
                  bool may_grow, Candidate<dim>& candidate) {
  candidate.plan.reset();
  // A flip is far cheaper to plan, and disturbs a solution least.
  if (!try_openings(model, proxy, may_flip, may_grow, true, candidate))
    try_openings(model, proxy, may_flip, may_grow, false, candidate);
}

template void plan_and_try(const SmoothingModel&, const LinearProxy<2>&, bool, bool, Candidate<2>&);
template void plan_and_try(const SmoothingModel&, const LinearProxy<3>&, bool, bool, Candidate<3>&);

}  // namespace curvale
