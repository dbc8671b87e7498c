#pragma once

#include <vector>

#include "mesh/mesh.h"
#include "motion/motion_spec.h"

namespace curvale {

/// What a `[[boundary]]` or a `[[region]]` selects of a mesh.
struct Selection {
  std::vector<Face> facets;
  std::vector<CellId> cells = {};     ///< Of the region, or of the rigid layer.
  std::vector<NodeId> vertices = {};  ///< Within the rigid layer, in a cell of it or not.
};

/// The facets of a boundary, without its rigid layer; nothing for a region.
/// @throws InputError for an unknown or empty group.
template <int dim>
std::vector<Face> select_facets(const Mesh<dim>& mesh, const MotionSpec& spec);

/// @throws InputError for an unknown or empty group.
template <int dim>
Selection select_body(const Mesh<dim>& mesh, const MotionSpec& spec);

/// The tags of some boundary groups of a mesh of that dimension.
/// @throws InputError for an unknown group.
std::vector<int> select_boundary_tags(const Labels& labels, int dim,
                                      const Located<std::vector<GroupName>>& names);

}  // namespace curvale
