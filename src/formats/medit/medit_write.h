#pragma once

#include "mesh/mesh_data.h"

namespace curvale {

/// The bytes of a Medit mesh of degree up to 4, in double precision.
std::string format_medit_text(const MeshData& data);
std::string format_medit_binary(const MeshData& data);

}  // namespace curvale
