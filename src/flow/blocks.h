#pragma once

#include <oneapi/tbb/parallel_for.h>
#include <algorithm>

namespace curvale::flow {

/// Calls `body(first, count)` on all threads. The blocks do not depend on the threads, so neither
/// does any result.
template <class Body>
void for_blocks(int count, Body&& body) {
  constexpr int size = 32;
  tbb::parallel_for(0, count, size, [&](int begin) { body(begin, std::min(size, count - begin)); });
}

}  // namespace curvale::flow
