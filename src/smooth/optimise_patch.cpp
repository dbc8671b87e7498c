#include "smooth/optimise_patch.h"

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/parallel.h"
#include "quality/validity.h"

namespace curvale {
namespace {

/// Where σ dips below this share of its mean, it may well dip further between the samples.
constexpr double pinched = 0.3;

/// The least σ at any sample of the last evaluation, as a share of its cell's ideal one.
template <int dim>
double deepest_inversion(const PatchEnergy<dim>& energy) {
  double least = 1;
  for (int c = 0; c < std::ssize(energy.cells()); ++c) {
    least = std::min(least, energy.cells()[c].least_determinant / energy.ideal_determinant(c));
  }
  return least;
}

/// Minimises the regularised energy for falling δ until no sample is inverted.
/// The energy must have been evaluated where the patch stands.
template <int dim>
bool untangle(const SmoothingModel& model, Patch<dim>& patch, PatchEnergy<dim>& energy,
              int rounds) {
  // Shi and Persson's sqrt(α² + α) with α = 0.001. A deep inversion starts softer.
  double share = std::max(0.0316, -0.3 * deepest_inversion(energy));
  bool untangled = false;
  for (int round = 0; round < rounds && !untangled; ++round, share *= 0.3) {
    energy.regularise(share);
    minimise(model, patch, energy, {10 + 10 * round, 3e-3});
    energy.regularise(0);
    untangled = std::isfinite(energy.value(patch.coordinates));
  }
  return untangled;
}

template <int dim>
std::vector<std::optional<Barycentric>> find_inversions(const SmoothingModel& model,
                                                        const Patch<dim>& patch) {
  std::vector<std::optional<Barycentric>> places(patch.cell_count());
  parallel_ranges(patch.cell_count(), [&](int begin, int end) {
    CellJacobian jacobian(model.jacobian);
    for (int c = begin; c < end; ++c) {
      jacobian.load([&, nodes = patch.nodes(c)](int i) { return patch.point(nodes[i]); });
      places[c] = find_inversion(model.determinant, jacobian.coefficients());
    }
  });
  return places;
}

/// Samples pinched cells finely, and says whether every sample is positive.
template <int dim>
bool survey(const Patch<dim>& patch, PatchEnergy<dim>& energy) {
  double value = energy.value(patch.coordinates);
  bool refined = false;
  for (int c = 0; c < patch.cell_count(); ++c) {
    const EnergySums& cell = energy.cells()[c];
    if (cell.least_determinant > pinched * cell.mean_determinant) continue;
    energy.refine(c);
    refined = true;
  }
  if (refined) value = energy.value(patch.coordinates);
  return std::isfinite(value);
}

}  // namespace

template <int dim>
PatchOutcome optimise_patch(const SmoothingModel& model, Patch<dim>& patch, const PatchPlan& plan) {
  PatchEnergy<dim> energy(model, patch);
  PatchOutcome outcome;
  for (int round = 0;; ++round) {
    const bool positive =
        survey(patch, energy) || untangle(model, patch, energy, plan.untangling_rounds);
    const bool hopeful =
        positive && minimise(model, patch, energy, plan.effort) <= plan.effort.goal;

    const auto inversions = find_inversions(model, patch);
    outcome.invalid.clear();
    for (int c = 0; c < patch.cell_count(); ++c) {
      if (inversions[c]) outcome.invalid.push_back(c);
    }
    if (outcome.invalid.empty() || !hopeful || round == plan.proof_rounds) break;
    for (const int c : outcome.invalid) energy.watch(c, *inversions[c]);
  }
  energy.value(patch.coordinates);
  for (const EnergySums& cell : energy.cells()) outcome.energies.push_back(cell.energy);
  return outcome;
}

template PatchOutcome optimise_patch(const SmoothingModel&, Patch<2>&, const PatchPlan&);
template PatchOutcome optimise_patch(const SmoothingModel&, Patch<3>&, const PatchPlan&);

}  // namespace curvale
