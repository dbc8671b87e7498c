#pragma once

#include <curvale/export.h>
#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>
#include <curvale/solver.h>

#include <memory>

namespace curvale {

/// The discontinuous Galerkin ALE solver of `curvale::flow`, for `RunOptions::solver` or as the
/// observer of a mesh, which must outlive it.
///
/// Its unknowns are the field "flow": the value, or the density, the momentum and the total energy.
/// Unless the mesh has that field already, it is made from the initial state.
///
/// @throws InputError for a state that is not physical. In an advance it throws SolutionError.
CURVALE_EXPORT std::unique_ptr<Solver> make_flow_solver(MovingMesh& mesh,
                                                        const FlowSettings& settings);

}  // namespace curvale
