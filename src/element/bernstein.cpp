#include "element/bernstein.h"

#include <cmath>

namespace curvale {

double multinomial(const MultiIndex& index) {
  double result = 1;
  int total = 0;
  for (const int weight : index) {
    for (int k = 1; k <= weight; ++k) result = result * ++total / k;
  }
  return result;
}

Matrix bernstein_values(const Lattice& lattice, std::span<const Barycentric> points) {
  std::vector<double> factors;
  for (const MultiIndex& index : lattice) factors.push_back(multinomial(index));
  Matrix values(static_cast<int>(points.size()), lattice.size());
  for (int q = 0; q < values.rows(); ++q) {
    const Powers powers(points[q], lattice.degree());
    for (int i = 0; i < lattice.size(); ++i) values(q, i) = factors[i] * powers(lattice[i]);
  }
  return values;
}

Bisector::Bisector(const Lattice& lattice) {
  for (int b = 1; b <= lattice.dim(); ++b) {
    for (int a = 0; a < b; ++a) {
      for (MultiIndex index : lattice) {
        if (index[b] != 0) continue;
        std::vector<int>& row = rows_[a][b].emplace_back();
        for (; index[a] >= 0; --index[a], ++index[b]) row.push_back(lattice.find(index));
      }
    }
  }
}

void Bisector::bisect(int a, int b, std::span<double> whole, std::span<double> other) const {
  std::array<double, 3 * max_degree + 1> work{};
  for (const std::vector<int>& row : rows_[a][b]) {
    const int last = static_cast<int>(row.size()) - 1;
    for (int i = 0; i <= last; ++i) work[i] = whole[row[i]];
    for (int level = 0; level <= last; ++level) {
      whole[row[level]] = work[0];
      other[row[last - level]] = work[last - level];
      for (int i = 0; i < last - level; ++i) work[i] = 0.5 * (work[i] + work[i + 1]);
    }
  }
}

}  // namespace curvale
