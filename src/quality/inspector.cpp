#include "quality/inspector.h"

#include <algorithm>

#include "core/parallel.h"
#include "element/quadrature.h"
#include "quality/kernels.h"
#include "quality/validity.h"

namespace curvale {
namespace {

DistortionSums integrate(CellJacobian& cell, int dim, const Matrix& samples,
                         const AlignedVector& weights) {
  return distortion_kernel({dim, samples.stride(), cell.sample(samples), weights.data()});
}

}  // namespace

template <int dim>
Inspector<dim>::Inspector(const Element& element) : tables_(element), form_(element) {
  // η² is rational, and peaks where a cell is pinched, so the rule is far finer than the degree.
  const Quadrature rule = gauss_rule(dim, element.degree() == 1 ? 1 : 2 * element.degree() + 1);
  samples_ = sampling_table(element, rule.points);
  weights_.assign(rule.weights.begin(), rule.weights.end());
  weights_.resize(samples_.stride());
}

template <int dim>
template <class Measure>
auto Inspector<dim>::map_cells(const Mesh<dim>& mesh, Measure&& measure) const {
  const std::vector<CellId> cells = mesh.cells();
  std::vector<std::invoke_result_t<Measure, CellJacobian&>> results(cells.size());
  parallel_ranges(mesh.cell_count(), [&](int begin, int end) {
    CellJacobian jacobian(tables_);
    auto own_measure = measure;
    for (int c = begin; c < end; ++c) {
      jacobian.load([&, nodes = mesh.nodes(cells[c])](int i) { return mesh.point(nodes[i]); });
      results[c] = own_measure(jacobian);
    }
  });
  return results;
}

template <int dim>
MeshQuality Inspector<dim>::quality(const Mesh<dim>& mesh) const {
  const auto measures = map_cells(mesh, [this, least = 1.0](CellJacobian& cell) mutable {
    least = std::min(least, jacobian_ratio(form_, cell.coefficients(), least));
    return std::pair(integrate(cell, dim, samples_, weights_), least);
  });
  const std::vector<CellId> cells = mesh.cells();
  MeshQuality result;
  result.cells = mesh.cell_count();
  for (int c = 0; c < result.cells; ++c) {
    const auto& [sums, ratio] = measures[c];
    if (c == 0 || sums.distortion > result.max_distortion) {
      result.max_distortion = sums.distortion;
      result.worst = cells[c];
    }
    result.aggregate_distortion += power<2>(sums.distortion) / result.cells;
    result.min_jacobian_ratio = std::min(result.min_jacobian_ratio, ratio);
    result.volume += sums.mean_determinant;
  }
  result.volume *= ideal_volume(dim);
  return result;
}

template <int dim>
std::vector<double> Inspector<dim>::distortions(const Mesh<dim>& mesh) const {
  return map_cells(mesh, [this](CellJacobian& cell) {
    return integrate(cell, dim, samples_, weights_).distortion;
  });
}

template <int dim>
std::vector<double> Inspector<dim>::jacobian_ratios(const Mesh<dim>& mesh) const {
  return map_cells(
      mesh, [this](CellJacobian& cell) { return jacobian_ratio(form_, cell.coefficients()); });
}

template <int dim>
std::vector<CellId> Inspector<dim>::invalid_cells(const Mesh<dim>& mesh) const {
  const auto inversions = map_cells(
      mesh, [this](CellJacobian& cell) { return find_inversion(form_, cell.coefficients()); });
  const std::vector<CellId> cells = mesh.cells();
  std::vector<CellId> invalid;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (inversions[c]) invalid.push_back(cells[c]);
  }
  return invalid;
}

template <int dim>
Point<dim> Inspector<dim>::weak_point(const Mesh<dim>& mesh, CellId cell) const {
  const auto position = [&](int i) { return mesh.point(mesh.nodes(cell)[i]); };
  CellJacobian jacobian(tables_);
  jacobian.load(position);
  const std::vector<Barycentric> place{
      find_inversion(form_, jacobian.coefficients()).value_or(Lattice(dim, 0).point(0))};
  const Matrix weights = mesh.element().basis().values(place);
  Point<dim> point;
  for (int i = 0; i < weights.columns(); ++i) point += weights(0, i) * position(i);
  return point;
}

template class Inspector<2>;
template class Inspector<3>;

}  // namespace curvale
