#include "smooth/patch_energy.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "algebra/kernels.h"
#include "core/parallel.h"

namespace curvale {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Cells are differentiated a block at a time, in parallel, and then summed in order, so that the
/// result does not depend on the threads.
constexpr int block_size = 512;

}  // namespace

template <int dim>
PatchEnergy<dim>::PatchEnergy(const SmoothingModel& model, const Patch<dim>& patch)
    : model_(&model),
      patch_(&patch),
      samples_(patch.cell_count(), &model.normal),
      deltas_(patch.cell_count()),
      sums_(patch.cell_count()) {}

template <int dim>
Samples PatchEnergy<dim>::sample(CellJacobian& jacobian, std::span<const double> coordinates,
                                 int cell) const {
  jacobian.load([&, nodes = patch_->nodes(cell)](int i) {
    Point<dim> point;
    for (int k = 0; k < dim; ++k) point[k] = coordinates[dim * nodes[i] + k];
    return point;
  });
  const SampleSet& set = *samples_[cell];
  return {dim, set.count, jacobian.sample(set.table), set.weights.data()};
}

template <int dim>
EnergyTerms PatchEnergy<dim>::terms(int cell) const {
  EnergyTerms result = model_->terms(*samples_[cell]);
  result.delta = deltas_[cell];
  if (result.delta > 0) {
    // Untangling needs σ to even out whatever the objective, and the square would make it stiff.
    result.linear = 1;
    result.quadratic = 0;
  }
  return result;
}

template <int dim>
double PatchEnergy<dim>::total() const {
  double sum = 0;
  for (const EnergySums& cell : sums_) sum += power<cost_power>(cell.energy);
  return std::isfinite(sum) ? sum : infinity;
}

template <int dim>
double PatchEnergy<dim>::value(std::span<const double> coordinates) {
  parallel_ranges(patch_->cell_count(), [&](int begin, int end) {
    CellJacobian jacobian(model_->jacobian);
    for (int c = begin; c < end; ++c) {
      sums_[c] = energy_kernel(sample(jacobian, coordinates, c), terms(c));
    }
  });
  return total();
}

/// Writes, for each node of each cell, its gradient and then its stiffness.
template <int dim>
void PatchEnergy<dim>::differentiate(std::span<const double> coordinates, int begin, int end,
                                     double* out, Stiffness& stiffness) {
  CellJacobian jacobian(model_->jacobian);
  AlignedVector at_points;
  AlignedVector at_nodes(padded(patch_->width));
  for (int c = begin; c < end; ++c) {
    const SampleSet& set = *samples_[c];
    at_points.resize(set.count);
    sums_[c] = gradient_kernel(sample(jacobian, coordinates, c), terms(c), at_points.data());
    const double energy = sums_[c].energy;
    const double slope = cost_power * power<cost_power - 1>(energy);
    const Matrix& gradient = jacobian.pull_back(set.transposed_table);
    multiply(at_points.data(), 1, set.count, set.slopes, at_nodes.data());
    // Moving the vertices bends nothing.
    stiffness.cells[c] = -slope * sums_[c].bending_stiffness;
    for (const double part : at_points) stiffness.cells[c] += slope * part;
    for (int i = 0; i < patch_->width; ++i, out += dim + 1) {
      for (int k = 0; k < dim; ++k) out[k] = slope * gradient(k, i);
      double squares = 0;
      for (int k = 0; k < dim; ++k) squares += power<2>(gradient(k, i));
      out[dim] = slope * (at_nodes[i] + (cost_power - 1) * squares / (dim * energy));
    }
  }
}

template <int dim>
double PatchEnergy<dim>::gradient(std::span<const double> coordinates, std::span<double> result,
                                  Stiffness& stiffness) {
  const int cells = patch_->cell_count();
  const std::ptrdiff_t stride = patch_->width * (dim + 1);
  block_.resize(std::min(cells, block_size) * stride);
  std::ranges::fill(result, 0);
  stiffness.nodes.assign(patch_->node_count(), 0);
  stiffness.cells.resize(cells);
  for (int first = 0; first < cells; first += block_size) {
    const int count = std::min(block_size, cells - first);
    parallel_ranges(count, [&](int begin, int end) {
      differentiate(coordinates, first + begin, first + end, &block_[begin * stride], stiffness);
    });
    const double* part = block_.data();
    for (int c = first; c < first + count; ++c) {
      for (const int node : patch_->nodes(c)) {
        for (int k = 0; k < dim; ++k) result[dim * node + k] += part[k];
        stiffness.nodes[node] += part[dim];
        part += dim + 1;
      }
    }
  }
  for (int node = 0; node < patch_->node_count(); ++node) {
    if (patch_->free[node] == 0) std::fill_n(&result[dim * node], dim, 0);
  }
  return total();
}

template <int dim>
double PatchEnergy<dim>::ideal_determinant(int cell) const {
  const auto corner = [&](int k) {
    return patch_->point(patch_->nodes(cell)[model_->element.lattice().corner(k)]);
  };
  double squares = 0;
  for (int b = 1; b <= dim; ++b) {
    for (int a = 0; a < b; ++a) squares += squared_norm(corner(a) - corner(b));
  }
  return power<dim>(std::sqrt(2 * squares / (dim * (dim + 1))));
}

template <int dim>
void PatchEnergy<dim>::regularise(double share) {
  for (int c = 0; c < patch_->cell_count(); ++c) deltas_[c] = share * ideal_determinant(c);
}

template <int dim>
void PatchEnergy<dim>::refine(int cell) {
  if (samples_[cell] == &model_->normal) samples_[cell] = &model_->fine;
}

template <int dim>
void PatchEnergy<dim>::watch(int cell, const Barycentric& point) {
  Watched& watched = watched_[cell];
  watched.points.push_back(point);
  watched.samples =
      std::make_unique<SampleSet>(model_->element, SampleSet::Density::fine, watched.points);
  samples_[cell] = watched.samples.get();
}

template class PatchEnergy<2>;
template class PatchEnergy<3>;

}  // namespace curvale
