// Highway compiles this file once for each instruction set.
#include "algebra/kernels.h"

#include <cstddef>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "algebra/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace curvale::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, max_lanes>;
using Vector = hn::Vec<Tag>;
constexpr std::ptrdiff_t lanes = hn::MaxLanes(Tag());

struct Product {
  const double* left;
  std::ptrdiff_t left_stride;
  const double* right;
  std::ptrdiff_t stride;
  int depth;
  double* result;
};

/// One tile of the result, held in registers for the whole sum.
template <int rows, int vectors>
HWY_INLINE void multiply_tile(const Product& p, std::ptrdiff_t row, std::ptrdiff_t column) {
  const Tag tag;
  Vector sum[rows][vectors];  // NOLINT(*-c-arrays): std::array drops the vector's attributes
#pragma GCC unroll 4
  for (int i = 0; i < rows; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < vectors; ++j) sum[i][j] = hn::Zero(tag);
  }
  const double* left = p.left + row * p.left_stride;
  const double* right = p.right + column;
  for (int k = 0; k < p.depth; ++k, right += p.stride) {
#pragma GCC unroll 4
    for (int j = 0; j < vectors; ++j) {
      const Vector entry = hn::Load(tag, right + j * lanes);
#pragma GCC unroll 4
      for (int i = 0; i < rows; ++i) {
        sum[i][j] = hn::MulAdd(hn::Set(tag, left[i * p.left_stride + k]), entry, sum[i][j]);
      }
    }
  }
#pragma GCC unroll 4
  for (int i = 0; i < rows; ++i) {
#pragma GCC unroll 4
    for (int j = 0; j < vectors; ++j) {
      hn::Store(sum[i][j], tag, p.result + (row + i) * p.stride + column + j * lanes);
    }
  }
}

template <int rows>
HWY_INLINE void multiply_rows(const Product& p, std::ptrdiff_t row) {
  std::ptrdiff_t column = 0;
  std::ptrdiff_t vectors = p.stride / lanes;
  // Five or six vectors go as two middling tiles: a narrow one cannot hide the FMA latency.
  for (; vectors == 4 || vectors > 6; vectors -= 4, column += 4 * lanes) {
    multiply_tile<rows, 4>(p, row, column);
  }
  for (; vectors >= 3; vectors -= 3, column += 3 * lanes) multiply_tile<rows, 3>(p, row, column);
  if (vectors == 2) multiply_tile<rows, 2>(p, row, column);
  if (vectors == 1) multiply_tile<rows, 1>(p, row, column);
}

void multiply_kernel(const double* left, int rows, int left_stride, const Matrix& right,
                     double* result) {
  Product product{left, left_stride, right.row(0), right.stride(), right.rows(), nullptr};
  product.result = result;
  int row = 0;
  for (; rows - row >= 3 && rows - row != 4; row += 3) multiply_rows<3>(product, row);
  for (; rows - row >= 2; row += 2) multiply_rows<2>(product, row);
  if (row < rows) multiply_rows<1>(product, row);
}

double inner_product_kernel(std::span<const double> a, std::span<const double> b) {
  const Tag tag;
  Vector even = hn::Zero(tag);
  Vector odd = hn::Zero(tag);
  std::ptrdiff_t i = 0;
  for (; i + 2 * lanes <= std::ssize(a); i += 2 * lanes) {
    even = hn::MulAdd(hn::LoadU(tag, &a[i]), hn::LoadU(tag, &b[i]), even);
    odd = hn::MulAdd(hn::LoadU(tag, &a[i + lanes]), hn::LoadU(tag, &b[i + lanes]), odd);
  }
  double sum = hn::GetLane(hn::SumOfLanes(tag, hn::Add(even, odd)));
  for (; i < std::ssize(a); ++i) sum += a[i] * b[i];
  return sum;
}

void add_scaled_kernel(std::span<double> y, double factor, std::span<const double> x) {
  const Tag tag;
  const Vector scale = hn::Set(tag, factor);
  std::ptrdiff_t i = 0;
  for (; i + lanes <= std::ssize(y); i += lanes) {
    hn::StoreU(hn::MulAdd(scale, hn::LoadU(tag, &x[i]), hn::LoadU(tag, &y[i])), tag, &y[i]);
  }
  for (; i < std::ssize(y); ++i) y[i] += factor * x[i];
}

std::int64_t own_target() { return HWY_TARGET; }

}  // namespace
}  // namespace curvale::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvale {

HWY_EXPORT(multiply_kernel);
HWY_EXPORT(inner_product_kernel);
HWY_EXPORT(add_scaled_kernel);
HWY_EXPORT(own_target);

void multiply(const double* left, int rows, int left_stride, const Matrix& right, double* result) {
  HWY_DYNAMIC_DISPATCH(multiply_kernel)(left, rows, left_stride, right, result);
}

double inner_product(std::span<const double> a, std::span<const double> b) {
  return HWY_DYNAMIC_DISPATCH(inner_product_kernel)(a, b);
}

void add_scaled(std::span<double> y, double factor, std::span<const double> x) {
  HWY_DYNAMIC_DISPATCH(add_scaled_kernel)(y, factor, x);
}

std::int64_t dispatched_target() { return HWY_DYNAMIC_DISPATCH(own_target)(); }

}  // namespace curvale
#endif
