#include "driver/simulation.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <algorithm>

#include "adapt/mend.h"
#include "driver/step_size.h"
#include "mesh/queries.h"
#include "motion/extension.h"
#include "smooth/smooth.h"

namespace curvale {
namespace {

/// A substep is not cut further once it moves the bodies by this share of an edge, or is this share
/// of the time. The second ends the search at a jump in the motion.
constexpr double least_reach = 2e-3;
constexpr double least_duration = 1e-10;

constexpr int max_rounds = 8;

std::vector<double> step_times(const Settings& settings) {
  std::vector<double> times(settings.steps + 1);
  for (int step = 0; step <= settings.steps; ++step) times[step] = settings.time_of(step);
  return times;
}

}  // namespace

template <int dim>
Simulation<dim>::Simulation(Mesh<dim> mesh, const Settings& settings)
    : mesh_(std::move(mesh)),
      operations_(settings.operations),
      bodies_(bind_bodies<dim>(mesh_, settings.motions, step_times(settings))),
      model_(mesh_.element(), settings.objective),
      inspector_(mesh_.element()),
      stride_(settings.end_time) {
  std::vector<CellId> invalid = inspector_.invalid_cells(mesh_);
  untangled_cells_ = static_cast<int>(invalid.size());
  invalid = mend(model_, mesh_, std::move(invalid), operations_);
  if (!invalid.empty()) {
    throw ValidityError(fmt::format(
        "at t = 0 the mesh has {} invalid cells, and untangling with its boundary fixed leaves {}; "
        "one is {}. The boundary itself may be folded there: mesh it finer, or in Gmsh set "
        "Mesh.HighOrderOptimize = 1",
        untangled_cells_, invalid.size(),
        describe_place(mesh_, inspector_.weak_point(mesh_, invalid.front()))));
  }
  std::vector<std::vector<NodeId>> body_nodes;
  for (const Body<dim>& body : bodies_) body_nodes.push_back(body.nodes);
  sizes_.emplace(mesh_, body_nodes);
}

template <int dim>
void Simulation<dim>::advance_to(double target) {
  work_ = {};
  while (time_ < target) {
    move_towards(target);
    improve();
    ++work_.substeps;
  }
}

template <int dim>
void Simulation<dim>::move_towards(double target) {
  const auto starts = mesh_.points();
  const Extension<dim> extension(mesh_, bodies_);
  while (true) {
    const double parts = std::ceil((target - time_) / stride_ * (1 - 1e-9));
    const double next = parts <= 1 ? target : time_ + (target - time_) / parts;
    const double duration = next - time_;
    extension.move(mesh_, time_, next);
    const Stride stride = judge_stride<dim>(mesh_, starts, bodies_, time_, next);
    Point<dim> trouble = resized<dim>(stride.place);
    if (stride.demand <= 1) {
      const std::vector<CellId> invalid = inspector_.invalid_cells(mesh_);
      if (!invalid.empty()) trouble = inspector_.weak_point(mesh_, invalid.front());
      if (untangle(model_, mesh_, invalid).empty()) {
        tracks_.begin(starts, duration);
        time_ = next;
        stride_ = duration / std::clamp(stride.demand / 0.9, 0.5, 1.0);
        return;
      }
    }
    mesh_.set_points(starts);
    stride_ = duration / (stride.demand <= 1 ? 2 : std::min(stride.demand / 0.9, 8.0));
    const bool finite = std::isfinite(stride.demand);
    if ((finite && stride.reach < least_reach) || duration < least_duration * target) {
      throw ValidityError(
          fmt::format("the mesh cannot be kept valid beyond t = {:.6g}: no step is small enough {}",
                      time_, describe_place(mesh_, trouble)));
    }
  }
}

template <int dim>
void Simulation<dim>::improve() {
  smooth<dim>(model_, mesh_, mesh_.cells());
  for (int round = 0; round < max_rounds; ++round) {
    const Adaptation done = adapt<dim>(model_, mesh_, operations_, size_field(), memory_,
                                       [&](const Patch<dim>& patch, const Replacement& made) {
                                         tracks_.follow(mesh_, patch, made);
                                       });
    work_.operations += done.counts;
    smooth<dim>(model_, mesh_, surroundings<dim>(mesh_, done.new_cells, 1));
    // Only after a change to much of the mesh does smoothing open up many more operations.
    if (3 * std::ssize(done.new_cells) < mesh_.cell_count()) break;
  }
}

template <int dim>
SizeField<dim> Simulation<dim>::size_field() const {
  std::vector<typename InitialSizes<dim>::PullBack> pull_backs;
  for (const Body<dim>& body : bodies_) {
    pull_backs.emplace_back(
        [pose = body.motion.at(time_)](const Point<dim>& point) { return pose.inverse(point); });
  }
  return sizes_->field(std::move(pull_backs));
}

template class Simulation<2>;
template class Simulation<3>;

}  // namespace curvale
