#pragma once

#include <curvale/export.h>
#include <curvale/flow_settings.h>
#include <curvale/moving_mesh.h>
#include <curvale/solver.h>

#include <memory>

namespace curvale {

/// Creates the discontinuous Galerkin ALE solver of the library `curvale::flow`. Use it as
/// `RunOptions::solver`, or as the observer of `mesh`, which must outlive it.
///
/// Its unknowns are the field "flow": the advected value, or the density, the momentum and the
/// total energy. That of a liquid is its kinetic energy plus ten times its pressure. Unless the
/// mesh already has that field, it is created from the initial state.
///
/// @throws InputError for invalid settings, an unphysical initial state, or parts of the mesh that
/// touch or overlap. In an advance the solver throws SolutionError, or InputError for advection
/// through a wall.
CURVALE_EXPORT std::unique_ptr<Solver> make_flow_solver(MovingMesh& mesh,
                                                        const FlowSettings& settings);

}  // namespace curvale
