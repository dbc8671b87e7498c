#pragma once

#include <string>
#include <string_view>

#include "motion/motion_spec.h"

namespace curvale {

/// Parses a motion table as spreadsheets save it: see docs/config.md. `name` stands for it in
/// messages.
/// @throws InputError with the line and the cause.
MotionTable parse_table(std::string_view bytes, const std::string& name);

}  // namespace curvale
