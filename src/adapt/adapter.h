#pragma once

#include <functional>
#include <vector>

#include "adapt/operations.h"
#include "adapt/sizing.h"
#include "geometry/geometry.h"
#include "mesh/patch.h"
#include "smooth/model.h"

namespace curvale {

/// Told of each cavity once it has been replaced: the patch that went in, and its ids in the mesh.
template <int dim>
using CavityObserver = std::function<void(const Patch<dim>&, const Replacement&)>;

/// What earlier passes found, so that a cell that could not be improved is not tried again until
/// it has changed: its cost when it was last tried, or zero.
using AdaptationMemory = IdVector<CellId, double>;

struct Adaptation {
  OperationCounts counts;
  std::vector<CellId> new_cells;  ///< Smoothing round these is what makes the operations pay.
};

/// Splits long edges, longest first; collapses short ones, shortest first; then improves cells,
/// worst first. Each is swept until it changes nothing. Fixed features and frozen cells stay as
/// they are.
///
/// The mesh must be valid, and is proved valid after every operation.
template <int dim>
Adaptation adapt(const SmoothingModel& model, Mesh<dim>& mesh, const Geometry<dim>& geometry,
                 const Operations& operations, const Sizing<dim>& sizing, AdaptationMemory& memory,
                 const CavityObserver<dim>& observer = {});

}  // namespace curvale
