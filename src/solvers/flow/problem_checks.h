#pragma once

#include "solvers/flow/ale_operator.h"

// Each of these refuses a problem that is not the one that was meant.

namespace curvale::flow {

/// @throws InputError for a number out of range, a missing formula, or a group with two conditions.
void require_valid_settings(const FlowSettings& settings, const MovingMesh& mesh);

/// @throws InputError if parts of the mesh overlap, or if they touch without sharing their faces
/// and the settings do not name those as walls.
void require_joined_zones(const Grid& grid, const FlowSettings& settings);

/// @throws InputError if the advection's velocity crosses a wall at the operator's time.
void require_no_advection_through_walls(const AleOperator& ale);

}  // namespace curvale::flow
