#pragma once

#include "driver/simulation.h"
#include "formats/frame.h"
#include "mesh/flatten.h"

namespace curvale {

/// The state of a simulation, ready to be written.
template <int dim>
Frame frame_of(const Simulation<dim>& simulation) {
  const Mesh<dim>& mesh = simulation.mesh();
  FlatMesh flat = flatten(mesh);
  Frame frame{.mesh = std::move(flat.data),
              .distortion = simulation.inspector().distortions(mesh),
              .jacobian_ratio = simulation.inspector().jacobian_ratios(mesh)};
  if (mesh.has_kept_cells())
    frame.regular_distortion = simulation.inspector().regular_distortions(mesh);
  for (const NodeId node : flat.nodes)
    frame.velocity.push_back(resized<3>(simulation.velocity(node)));
  return frame;
}

}  // namespace curvale
