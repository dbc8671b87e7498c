#pragma once

#include <string_view>

namespace curvale {

/// A title that starts with this goes on with a dimension, a number and a quoted name for each
/// group that has a name. Field data would hold them too, but Gmsh does not read a file that has
/// any.
constexpr std::string_view names_title = "Curvale groups:";

}  // namespace curvale
