#pragma once

#include <span>
#include <vector>

#include "mesh/topology/mesh.h"
#include "method/adapt/memory.h"
#include "method/smooth/model.h"

namespace curvale {

/// Returns the `active` cells and those around the poor cells that no pass has seen yet, worst
/// first, until about `allowance` cells have been added. A large mesh is thus improved piece by
/// piece, at a cost that does not grow with its size.
template <int dim>
std::vector<CellId> with_poor_cells(const SmoothingModel& model, const Mesh<dim>& mesh,
                                    std::span<const CellId> active, int allowance,
                                    AdaptationMemory& memory);

/// Returns the `active` cells and those around every cell that no pass has seen yet.
template <int dim>
std::vector<CellId> with_unseen_cells(const Mesh<dim>& mesh, std::span<const CellId> active,
                                      const AdaptationMemory& memory);

/// Returns those of this rank's `active` cells that no pass has seen, and that are clearly worse
/// than all which one has. It is collective.
template <int dim>
std::vector<CellId> overlooked_cells(const Mesh<dim>& mesh, std::span<const CellId> active,
                                     const AdaptationMemory& memory);

/// Returns the cells of either list that are alive, in ascending order.
template <int dim>
std::vector<CellId> union_of(const Mesh<dim>& mesh, std::span<const CellId> active,
                             std::span<const CellId> more);

}  // namespace curvale
