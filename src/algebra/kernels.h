#pragma once

#include <cstdint>
#include <span>

#include "algebra/matrix.h"

namespace curvale {

/// result = left · right, where `left` has `rows` rows that start `left_stride` apart, and as many
/// columns as `right` has rows. `result` must be aligned, and gets the stride of `right`.
void multiply(const double* left, int rows, int left_stride, const Matrix& right, double* result);

double inner_product(std::span<const double> a, std::span<const double> b);

/// y += factor · x
void add_scaled(std::span<double> y, double factor, std::span<const double> x);

/// Highway's number for the instruction set that these calls end up in.
std::int64_t dispatched_target();

}  // namespace curvale
