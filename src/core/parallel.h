#pragma once

#include <functional>

namespace curvale {

/// Calls `body(begin, end)` on ranges that cover [0, count), perhaps on several threads.
/// The ranges vary from run to run, so `body` must write to its own items only.
void parallel_ranges(int count, const std::function<void(int, int)>& body);

/// Runs `work` with at most `threads` threads for its parallel loops; 0 means one a core.
void with_threads(int threads, const std::function<void()>& work);

}  // namespace curvale
