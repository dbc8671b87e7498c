#pragma once

#include "mesh/mesh_data.h"

namespace curvale {

/// Adds the nodes that quadratic elements of the serendipity kind lack: those in the middle of
/// quadrilaterals and hexahedra. They go where the element's own map has them, so no shape changes.
void complete_elements(MeshData& data);

}  // namespace curvale
