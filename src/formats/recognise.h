#pragma once

#include <string>

namespace curvale {

/// The name of the format that a file's first bytes show it to have; empty if they do not.
/// @throws InputError, naming the file as `name`, for a well-known format that Curvale does not
/// read.
std::string recognise_format(std::string_view head, const std::string& name);

}  // namespace curvale
