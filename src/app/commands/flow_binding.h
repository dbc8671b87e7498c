#pragma once

#include <curvale/moving_mesh.h>

#include "io/config/flow_spec.h"
#include "mesh/topology/mesh.h"
#include "model/motion/body.h"

namespace curvale {

/// Compiles the formulas of `[flow]`, and resolves its groups on a mesh.
/// @throws InputError for a bad expression, a vector of the wrong length, a degree above the
/// mesh's, or an unknown group.
template <int dim>
FlowSettings bind_flow(const FlowSpec& spec, const Mesh<dim>& mesh);

/// Inner faces that move within one region may be a plate, or may only carry the mesh.
/// @throws InputError unless `[flow]` says which they are.
void require_known_inner_faces(const MovingMesh& mesh, const Labels& labels, const FlowSpec& spec,
                               std::span<const MotionSpec> motions);

/// Estimates the largest speed of any wall with a prescribed motion, from samples.
template <int dim>
double largest_wall_speed(const std::vector<Body<dim>>& bodies, double end_time);

}  // namespace curvale
