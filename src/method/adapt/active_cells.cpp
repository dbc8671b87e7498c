#include "method/adapt/active_cells.h"

#include <queue>

#include "mesh/topology/id_set.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "method/adapt/straight_cost.h"
#include "method/adapt/tuning.h"
#include "method/smooth/smooth.h"

namespace curvale {
namespace {

template <int dim>
std::vector<CellId> unseen_cells(const Mesh<dim>& mesh, const AdaptationMemory& memory) {
  std::vector<CellId> cells;
  for (int i = 0; i < mesh.cell_capacity(); ++i) {
    const CellId cell{i};
    if ((i >= memory.size() || !memory[cell].seen()) && mesh.alive(cell) && !mesh.frozen(cell) &&
        owns(mesh, cell))
      cells.push_back(cell);
  }
  return cells;
}

}  // namespace

template <int dim>
std::vector<CellId> with_poor_cells(const SmoothingModel& model, const Mesh<dim>& mesh,
                                    std::span<const CellId> active, int allowance,
                                    AdaptationMemory& memory) {
  memory.grow(mesh.cell_capacity());
  const std::vector<CellId> unseen = unseen_cells(mesh, memory);
  std::vector<CellId> unknown = unseen;
  std::erase_if(unknown,
                [&](CellId cell) { return memory[cell].state != CellMemory::State::unknown; });
  const std::vector<double> energies = cell_energies<dim>(model, mesh, unknown);
  for (std::size_t c = 0; c < unknown.size(); ++c)
    memory[unknown[c]] = power<cost_power>(energies[c]) > tuning<dim>.size_pass.poor_cost
                             ? CellMemory{CellMemory::State::waiting, energies[c]}
                             : CellMemory{CellMemory::State::seen};

  std::vector<std::pair<double, CellId>> poor;
  for (const CellId cell : unseen) {
    if (memory[cell].state == CellMemory::State::waiting)
      poor.emplace_back(memory[cell].value, cell);
  }
  IdSet<CellId> result(mesh.cell_capacity(), active);
  for (std::priority_queue queue(poor.begin(), poor.end()); !queue.empty() && allowance > 0;
       queue.pop()) {
    for (const NodeId vertex : mesh.corners(queue.top().second)) {
      for (const CellId cell : mesh.cells_at(vertex))
        allowance -= !mesh.frozen(cell) && result.insert(cell) ? 1 : 0;
    }
  }
  return result.list();
}

template <int dim>
std::vector<CellId> with_unseen_cells(const Mesh<dim>& mesh, std::span<const CellId> active,
                                      const AdaptationMemory& memory) {
  return union_of<dim>(mesh, active, surroundings<dim>(mesh, unseen_cells(mesh, memory), 1));
}

template <int dim>
std::vector<CellId> overlooked_cells(const Mesh<dim>& mesh, std::span<const CellId> active,
                                     const AdaptationMemory& memory) {
  const auto energy_of = [&](CellId cell) {
    if (!mesh.has_metric()) return straight_energy<dim>(straight_cell(mesh, cell));
    Metric<dim> sum;
    for (const NodeId vertex : mesh.corners(cell)) sum += mesh.metric(vertex);
    return straight_energy<dim>(straight_cell(mesh, cell), sum);
  };
  std::vector<CellId> unseen;
  double worst_seen = 1;
  for (const CellId cell : active) {
    if (!owns(mesh, cell)) continue;
    if (index(cell) < memory.size() && memory[cell].seen()) {
      worst_seen = std::max(worst_seen, energy_of(cell));
    } else {
      unseen.push_back(cell);
    }
  }
  const double limit = power<dim>(tuning<dim>.overlooked_factor) * ranks_of(mesh).max(worst_seen);
  std::erase_if(unseen, [&](CellId cell) { return energy_of(cell) <= limit; });
  return unseen;
}

template <int dim>
std::vector<CellId> union_of(const Mesh<dim>& mesh, std::span<const CellId> active,
                             std::span<const CellId> more) {
  IdSet<CellId> both(mesh.cell_capacity(), active);
  for (const CellId cell : more) both.insert(cell);
  std::vector<CellId> cells = both.list();
  std::erase_if(cells, [&](CellId cell) { return !mesh.alive(cell); });
  return cells;
}

CURVALE_INSTANTIATE(with_poor_cells);
CURVALE_INSTANTIATE(with_unseen_cells);
CURVALE_INSTANTIATE(overlooked_cells);
CURVALE_INSTANTIATE(union_of);

}  // namespace curvale
