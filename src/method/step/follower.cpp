#include "method/step/follower.h"

#include <algorithm>

#include "mesh/topology/queries.h"
#include "method/move/partial_shift.h"
#include "method/smooth/smooth.h"
#include "method/step/tuning.h"
#include "model/geometry/region_volumes.h"

namespace curvale {
namespace {

template <int dim>
NodePoints<dim> difference(NodePoints<dim> to, const NodePoints<dim>& from) {
  for (int i = 0; i < to.size(); ++i) to[NodeId{i}] -= from[NodeId{i}];
  return to;
}

}  // namespace

template <int dim>
Follower<dim>::Follower(State<dim>& state, const SmoothingModel& model,
                        const Inspector<dim>& inspector)
    : mesh_(state.mesh),
      domain_(state.domain),
      model_(model),
      inspector_(inspector),
      coasting_(state.coasting),
      revision_(state.revision),
      prover_(state.mesh.element()) {}

template <int dim>
void Follower<dim>::set_options(const PathOptions& options) {
  if (!control_ || control_->options().max_degree != options.max_degree ||
      control_->options().tolerance != options.tolerance)
    control_.emplace(domain_.bodies, options);
}

template <int dim>
LegLimits Follower<dim>::limits() const {
  // A substep has two legs. A solver that gets straight paths takes them for the true ones.
  const bool is_straight = control_->options().max_degree == 1;
  return {.strain = plain_limits.strain / 2,
          .detour = is_straight ? step_tuning.straight_detour : plain_limits.detour,
          .follows_laws = !is_straight};
}

template <int dim>
const SlidingNodes<dim>& Follower<dim>::sliding() {
  if (!sliding_) sliding_.emplace(mesh_, domain_.constraints.geometry);
  return *sliding_;
}

template <int dim>
std::vector<CellId> Follower<dim>::unproved_cells() {
  const Path<dim> path = path_->end_at_mesh();
  return prover_.invalid_cells(
      mesh_, path,
      owned_among(mesh_, most_cells_move_ ? mesh_.cells() : moved_cells<dim>(mesh_, path)));
}

template <int dim>
void Follower<dim>::shift_nodes(const NodePoints<dim>& shifts, double fraction) {
  const SlidingNodes<dim> shifted = sliding().with_shifts(shifts);
  const std::vector<Point<dim>> offsets = shifted.offsets(mesh_.points());
  const bool slides = ranks_of(mesh_).any(!shifted.empty());
  const bool keeps_volumes = slides && mesh_.degree() > 1;
  const NodePoints<dim> starts = keeps_volumes ? mesh_.points() : NodePoints<dim>();
  for (int i = 0; i < shifts.size(); ++i) mesh_.point(NodeId{i}) += fraction * shifts[NodeId{i}];
  // A foot that returns to a curved wall may move by more than its column is high.
  const ColumnScales scales = domain_.constraints.layers.scales(mesh_.points());
  shifted.project_with_offsets(offsets, mesh_.points());
  update_ghost_points(mesh_);
  // A slide keeps the regions' volumes, but a part of it does so only to first order.
  if (keeps_volumes) keep_region_volumes(mesh_, domain_.constraints.geometry, starts);
  domain_.constraints.enforce(
      mesh_, {.sliding_nodes = slides, .leading_vertices = true, .column_scales = &scales});
}

template <int dim>
bool Follower<dim>::apply_deferred_smoothing(const Leg<dim>& leg, const Travel& travel) {
  // The deferred smoothing is complete halfway to the next substep, if the speed limit allows.
  const double progress = std::max(travel.edges, leg.strain);
  fraction_applied_ =
      std::min({coasting_.fraction_left, 2 * progress / step_tuning.substep_progress,
                step_tuning.smoothing_speed * travel.distance / coasting_.longest_shift});
  if (!(fraction_applied_ > 0)) return false;
  shift_nodes(*coasting_.deferred_shifts, fraction_applied_);
  if (is_proved()) return true;
  // The shifts no longer fit the mesh, and the next substep will smooth afresh.
  fraction_applied_ = coasting_.fraction_left;
  leg.place(mesh_, leg.to);
  return false;
}

template <int dim>
std::optional<Point<dim>> Follower<dim>::prove(const Leg<dim>& leg, const Travel& travel) {
  path_.reset();
  if (std::exchange(cached_revision_, revision_) != revision_) {
    prover_.forget();
    sliding_.reset();
  }
  // A node that slides on a curved or turning wall has a curved path even under a linear law.
  const int degree = domain_.constraints.geometry.lets_nodes_slide_straight()
                         ? control_->degree_for(leg.from, leg.to)
                         : control_->options().max_degree;
  path_.emplace(mesh_, domain_, sliding(), leg, degree);
  most_cells_move_ = 2 * std::ssize(leg.moved) > mesh_.cell_count();
  fraction_applied_ = 0;
  if (coasting_.deferred_shifts && apply_deferred_smoothing(leg, travel)) return std::nullopt;
  std::vector<CellId> unproved = unproved_cells();
  const std::optional<Point<dim>> trouble = inspector_.first_weak_point(mesh_, unproved);
  if (!trouble) return std::nullopt;
  const Ranks& ranks = ranks_of(mesh_);
  unproved = inspector_.invalid_cells(mesh_, unproved);
  if (ranks.any(!unproved.empty()) && ranks.all(untangle(model_, mesh_, unproved).empty()) &&
      is_proved())
    return std::nullopt;
  return trouble;
}

template <int dim>
void Follower<dim>::add_smoothing(const std::function<void()>& smooth,
                                  const std::optional<Travel>& travel) {
  const NodePoints<dim> carried = mesh_.points();
  smooth();
  const NodePoints<dim> smoothed = mesh_.points();
  PartialShift<dim> partial(mesh_, difference(smoothed, carried));
  if (travel) partial.limit_to(step_tuning.smoothing_speed * travel->distance);
  constexpr int attempts = step_tuning.smoothing_attempts;
  for (int attempt = 0; attempt <= attempts; ++attempt) {
    domain_.constraints.take_min(mesh_, partial.fractions());
    const bool is_whole = partial.is_whole();
    if (!is_whole) mesh_.set_points(carried);
    if (!is_whole && attempt < attempts) shift_nodes(partial.shifts(), 1);
    const std::vector<CellId> unproved = unproved_cells();
    if (ranks_of(mesh_).all(unproved.empty())) break;
    for (const NodeId vertex : vertices_of<dim>(mesh_, unproved))
      partial.fractions()[vertex] *= attempt < step_tuning.smoothing_halvings ? 0.5 : 0;
  }
  if (travel && travel->edges > 0 && !partial.is_whole())
    defer(difference(smoothed, mesh_.points()), *travel);
}

template <int dim>
void Follower<dim>::defer(NodePoints<dim> shifts, const Travel& travel) {
  PartialShift<dim> partial(mesh_, std::move(shifts));
  // Defer no more than can be applied before the next substep.
  partial.limit_to(step_tuning.smoothing_speed * step_tuning.substep_progress * travel.distance /
                   travel.edges);
  domain_.constraints.take_min(mesh_, partial.fractions());
  const auto deferred = std::make_shared<const NodePoints<dim>>(partial.shifts());
  double largest = 0;
  for (int i = 0; i < deferred->size(); ++i)
    largest = std::max(largest, squared_norm((*deferred)[NodeId{i}]));
  largest = ranks_of(mesh_).max(largest);
  coasting_.deferred_shifts = largest > 0 ? deferred : nullptr;
  coasting_.fraction_left = 1;
  coasting_.longest_shift = std::sqrt(largest);
}

template <int dim>
void Follower<dim>::hand_over(MeshObserver& observer) {
  coasting_.fraction_left -= fraction_applied_;
  if (coasting_.fraction_left <= 0) coasting_.deferred_shifts.reset();
  path_->hand_over(observer, velocities_);
  path_.reset();
}

template class Follower<2>;
template class Follower<3>;

}  // namespace curvale
