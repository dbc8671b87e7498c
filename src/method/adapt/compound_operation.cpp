#include "method/adapt/compound_operation.h"

#include "base/core/scoped_value.h"
#include "method/adapt/flip.h"
#include "method/adapt/split_collapse.h"
#include "method/smooth/smooth.h"

namespace curvale {
namespace {

/// A plan that is ready to be tried on the curved mesh.
template <int dim>
struct CompoundOperation {
  CavityPlan<dim> plan;
  double gain;  ///< The gain, net of the price of the new cells.
};

template <int dim>
bool apply_first(CavityPlan<dim>& plan, FirstOperation operation, const Face& face) {
  switch (operation) {
    case FirstOperation::flip: {
      const auto flip = find_flip(plan, face, -tuning<dim>.first_flip_loss);
      if (flip) flip->apply(plan);
      return flip.has_value();
    }
    case FirstOperation::collapse:
      return collapse_edge(plan, face);
    case FirstOperation::split_at_centre:
      return split_at_centre(plan, face);
    case FirstOperation::split_all_edges:
      return split_all_edges(plan, face);
  }
  return false;
}

/// Returns a bit for each of the vertices, which is set if no cell holds it any more.
template <int dim>
unsigned lost_vertices(const CavityPlan<dim>& plan, std::span<const NodeId> vertices) {
  unsigned lost = 0;
  for (const NodeId vertex : vertices)
    lost = 2 * lost + (plan.around(Face(std::array{vertex})).empty() ? 1 : 0);
  return lost;
}

/// Makes an operation on an edge and on each of its images. Returns false if one of them is not
/// possible or they would not match, and the plan must then be discarded.
template <int dim>
bool apply_to_all_images(CavityPlan<dim>& plan, const LinearProxy<dim>& proxy,
                         FirstOperation operation, const Face& edge) {
  if (edge.size() != 2 || operation == FirstOperation::split_all_edges) return false;
  const FaceImages<dim>& images = *proxy.images;
  std::vector<FaceImage<dim>> edges = images.of(edge.vertices());
  // An image may lie under a layer, or among other cells that this pass cannot change.
  for (const FaceImage<dim>& image : edges) {
    if (!std::ranges::all_of(image.vertices, [&](NodeId end) { return proxy.is_active(end); }))
      return false;
  }
  // An edge that is its own image lies on the axis of a sector.
  const auto is_on_axis = [&](NodeId end) { return images.of(std::array{end}).size() == 1; };
  if (edges.size() == 1 && !std::ranges::all_of(edge, is_on_axis)) return false;

  const ScopedValue unlocked(plan.may_change_images, true);
  for (const FaceImage<dim>& image : edges) {
    if (plan.around(Face(image.vertices)).empty() ||
        !apply_first(plan, operation, Face(image.vertices)))
      return false;
  }
  const unsigned lost = lost_vertices<dim>(plan, edge.vertices());
  if (std::ranges::any_of(edges, [&](const FaceImage<dim>& image) {
        return lost_vertices<dim>(plan, image.vertices) != lost;
      }))
    return false;
  for (const NodeId end : edge) {
    const Face vertex(std::array{end});
    if (plan.around(vertex).empty() && images.of(vertex.vertices()).size() != edges.size())
      return false;
  }
  plan.edge_images = std::move(edges);
  return true;
}

template <int dim>
bool changes_images(const LinearProxy<dim>& proxy, const Face& face) {
  return proxy.images && proxy.mesh().has_images(proxy.mesh().manifold_of(face));
}

template <int dim>
bool begin_with(const LinearProxy<dim>& proxy, CavityPlan<dim>& plan, FirstOperation operation,
                const Face& face) {
  return changes_images(proxy, face) ? apply_to_all_images(plan, proxy, operation, face)
                                     : apply_first(plan, operation, face);
}

/// Makes the flips that gain at the edges of the poorer new cells. Returns false if there are none.
template <int dim>
bool follow_up(CavityPlan<dim>& plan, const Face& first_face, double min_energy) {
  SmallVector<Face, 64> faces;
  for (const auto& [corners, entity, id] : plan.new_cells()) {
    if (plan.energy(corners) < min_energy) continue;
    for_each_likely_edge<dim>(plan, corners, [&](const Face& face) {
      if (!contains(faces, face)) faces.push_back(face);
    });
  }
  bool flipped = false;
  for (const Face& face : faces) {
    const auto flip = find_flip(plan, face, 0);
    const auto undoes = [&](const auto& cell) { return first_face.lies_in(cell.corners); };
    if (!flip || std::ranges::any_of(flip->new_cells, undoes)) continue;
    flip->apply(plan);
    flipped = true;
  }
  return flipped;
}

/// Plans a compound operation: a first operation on a face, which may well lose, and then the flips
/// that it makes worthwhile, with the vertices relaxed in between. Slivers in 3D and irregular
/// valences in 2D seldom yield to one operation alone.
///
/// Returns nothing if the first operation is not possible or looks hopeless. Planning ends early
/// once it is plain that the gain will not reach `min_gain`.
template <int dim>
std::optional<CompoundOperation<dim>> plan_compound_operation(const LinearProxy<dim>& proxy,
                                                              FirstOperation operation,
                                                              const Face& face, bool may_flip,
                                                              double min_gain) {
  CavityPlan<dim> plan(proxy);
  if (!begin_with(proxy, plan, operation, face)) return std::nullopt;
  // An edge that is out of tolerance, a metric and a distorted cell are worth every attempt. So is
  // a split, whose new vertex starts far from its best position.
  const bool may_give_up = min_gain >= 0 && plan.counts.splits == 0 && !plan.has_metric() &&
                           plan.worst_old_energy() < power<dim>(tuning<dim>.fair_distortion);
  plan.relax(1);
  const double poor = proxy.mesh().has_metric() ? tuning<dim>.metric_follow_up_energy
                                                : tuning<dim>.follow_up_energy;
  const auto net_gain = [&] {
    return plan.gain() - tuning<dim>.price * static_cast<double>(plan.new_cells().size());
  };
  const auto is_behind = [&](double gain, double fraction) {
    return may_give_up && gain + fraction * plan.old_cost() < min_gain;
  };
  double gain = 0;
  int rounds = 0;
  while (may_flip && rounds < tuning<dim>.max_follow_up_rounds && follow_up(plan, face, poor)) {
    plan.relax(1);
    ++rounds;
    gain = net_gain();
    if (is_behind(gain, tuning<dim>.deficit_for_flips / rounds)) break;
  }
  if (plan.new_cells().empty()) return std::nullopt;
  if (rounds == 0) gain = net_gain();
  const bool is_lost = is_behind(gain, tuning<dim>.deficit_for_relaxing);
  // Each sweep gains a fraction of what the last did, so a plan that is far behind cannot win.
  for (int sweep = 0; sweep < tuning<dim>.max_final_sweeps && !is_lost; ++sweep) {
    plan.relax(1);
    const double before = std::exchange(gain, net_gain());
    if (gain > 0 || gain + tuning<dim>.future_gain * (gain - before) < 0) break;
  }
  return CompoundOperation<dim>{std::move(plan), gain};
}

/// Plans the operation alone, at a thirtieth of the cost, for a mesh that is still far from its
/// metric. A flip must gain at once. A split or a collapse need only leave cells that the flips and
/// the smoothing after it can mend, and then counts as a gain.
template <int dim>
std::optional<CompoundOperation<dim>> plan_bare_operation(const LinearProxy<dim>& proxy,
                                                          FirstOperation operation,
                                                          const Face& face) {
  CavityPlan<dim> plan(proxy);
  if (operation == FirstOperation::flip && !changes_images(proxy, face)) {
    const auto flip = find_flip(plan, face, tuning<dim>.bare_flip_gain);
    if (!flip) return std::nullopt;
    flip->apply(plan);
    return CompoundOperation<dim>{std::move(plan), flip->gain};
  }
  if (!begin_with(proxy, plan, operation, face)) return std::nullopt;
  if (operation == FirstOperation::flip) {
    const double gain = plan.gain() - tuning<dim>.bare_flip_gain;
    return CompoundOperation<dim>{std::move(plan), gain};
  }
  plan.relax_new_vertices();
  const double limit = std::max(power<dim>(tuning<dim>.rough_distortion), plan.worst_old_energy());
  const bool is_mendable =
      std::ranges::all_of(plan.new_cells(),
                          [&](const auto& cell) { return plan.energy(cell.corners) <= limit; }) &&
      (operation != FirstOperation::collapse || plan.longest_new_edge() <= size_tolerance);
  return CompoundOperation<dim>{std::move(plan), is_mendable ? 1 : -infinity};
}

template <int dim>
std::optional<CompoundOperation<dim>> plan_as_allowed(const LinearProxy<dim>& proxy,
                                                      FirstOperation operation, const Face& face,
                                                      Allowed allowed, double min_gain) {
  auto compound = allowed.bare
                      ? plan_bare_operation(proxy, operation, face)
                      : plan_compound_operation(proxy, operation, face, allowed.flips, min_gain);
  if (compound && operation == FirstOperation::collapse && !allowed.long_edges &&
      compound->plan.makes_long_edge())
    compound->gain = -infinity;
  return compound;
}

/// Tries the compound operations that begin with a flip, or all the others if `flips` is false.
template <int dim>
bool try_operations(const SmoothingModel& model, const LinearProxy<dim>& proxy, Allowed allowed,
                    bool flips, Candidate<dim>& candidate) {
  std::vector<CompoundOperation<dim>> compounds;
  std::vector<std::pair<double, int>> ranking;
  std::vector<std::pair<FirstOperation, Face>> origins;
  for (const auto& [operation, face] : candidate.first_operations) {
    if ((operation == FirstOperation::flip) != flips) continue;
    auto compound = plan_as_allowed(proxy, operation, face, allowed, candidate.min_gain);
    if (!compound) {
      const bool fixed = CavityPlan<dim>(proxy).manifold_of(face) == fixed_manifold;
      ++(fixed ? candidate.refusals.fixed_face : candidate.refusals.no_filling);
    } else if (!(compound->gain > candidate.min_gain)) {
      ++candidate.refusals.no_gain;
    } else {
      ranking.emplace_back(-compound->gain, compounds.size());
      origins.emplace_back(operation, face);
      compounds.push_back(std::move(*compound));
    }
  }
  std::ranges::sort(ranking);
  for (const auto& [loss, number] : ranking) {
    CompoundOperation<dim>& compound = compounds[number];
    const Proposal<dim> proposal = compound.plan.proposal();
    if (proposal.new_cells.size() > proposal.old_cells.size() && !allowed.more_cells) {
      ++candidate.refusals.too_many_cells;
      continue;
    }
    double planned = 0;
    for (const Corners<dim>& corners : proposal.new_cells)
      planned = std::max(planned, compound.plan.energy(corners));
    const double old =
        proxy.mesh().has_metric() && proxy.mesh().degree() == 1
            ? compound.plan.worst_old_energy()
            : std::ranges::max(cell_energies<dim>(model, proxy.mesh(), proposal.old_cells));
    double limit = std::max(tuning<dim>.max_over_old_energy * old,
                            tuning<dim>.max_over_planned_energy * planned);
    if (!allowed.poor_cells)
      limit = std::min(limit, std::max(old, power<dim>(tuning<dim>.fair_distortion)));
    Trial<dim> trial = try_cavity(model, proxy.mesh(), proxy.geometry(), proposal,
                                  std::max(limit, candidate.tolerated_energy));
    ++candidate.trials;
    if (trial.refusal != nullptr) {
      ++(candidate.refusals.*trial.refusal);
      continue;
    }
    candidate.footprint = compound.plan.footprint();
    candidate.plan = std::move(compound.plan);
    candidate.patch = std::move(trial.patch);
    candidate.first_operations = {origins[number]};
    return true;
  }
  return false;
}

}  // namespace

template <int dim>
void plan_and_try(const SmoothingModel& model, const LinearProxy<dim>& proxy, Allowed allowed,
                  Candidate<dim>& candidate) {
  candidate.plan.reset();
  // A flip is far cheaper to plan, and disturbs a solution least.
  if (!try_operations(model, proxy, allowed, /*flips=*/true, candidate))
    try_operations(model, proxy, allowed, /*flips=*/false, candidate);
}

CURVALE_INSTANTIATE(plan_and_try);

}  // namespace curvale
