#pragma once

#include <memory>
#include <span>
#include <vector>

namespace curvale {

/// A spring between two unknowns. A negative index is an end that is held at zero.
struct Coupling {
  int a;
  int b;
  double weight;
};

/// Solves with the matrix of a weighted graph Laplacian, for several right-hand sides at once.
class Laplacian {
 public:
  /// The couplings must give a positive semi-definite matrix. A part of the graph that nothing
  /// holds is tied weakly to zero.
  Laplacian(int size, std::span<const Coupling> couplings);
  Laplacian(const Laplacian&) = delete;
  Laplacian& operator=(const Laplacian&) = delete;
  ~Laplacian();

  /// Replaces the right-hand sides, `components` numbers for each unknown, by the solutions.
  void solve(std::span<double> values, int components) const;

 private:
  struct Factors;
  std::unique_ptr<Factors> factors_;
};

}  // namespace curvale
