#pragma once

#include <string>

#include "formats/frame.h"

namespace curvale {

/// The bytes of a compressed VTU file of Lagrange cells.
std::string format_vtu(const Frame& frame);

}  // namespace curvale
