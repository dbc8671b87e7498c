#include "driver/simulation.h"

#include <curvale/error.h>
#include <fmt/format.h>

#include <algorithm>

#include "adapt/slide.h"
#include "driver/prepare.h"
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

}  // namespace

template <int dim>
Simulation<dim>::Simulation(Mesh<dim> mesh, const Settings& settings)
    : mesh_(std::move(mesh)),
      operations_(settings.operations),
      model_(mesh_.element(), settings.objective),
      inspector_(mesh_.element()),
      untangled_cells_(prepare(model_, inspector_, settings, mesh_)),
      bodies_(bind_bodies<dim>(mesh_, settings.motions, settings.times())),
      sizes_(mesh_, bodies_.list, settings),
      stride_(settings.end_time) {
  if (const auto warning = warn_of_layers(mesh_)) warn(*warning);
}

template <int dim>
void Simulation<dim>::warn(const std::string& text) {
  if (!contains(bodies_.warnings, text)) bodies_.warnings.push_back(text);
}

template <int dim>
void Simulation<dim>::settle() {
  work_ = {};
  tracks_.begin(mesh_.points(), 0);
  MeshQuality last = inspector_.quality(mesh_);
  for (int round = 0; round < 30; ++round) {
    improve();
    const MeshQuality now = inspector_.quality(mesh_);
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
    const Stride stride = judge_stride<dim>(mesh_, starts, bodies_.list, time_, next);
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
    bodies_.place_geometry(time_);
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
  const Geometry<dim>& geometry = bodies_.geometry;
  const Sizing<dim> sizing = sizes_.at(time_, bodies_.list);
  const auto follow = [&](const Patch<dim>& patch, const Replacement& made) {
    tracks_.follow(mesh_, patch, made);
  };
  slide(mesh_, geometry, inspector_);
  smooth<dim>(model_, mesh_, mesh_.unfrozen_cells());
  for (int round = 0; round < max_rounds; ++round) {
    const int cells = mesh_.cell_count();
    const Adaptation done =
        adapt<dim>(model_, mesh_, geometry, operations_, sizing, memory_, follow);
    work_.operations += done.counts;
    if (done.new_cells.empty()) break;
    std::vector<CellId> changed = slide(mesh_, geometry, inspector_);
    changed.insert(changed.end(), done.new_cells.begin(), done.new_cells.end());
    smooth<dim>(model_, mesh_, surroundings<dim>(mesh_, changed, 1));
    // Only after a change to much of the mesh does smoothing open up many more operations.
    if (3 * std::ssize(done.new_cells) < mesh_.cell_count() &&
        20 * std::abs(mesh_.cell_count() - cells) < cells)
      break;
  }
  if (operations_.split && mesh_.cell_count() >= sizing.max_cells) {
    warn(fmt::format("the mesh has reached adaptation.max_cells = {}, and is not refined further",
                     sizing.max_cells));
  }
}

template class Simulation<2>;
template class Simulation<3>;

}  // namespace curvale
