#include "core/parallel.h"

#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/info.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>

namespace curvale {

void parallel_ranges(int count, const std::function<void(int, int)>& body) {
  constexpr int grain = 64;
  if (count <= 2 * grain || tbb::this_task_arena::max_concurrency() == 1) {
    body(0, count);
    return;
  }
  tbb::parallel_for(
      tbb::blocked_range<int>(0, count, grain),
      [&](const tbb::blocked_range<int>& range) { body(range.begin(), range.end()); });
}

void with_threads(int threads, const std::function<void()>& work) {
  const int cores = tbb::info::default_concurrency();
  tbb::task_arena(threads > 0 ? std::min(threads, cores) : cores).execute(work);
}

}  // namespace curvale
