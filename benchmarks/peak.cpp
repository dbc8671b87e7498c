// Highway compiles this file once for each instruction set.
#include "peak.h"

#include <benchmark/benchmark.h>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "peak.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvale::benchmarks::HWY_NAMESPACE {

namespace {

double multiply_adds() {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr int chains = 12;
  constexpr int rounds = 10'000;
  const hn::ScalableTag<double> tag;
  double start = 0.5;
  benchmark::DoNotOptimize(start);
  const auto factor = hn::Set(tag, start);
  // NOLINTNEXTLINE(*-c-arrays): std::array drops the vector's attributes
  hn::Vec<decltype(tag)> sums[chains];
  for (int i = 0; i < chains; ++i) sums[i] = hn::Set(tag, start + i);
  for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
  auto total = factor;
  for (const auto& sum : sums) total = hn::Add(total, sum);
  benchmark::DoNotOptimize(hn::GetLane(hn::SumOfLanes(tag, total)));
  return 2.0 * chains * rounds * static_cast<double>(hn::Lanes(tag));
}

}  // namespace
}  // namespace curvale::benchmarks::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvale::benchmarks {

HWY_EXPORT(multiply_adds);

double run_multiply_adds() { return HWY_DYNAMIC_DISPATCH(multiply_adds)(); }

}  // namespace curvale::benchmarks
#endif
