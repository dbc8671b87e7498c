#pragma once

#include "api/input_extras.h"
#include "driver/simulation.h"
#include "formats/frame.h"
#include "mesh/flatten.h"

namespace curvale {

/// The state of a simulation, in its own coordinates.
template <int dim>
Frame frame_of(const Simulation<dim>& simulation) {
  const Mesh<dim>& mesh = simulation.mesh();
  FlatMesh flat = flatten(mesh);
  Frame frame{.mesh = std::move(flat.data),
              .distortion = simulation.inspector().distortions(mesh),
              .jacobian_ratio = simulation.inspector().jacobian_ratios(mesh),
              .is_for_viewing = true};
  if (mesh.has_kept_cells() || mesh.has_metric())
    frame.regular_distortion = simulation.inspector().regular_distortions(mesh);
  for (const NodeId node : flat.nodes)
    frame.velocity.push_back(resized<3>(simulation.velocity(node)));
  return frame;
}

/// The cells of regions and rigid layers, in the order of `flatten`.
template <int dim>
CarriedCells carried_cells(const Simulation<dim>& simulation) {
  const Mesh<dim>& mesh = simulation.mesh();
  NodePoints<dim> starts = mesh.points();
  IdVector<NodeId, bool> held(mesh.node_capacity());
  for (const Body<dim>& body : simulation.bodies()) {
    for (const NodeId node : body.nodes) held[node] = true;
    for (std::size_t i = 0; i < body.nodes.size(); ++i) starts[body.nodes[i]] = body.starts[i];
  }
  CarriedCells carried;
  const FlatMesh flat = flatten(mesh);
  for (const CellId cell : mesh.whole_cells()) {
    const std::span<const int> points = flat.data.cells()[static_cast<int>(carried.cells.size())];
    carried.cells.push_back(
        mesh.frozen(cell) &&
        std::ranges::all_of(points, [&](int point) -> bool { return held[flat.nodes[point]]; }));
  }
  for (const NodeId node : flat.nodes) {
    carried.starts.push_back(resized<3>(starts[node]));
    if (dim == 2) carried.starts.back()[2] = mesh.labels().plane;
  }
  return carried;
}

/// A frame or a bare mesh of a simulation, as its input was and with all that that had.
template <int dim>
Frame as_given(Frame frame, const Simulation<dim>& simulation, const InputExtras& extras) {
  extras.give_to(frame, extras.has_arrays() ? carried_cells(simulation) : CarriedCells());
  return frame;
}

}  // namespace curvale
