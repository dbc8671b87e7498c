#include "driver/simulation.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "adapt/active_cells.h"
#include "adapt/slide.h"
#include "core/archive.h"
#include "core/scoped_value.h"
#include "core/stopwatch.h"
#include "driver/prepare.h"
#include "driver/step_size.h"
#include "driver/stretch.h"
#include "field/transfer.h"
#include "mesh/queries.h"
#include "motion/extension.h"
#include "motion/near_bodies.h"

namespace curvale {
namespace {

/// A substep is not cut further once it moves the bodies by this share of an edge, or is this share
/// of the time. The second ends the search at a jump in the motion.
constexpr double least_reach = 2e-3;
constexpr double least_duration = 1e-10;

/// How far a body may stray from the straight line, in local edge lengths. A solver takes that line
/// for the truth.
constexpr double free_detour = 0.5;
constexpr double followed_detour = 0.02;

constexpr int max_rounds = 8;

/// How many cells away from the bodies the first substep takes on.
constexpr int first_allowance = 5000;

}  // namespace

template <int dim>
Simulation<dim>::Simulation(Mesh<dim> mesh, const Settings& settings)
    : mesh_(std::move(mesh)),
      operations_(settings.operations),
      model_(mesh_.element(), settings.objective),
      inspector_(mesh_.element()),
      untangled_cells_(prepare(model_, inspector_, settings, mesh_)),
      bodies_(bind_bodies<dim>(mesh_, settings.motions, settings.times())),
      sizes_(mesh_, settings.size, operations_, bodies_.moving_vertices(), settings.times()),
      stride_(settings.end_time > 0 ? settings.end_time : std::numeric_limits<double>::max()) {
  for (const std::string& warning : contact_.warnings()) warn(warning);
  if (const auto warning = warn_of_layers(mesh_)) warn(*warning);
}

template <int dim>
void Simulation<dim>::warn(const std::string& text) {
  if (!contains(warnings_, text)) warnings_.push_back(text);
}

template <int dim>
void Simulation<dim>::optimize() {
  work_ = {};
  tracks_.begin(mesh_.points(), 0);
  if (!operations_.any()) return slide_and_smooth(mesh_.unfrozen_cells(), Finish::full);
  MeshQuality last = quality();
  for (int round = 0; round < 30; ++round) {
    improve(mesh_.unfrozen_cells());
    const MeshQuality now = quality();
    if (now.aggregate_distortion > 0.998 * last.aggregate_distortion &&
        now.max_distortion > 0.99 * last.max_distortion)
      break;
    last = now;
  }
}

template <int dim>
void Simulation<dim>::advance_to(double target) {
  work_ = {};
  while (time_ < target) {
    const bool first = time_ == 0;
    improve(choose_active_cells(move_towards(target, false), first));
    ++work_.substeps;
  }
}

template <int dim>
void Simulation<dim>::advance_in_stretches(double target, MeshObserver& observer) {
  bodies_.require_sound(target);
  bodies_.place_geometry(time_);
  const ScopedValue straight(model_.prefers_straight, true);
  Archive backup;
  serialise(backup);
  work_ = {};
  try {
    for (; time_ < target; ++work_.substeps) take_stretch(target, observer);
  } catch (...) {
    Archive stored(std::move(backup).bytes());
    serialise(stored);
    work_ = {};
    throw;
  }
}

template <int dim>
void Simulation<dim>::take_stretch(double target, MeshObserver& observer) {
  const double start = time_;
  const std::vector<CellId> active = choose_active_cells(move_towards(target, true), start == 0);
  OpenStretch<dim> stretch(mesh_, inspector_, tracks_.starts());
  {
    const Stopwatch stopwatch(work_.phases.smoothing);
    // Half a slide would leave the boundary.
    stretch.amend([&] { slide(mesh_, bodies_.geometry, bodies_.periodic, inspector_, active); }, 0);
    stretch.amend([&] { smooth(model_, mesh_, active); }, 4);
  }
  {
    const Stopwatch stopwatch(work_.phases.solver);
    stretch.hand_over(observer, start, time_);
  }
  operate(active, &observer);
  work_.evaluations += model_.evaluations.exchange(0);
}

template <int dim>
const Integrator<dim>& Simulation<dim>::integrator() {
  if (!integrator_) integrator_.emplace(mesh_.element());
  return *integrator_;
}

template <int dim>
bool Simulation<dim>::is_sound_after(const NodePoints<dim>& starts, std::span<const CellId> moved,
                                     bool followed, Point<dim>& trouble) {
  std::vector<CellId> invalid = inspector_.invalid_cells(mesh_, moved);
  if (!invalid.empty()) trouble = inspector_.weak_point(mesh_, invalid.front());
  if (!untangle(model_, mesh_, invalid).empty()) return false;
  if (!followed) return true;
  invalid = inspector_.invalid_on_the_way(mesh_, starts, moved_cells(mesh_, starts));
  if (!invalid.empty()) trouble = inspector_.weak_point(mesh_, invalid.front());
  return invalid.empty();
}

template <int dim>
bool Simulation<dim>::works_locally() const {
  return operations_.split && operations_.collapse &&
         std::ranges::any_of(bodies_.list, &Body<dim>::moves);
}

template <int dim>
std::vector<CellId> Simulation<dim>::move_towards(double target, bool followed) {
  const Stopwatch stopwatch(work_.phases.motion);
  const auto starts = mesh_.points();
  const Extension<dim> extension(
      mesh_, bodies_,
      works_locally() ? vertices_near_bodies(mesh_, bodies_, time_, target) : mesh_.vertices());
  while (true) {
    const double parts = std::ceil((target - time_) / stride_ * (1 - 1e-9));
    const double next = parts <= 1 ? target : time_ + (target - time_) / parts;
    const double duration = next - time_;
    extension.move(mesh_, time_, next);
    const std::vector<CellId> moved = moved_cells(mesh_, starts);
    std::vector<CellId> active = moved;
    std::erase_if(active, [&](CellId cell) { return mesh_.frozen(cell); });
    const Stride stride = judge_stride<dim>(mesh_, active, starts, bodies_.list, time_, next,
                                            followed ? followed_detour : free_detour);
    Point<dim> trouble = resized<dim>(stride.place);
    const bool sound = stride.demand <= 1 && is_sound_after(starts, moved, followed, trouble);
    std::optional<Point<dim>> contact;
    if (sound) {
      contact = contact_.find_contact(starts, [&](double share) {
        mesh_.set_points(starts);
        extension.move(mesh_, time_, time_ + share * duration);
      });
      bodies_.place_geometry(next);
      trouble = contact.value_or(trouble);
    }
    if (sound && !contact) {
      tracks_.begin(starts, duration);
      time_ = next;
      // An easy substep that was short only because the target was near does not hold the next
      // back.
      const double ease = stride.demand / 0.9;
      stride_ = ease <= 0.5 ? std::max(stride_, 2 * duration) : duration / std::min(ease, 1.0);
      return active;
    }
    mesh_.set_points(starts);
    bodies_.place_geometry(time_);
    stride_ = duration / (stride.demand <= 1 ? 2 : std::min(stride.demand / 0.9, 8.0));
    const bool finite = std::isfinite(stride.demand);
    if ((finite && stride.reach < least_reach) || duration < least_duration * target) {
      throw ValidityError(
          fmt::format("the mesh cannot be kept valid beyond t = {:.6g}: {} {}", time_,
                      contact ? "the boundary meets itself" : "no step is small enough",
                      describe_place(mesh_, trouble)),
          resized<3>(trouble).x);
    }
  }
}

template <int dim>
std::vector<CellId> Simulation<dim>::choose_active_cells(std::span<const CellId> moved,
                                                         bool first) {
  const Stopwatch stopwatch(work_.phases.operations);
  const int count = static_cast<int>(moved.size());
  const int allowance = first ? first_allowance : std::max(50, count / 16);
  if (!works_locally() || sizes_.formula_changes() || count + allowance >= mesh_.cell_count())
    return mesh_.unfrozen_cells();
  if (sizes_.has_formula()) return with_unseen_cells(mesh_, moved, adapter_.memory);
  return with_poor_cells(model_, mesh_, moved, allowance, adapter_.memory);
}

template <int dim>
void Simulation<dim>::slide_and_smooth(std::span<const CellId> active, Finish finish) {
  const Stopwatch stopwatch(work_.phases.smoothing);
  slide(mesh_, bodies_.geometry, bodies_.periodic, inspector_, active);
  smooth(model_, mesh_, active, finish);
}

template <int dim>
Adaptation Simulation<dim>::operate(std::span<const CellId> active, MeshObserver* observer) {
  const Stopwatch stopwatch(work_.phases.operations);
  const Sizing<dim> sizing = sizes_.at(time_, bodies_.pull_backs(time_));
  const auto follow = [&](const Patch<dim>& patch, const Replacement& made) {
    ++revision_;
    contact_.forget_sliding_facets();
    tracks_.follow(mesh_, patch, made);
    if (!fields_.empty()) transfer(integrator(), mesh_, made, fields_);
    if (observer != nullptr) hand_over(*observer, made, time_);
  };
  Adaptation done = adapter_.adapt(active, sizing, follow);
  work_.operations += done.counts;
  work_.trials += done.trials;
  work_.refusals += done.refusals;
  if (operations_.split && mesh_.cell_count() >= sizing.max_cells) {
    warn(fmt::format("the mesh has reached adaptation.max_cells = {}, and is not refined further",
                     sizing.max_cells));
  }
  return done;
}

template <int dim>
void Simulation<dim>::improve(std::vector<CellId> active) {
  for (int round = 0; round < max_rounds && operations_.any(); ++round) {
    slide_and_smooth(active, Finish::rough);
    const int cells = static_cast<int>(active.size());
    const Adaptation done = operate(active, nullptr);
    if (done.new_cells.empty()) break;
    active = joined<dim>(mesh_, active, done.new_cells);
    // Only after a change to many of the active cells does smoothing open up many more operations.
    if (2 * done.new_cells.size() < active.size() &&
        20 * std::abs(std::ssize(active) - cells) < cells)
      break;
  }
  slide_and_smooth(active, Finish::fine);
  work_.evaluations += model_.evaluations.exchange(0);
}

template class Simulation<2>;
template class Simulation<3>;

}  // namespace curvale
