#include "adapt/mend.h"

#include <algorithm>
#include <limits>

#include "adapt/flip.h"
#include "adapt/split.h"
#include "mesh/queries.h"
#include "smooth/smooth.h"

namespace curvale {
namespace {

/// Makes the best flip or split of a cell that leaves only valid cells, and gives those that went.
template <int dim>
std::vector<CellId> remove_cell(const SmoothingModel& model, Mesh<dim>& mesh,
                                Skeleton<dim>& skeleton, CellId cell,
                                const Operations& operations) {
  std::optional<Draft<dim>> chosen;
  Trial<dim> best;
  const auto consider = [&](const Draft<dim>& draft) {
    Trial<dim> trial = try_cavity(model, mesh, draft.proposal(), best.worst_energy);
    if (trial.refusal != Refusal::none) return;
    best = std::move(trial);
    chosen = draft;
  };
  for_each_face(mesh.corners(cell), 2, dim + 1, [&](const Face& face) {
    if (Draft<dim> draft(skeleton); operations.split && split_at_centre(draft, face))
      consider(draft);
    if (Draft<dim> draft(skeleton); operations.flip && face.size() <= dim) {
      if (const auto flip = find_flip(draft, face, -power<cost_power>(flat_energy))) {
        flip->apply(draft);
        consider(draft);
      }
    }
  });
  if (!chosen) return {};
  std::vector<CellId> removed = chosen->proposal().old_cells;
  chosen->commit(mesh, skeleton, best.patch);
  return removed;
}

}  // namespace

template <int dim>
std::vector<CellId> mend(const SmoothingModel& model, Mesh<dim>& mesh, std::vector<CellId> invalid,
                         const Operations& operations) {
  const auto starts = mesh.points();
  std::vector<CellId> stubborn = untangle(model, mesh, invalid);
  if (stubborn.empty() || !(operations.flip || operations.split)) return stubborn;

  // The failed attempt has spoilt the neighbours, and is only good for saying where the trouble is.
  mesh.set_points(starts);
  Skeleton<dim> skeleton(mesh, nullptr);
  for (const CellId cell : surroundings<dim>(mesh, stubborn, 1)) {
    if (!contains(invalid, cell)) continue;
    for (const CellId gone : remove_cell(model, mesh, skeleton, cell, operations))
      std::erase(invalid, gone);
  }
  return untangle(model, mesh, std::move(invalid));
}

template std::vector<CellId> mend(const SmoothingModel&, Mesh<2>&, std::vector<CellId>,
                                  const Operations&);
template std::vector<CellId> mend(const SmoothingModel&, Mesh<3>&, std::vector<CellId>,
                                  const Operations&);

}  // namespace curvale
