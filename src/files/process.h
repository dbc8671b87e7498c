#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace curvale {

/// Runs a program without a shell and waits for it. A bare name is looked up on the PATH.
/// Its output and its errors go to `log`. Gives its exit status, or nothing if it cannot start.
std::optional<int> run_program(const std::string& program,
                               const std::vector<std::string>& arguments,
                               const std::filesystem::path& log);

}  // namespace curvale
