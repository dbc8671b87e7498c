#pragma once

#include <map>
#include <string>
#include <string_view>

#include "motion/motion_spec.h"

namespace curvale {

/// The file's own name for some of the columns, by Curvale's.
using ColumnNames = std::map<std::string, std::string>;

/// Parses a motion table as spreadsheets save it: see docs/config.md. `name` stands for it in
/// messages.
/// @throws InputError with the line and the cause.
MotionTable parse_table(std::string_view bytes, const std::string& name,
                        const ColumnNames& columns = {});

}  // namespace curvale
