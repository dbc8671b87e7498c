#pragma once

#include <vector>

#include "mesh/mesh.h"

namespace curvale {

/// A node of a continuous field, by the vertices that it lies between and its weights on them, so
/// that every cell that has it gives it the same name.
struct NodeName {
  NodeName(std::span<const NodeId> corners, const MultiIndex& index);
  auto operator<=>(const NodeName&) const = default;

  Face face;
  MultiIndex weights{};
};

/// See `MovingMesh::shared_numbers`.
template <int dim>
std::vector<int> shared_numbers(const Mesh<dim>& mesh, int degree);

}  // namespace curvale
