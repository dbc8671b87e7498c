#include <curvale/events.h>
#include <gtest/gtest.h>

#include <cmath>

namespace curvale::test {
namespace {

std::vector<TimeInterval> pieces_of(double (*function)(double)) {
  return smooth_pieces({.values = [=](double t) { return std::vector{function(t)}; }, .scales = {}},
                       {0, 1}, /*tolerance=*/1e-4);
}

TEST(SmoothPieces, LeaveACubicWhole) {
  EXPECT_EQ(pieces_of([](double t) { return 1 + t * t * (1 - 3 * t); }).size(), 1);
  EXPECT_EQ(pieces_of([](double /*t*/) { return 0.0; }).size(), 1);
}

TEST(SmoothPieces, EndAtTheJumpsOfAPulseOfAThousandth) {
  const auto pieces = pieces_of([](double t) { return t > 0.7 && t < 0.701 ? 1.0 : 0.0; });
  ASSERT_EQ(pieces.size(), 3);
  EXPECT_NEAR(pieces[1].start, 0.7, 2e-12);
  EXPECT_NEAR(pieces[1].end, 0.701, 2e-12);
  EXPECT_EQ(pieces[2].end, 1);
}

// A cubic misses a sine by at most (ωh)⁴/1536, so a piece of 1e-4 of its range has ωh = 0.74.
TEST(SmoothPieces, ResolveAnOscillationWithoutGaps) {
  const auto pieces = pieces_of([](double t) { return std::sin(100 * t); });
  EXPECT_GT(pieces.size(), 100);
  EXPECT_LT(pieces.size(), 250);
  for (std::size_t i = 1; i < pieces.size(); ++i) EXPECT_EQ(pieces[i].start, pieces[i - 1].end);
}

}  // namespace
}  // namespace curvale::test
