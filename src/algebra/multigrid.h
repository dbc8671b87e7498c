#pragma once

#include <memory>

namespace curvale {

/// A square matrix in compressed rows.
struct SparseRows {
  int size;
  const int* starts;
  const int* columns;
  const double* values;
};

/// Smoothed-aggregation multigrid, by Trilinos ML, for a symmetric positive definite matrix.
/// `start_mpi` must have succeeded.
class Multigrid {
 public:
  /// Copies the matrix.
  explicit Multigrid(const SparseRows& matrix);
  Multigrid(const Multigrid&) = delete;
  Multigrid& operator=(const Multigrid&) = delete;
  ~Multigrid();

  /// One symmetric V-cycle from zero, for `count` vectors that follow each other.
  void cycle(const double* sides, double* solutions, int count) const;

 private:
  struct Levels;
  std::unique_ptr<Levels> levels_;
};

}  // namespace curvale
