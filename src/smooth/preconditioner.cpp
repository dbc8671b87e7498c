#include "smooth/preconditioner.h"

#include <algorithm>
#include <cmath>

#include "algebra/kernels.h"

namespace curvale {

template <int dim>
Preconditioner<dim>::Preconditioner(const SmoothingModel& model, const Patch<dim>& patch)
    : model_(&model),
      patch_(&patch),
      unknowns_(patch.cell_count()),
      holders_(patch.node_count()),
      scales_(patch.node_count()) {
  const Lattice& lattice = model.element.lattice();
  places_ = lattice.points();
  std::vector<int> unknown_of(patch.node_count(), -1);
  for (int c = 0; c < patch.cell_count(); ++c) {
    const std::span<const int> nodes = patch.nodes(c);
    for (int k = 0; k <= dim; ++k) {
      const int vertex = nodes[lattice.corner(k)];
      if (patch.free[vertex] != 0 && unknown_of[vertex] < 0) unknown_of[vertex] = unknown_count_++;
      unknowns_[c][k] = unknown_of[vertex];
    }
    for (int i = 0; i < patch.width; ++i) {
      if (holders_[nodes[i]]++ == 0 && patch.free[nodes[i]] != 0) {
        followers_.push_back({nodes[i], c, i});
      }
    }
  }
}

template <int dim>
void Preconditioner<dim>::follow(const Stiffness& stiffness) {
  for (const Follower& follower : followers_) {
    const int node = follower.node;
    // Cells overlap at their shared nodes, and with the coarse level, so each takes only a share.
    const double scale = std::sqrt(0.5 / (stiffness.nodes[node] * holders_[node]));
    scales_[node] = scales_[node] == 0 ? scale : std::min(scale, 1.2 * scales_[node]);
  }
}

template <int dim>
void Preconditioner<dim>::update(const Stiffness& stiffness) {
  follow(stiffness);
  if (unknown_count_ == 0) return;
  // On the ideal simplex the gradients of two barycentric coordinates have this product, negated.
  constexpr double coupling = 2.0 / (dim + 1);
  std::vector<Coupling> couplings;
  couplings.reserve(unknowns_.size() * dim * (dim + 1) / 2);
  for (int c = 0; c < patch_->cell_count(); ++c) {
    for (int b = 1; b <= dim; ++b) {
      for (int a = 0; a < b; ++a) {
        couplings.push_back({unknowns_[c][a], unknowns_[c][b], coupling * stiffness.cells[c]});
      }
    }
  }
  coarse_.emplace(unknown_count_, couplings);
}

template <int dim>
void Preconditioner<dim>::apply(std::span<const double> gradient, std::span<double> step) const {
  std::ranges::fill(step, 0);
  if (coarse_) apply_coarse(gradient, step);
  if (model_->element.degree() > 1) apply_fine(gradient, step);
}

template <int dim>
void Preconditioner<dim>::apply_coarse(std::span<const double> gradient,
                                       std::span<double> step) const {
  // Fixed corners use a spare slot in front, which spares the loops a branch.
  std::vector<double> values(dim * (unknown_count_ + 1));
  for (const auto [node, cell, place] : followers_) {
    for (int v = 0; v <= dim; ++v) {
      double* target = &values[dim * (unknowns_[cell][v] + 1)];
      for (int k = 0; k < dim; ++k) target[k] += places_[place][v] * gradient[dim * node + k];
    }
  }
  std::fill_n(values.begin(), dim, 0);
  coarse_->solve(std::span(values).subspan(dim), dim);
  for (const auto [node, cell, place] : followers_) {
    Point<dim> sum;
    for (int v = 0; v <= dim; ++v) {
      const double* source = &values[dim * (unknowns_[cell][v] + 1)];
      for (int k = 0; k < dim; ++k) sum[k] += places_[place][v] * source[k];
    }
    std::ranges::copy(sum.x, &step[dim * node]);
  }
}

template <int dim>
void Preconditioner<dim>::apply_fine(std::span<const double> gradient,
                                     std::span<double> step) const {
  Matrix in(dim, patch_->width);
  Matrix out(dim, patch_->width);
  for (int c = 0; c < patch_->cell_count(); ++c) {
    const std::span<const int> nodes = patch_->nodes(c);
    for (int i = 0; i < patch_->width; ++i) {
      const double scale = scales_[nodes[i]];
      for (int k = 0; k < dim; ++k) in(k, i) = scale * gradient[dim * nodes[i] + k];
    }
    multiply(in.row(0), dim, in.stride(), model_->local_inverse, out.row(0));
    for (int i = 0; i < patch_->width; ++i) {
      const double scale = scales_[nodes[i]];
      for (int k = 0; k < dim; ++k) step[dim * nodes[i] + k] += scale * out(k, i);
    }
  }
}

template class Preconditioner<2>;
template class Preconditioner<3>;

}  // namespace curvale
