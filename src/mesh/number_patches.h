#pragma once

#include "mesh/mesh.h"

namespace curvale {

/// Makes a group of each connected patch of the boundary that is in no group, so that a config can
/// name it. They are numbered on from the mesh's own boundary groups, the widest first. Such groups
/// are not written to files.
template <int dim>
void number_patches(Mesh<dim>& mesh);

}  // namespace curvale
