#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace curvale {

/// The instruction sets that the kernels can use on this processor, best first.
/// The last is "portable", which is plain C++.
std::vector<std::string> instruction_sets();

/// The one in use: the best, unless another was asked for.
std::string instruction_set();

/// Makes every kernel in the process use the named set. No kernel may be running.
/// @throws InputError if it is not one of `instruction_sets()`.
void use_instruction_set(std::string_view name);

}  // namespace curvale
