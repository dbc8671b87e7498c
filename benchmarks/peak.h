#pragma once

namespace curvale::benchmarks {

/// Runs independent fused multiply-adds in registers, on the kernels' instruction set, and gives
/// the number of floating-point operations.
double run_multiply_adds();

}  // namespace curvale::benchmarks
