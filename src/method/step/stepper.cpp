#include "method/step/stepper.h"

#include "base/core/parallel.h"
#include "base/core/stopwatch.h"
#include "mesh/quality/in_metric.h"
#include "mesh/topology/queries.h"
#include "method/adapt/active_cells.h"
#include "method/adapt/slide.h"
#include "method/audit/audit.h"
#include "method/audit/tuning.h"
#include "method/smooth/smooth_kept.h"
#include "method/step/tuning.h"

namespace curvale {

template <int dim>
void Stepper<dim>::advance_to(double target) {
  for (; context_.time() < target; ++context_.work.substeps) {
    if (const std::optional<double> limit = pacing_.plan_substep(target)) take_substep(*limit);
  }
}

template <int dim>
void Stepper<dim>::take_substep(double limit) {
  std::vector<CellId> active = choose_active_cells(pacing_.move(limit));
  remesher_->balance(active);
  improve(std::move(active), limit, {.may_defer = context_.state.domain.has_moving_body()});
}

template <int dim>
void Stepper<dim>::improve(std::vector<CellId> active, double limit, PassOptions options) {
  context_.volumes.clear();
  pacing_.begin_improving();
  sizer_.limit_metric(active);
  for (Rounds rounds = pacing_.rounds(); rounds.has_next();) {
    smooth(active, Finish::rough);
    options.may_be_rough = rounds.may_be_rough();
    rounds.record(adapt(active, options));
    active = union_of<dim>(mesh_, active, pacing_.move_on(limit, rounds.has_next()));
  }
  sizer_.aim_within_reach();
  smooth(active, Finish::fine);
  sizer_.aim_at_whole_metric();
  if (const auto vertices = remesher_->overlooked_vertices(active))
    revisit(*vertices, active, /*options=*/{});
  warn_of_gaps(active);
  shorten_long_edges(active, limit);
  audit(active);
}

template <int dim>
void Stepper<dim>::smooth(std::span<const CellId> active, Finish finish) {
  const Constraints<dim>& constraints = context_.state.domain.constraints;
  pacing_.smooth([&] {
    context_.with_geometry_threads([&] {
      smooth_kept_cells(mesh_, constraints, context_.inspector);
      slide(mesh_, constraints, context_.inspector, active, finish);
    });
    curvale::smooth(context_.model, mesh_, active, finish);
  });
}

template <int dim>
Rounds::Outcome Stepper<dim>::adapt(std::vector<CellId>& active, PassOptions options) {
  options.smoothing_is_slow = pacing_.begin_pass();
  sizer_.aim_within_reach();
  const int before = count_over_ranks<dim>(mesh_, active);
  const Adaptation done = remesher_->adapt(active, options);
  return {.is_rough = done.is_rough,
          .new_cells = count_over_ranks<dim>(mesh_, done.new_cells),
          .cells_before = before,
          .cells = count_over_ranks<dim>(mesh_, active)};
}

/// Validity is proved wherever a node moves or a cell is made, so this checks the other promises.
template <int dim>
void Stepper<dim>::audit(std::vector<CellId>& active) {
  const Audit<dim> audit{.mesh = mesh_,
                         .domain = context_.state.domain,
                         .time = context_.time(),
                         .may_split = context_.operations.split &&
                                      total_cell_count(mesh_) < context_.sizes.spec().max_cells};
  const auto run = [&] {
    pacing_.close_ledger();
    const Stopwatch stopwatch(context_.work.phases.audit);
    return audit.run(active, context_.volumes);
  };
  Findings<dim> findings = run();
  double last_excess = infinity;
  for (int round = 0; round < audit_tuning.max_mending_rounds && findings.total_excess() > 0 &&
                      findings.total_excess() < audit_tuning.min_mending_gain * last_excess;
       ++round) {
    // Splitting a few faces that are far off makes many that are less so.
    last_excess = findings.broken_promise() ? infinity : findings.total_excess();
    pacing_.begin_improving();
    revisit(findings.vertices_to_mend(), active, {.is_mending = true});
    findings = run();
  }
  PromiseMeasures& reported = context_.state.clock.promises;
  reported =
      worst_of(context_.work.audits++ == 0 ? PromiseMeasures() : reported, findings.measures());
  findings.require_none_broken(mesh_, context_.time(), audit.advice(findings));
}

/// Gives the cells around some vertices another round. Under a solver it has operations only.
template <int dim>
void Stepper<dim>::revisit(std::span<const NodeId> vertices, std::vector<CellId>& active,
                           PassOptions options) {
  std::vector<CellId> near =
      shared_surroundings(mesh_, cells_around<dim>(mesh_, vertices), /*rings=*/2);
  sizer_.limit_metric(near);

  options.smoothing_is_slow = pacing_.begin_pass();
  remesher_->adapt(near, options);
  sizer_.aim_within_reach();
  if (!pacing_.is_followed()) smooth(near, Finish::fine);
  sizer_.aim_at_whole_metric();
  // A migration may have given all cells new ids.
  active = context_.ranks.alone() ? union_of<dim>(mesh_, near, active) : mesh_.unfrozen_cells();
}

template <int dim>
void Stepper<dim>::warn_of_gaps(std::span<const CellId> active) {
  if (!context_.state.domain.has_moving_body() && context_.sizes.spec().gap_cells == 1) return;
  for (const std::string& warning : context_.gap_diagnosis().warnings(active))
    context_.warn(warning);
}

template <int dim>
std::vector<CellId> Stepper<dim>::choose_active_cells(std::span<const CellId> moved) {
  const Stopwatch stopwatch(context_.work.phases.operations);
  AdaptationMemory& memory = context_.state.attributes[adaptation_memory<dim>];
  const int count = count_over_ranks(mesh_, moved);
  const int allowance =
      context_.ranks.all(memory.size() == 0)
          ? step_tuning.first_allowance
          : std::max(step_tuning.min_allowance, count / step_tuning.moved_cells_per_allowed);
  if (!works_locally(context_) || context_.sizes.changes() ||
      count + allowance >= total_cell_count(mesh_))
    return mesh_.unfrozen_cells();

  std::vector<CellId> active = union_over_ranks(
      mesh_, context_.has_given_sizes()
                 ? with_unseen_cells(mesh_, moved, memory)
                 : with_poor_cells(context_.model, mesh_, moved,
                                   block_count(allowance, context_.ranks.count()), memory));
  const Constraints<dim>& constraints = context_.state.domain.constraints;
  if (!constraints.has_images(mesh_)) return active;
  // A vertex takes its partners along when it slides.
  const std::vector<NodeId> partners = constraints.partners(vertices_of<dim>(mesh_, active));
  return union_of<dim>(mesh_, active,
                       shared_surroundings(mesh_, cells_around<dim>(mesh_, partners), /*rings=*/1));
}

/// The metric at a new vertex is only a guess until it is updated, when its edges may be long
/// again. Where nodes may jump, this gives such edges more rounds at the end of an advance.
template <int dim>
void Stepper<dim>::shorten_long_edges(std::vector<CellId>& active, double limit) {
  if (!mesh_.has_metric() || !context_.operations.split || pacing_.is_followed() ||
      context_.time() != limit)
    return;
  std::int64_t fewest = std::numeric_limits<std::int64_t>::max();
  for (int round = 0, idle_rounds = 0; round < step_tuning.max_long_edge_rounds; ++round) {
    const std::vector<NodeId> ends = ends_of_long_edges(mesh_, step_tuning.long_edge);
    const std::int64_t count = context_.ranks.total(owned_among(mesh_, ends).size());
    idle_rounds = count < fewest ? 0 : idle_rounds + 1;
    fewest = std::min(fewest, count);
    if (count == 0 || idle_rounds == step_tuning.max_idle_rounds) return;

    revisit(ends, active, /*options=*/{});
  }
}

template <int dim>
bool Stepper<dim>::adapt_in_place() {
  // A pass does not revisit the edges that it has made, so a large change of size takes several.
  int round = 0;
  for (; round < step_tuning.max_rounds; ++round) {
    sizer_.aim_within_reach();
    std::vector<CellId> all = mesh_.unfrozen_cells();
    if (context_.ranks.all(remesher_->adapt(all, {.smoothing_is_slow = true}).new_cells.empty()))
      break;
  }
  sizer_.aim_at_whole_metric();
  return round > 0;
}

template class Stepper<2>;
template class Stepper<3>;

}  // namespace curvale
