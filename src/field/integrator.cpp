#include "field/integrator.h"

#include "algebra/kernels.h"
#include "element/bernstein.h"

namespace curvale {

Matrix lagrange_values(const Lattice& lattice, std::span<const Barycentric> points) {
  return bernstein_values(lattice, points) * inverse(bernstein_values(lattice, lattice.points()));
}

// A field times σ has the degree p + dim (p - 1). A projection wants a few points more than nodes.
template <int dim>
Integrator<dim>::Integrator(const Element& element)
    : rule_(
          gauss_rule(dim, std::max({4, element.degree() + 2,
                                    (element.degree() + dim * (element.degree() - 1)) / 2 + 1}))) {
  for (int axis = 0; axis < dim; ++axis)
    slopes_[axis] = element.basis().derivatives(axis, rule_.points);
  for (int degree = 0; degree <= element.degree(); ++degree)
    bases_.push_back(lagrange_values(Lattice(dim, degree), rule_.points));
}

template <int dim>
std::vector<double> Integrator<dim>::weights(const Matrix& nodes) const {
  Matrix offsets = nodes;
  for (int i = 0; i < nodes.rows(); ++i) {
    for (int k = 0; k < dim; ++k) offsets(i, k) -= nodes(0, k);
  }
  std::array<Matrix, dim> tangents;
  for (int axis = 0; axis < dim; ++axis) tangents[axis] = slopes_[axis] * offsets;
  std::vector<double> result = rule_.weights;
  const double volume = ideal_volume(dim);
  for (int q = 0; q < size(); ++q) {
    Simplex<dim> frame{};
    for (int axis = 0; axis < dim; ++axis)
      std::copy_n(tangents[axis].row(q), dim, frame[axis + 1].x.begin());
    result[q] *= volume * determinant(frame);
  }
  return result;
}

template <int dim>
std::vector<double> Integrator<dim>::moments(int degree, std::span<const double> weights) const {
  const Matrix& values = basis(degree);
  std::vector<double> result(values.columns());
  for (int q = 0; q < size(); ++q) add_scaled(result, weights[q], {values.row(q), result.size()});
  return result;
}

template <int dim>
std::vector<double> Integrator<dim>::integral(const Mesh<dim>& mesh, const Field& field) const {
  const int components = field.spec.components;
  std::vector<long double> sums(components);
  for (const CellId cell : mesh.cells()) {
    const std::vector<double> shares =
        moments(field.spec.degree, weights(coordinates_of(mesh, cell)));
    const std::span<const double> values = field.on(cell);
    for (int i = 0; i < field.width; ++i)
      sums[i % components] += shares[i / components] * values[i];
  }
  return {sums.begin(), sums.end()};
}

template class Integrator<2>;
template class Integrator<3>;

}  // namespace curvale
