#pragma once

#include <vector>

#include "element/quadrature.h"
#include "field/field.h"
#include "mesh/mesh.h"

namespace curvale {

/// The Lagrange basis of any degree from 0 at some points: a row a point, a column a node.
Matrix lagrange_values(const Lattice& lattice, std::span<const Barycentric> points);

/// A row a node, a column a coordinate.
template <int dim>
Matrix coordinates_of(const Mesh<dim>& mesh, CellId cell) {
  Matrix nodes(mesh.element().size(), dim);
  for (int i = 0; i < nodes.rows(); ++i)
    std::ranges::copy(mesh.point(mesh.nodes(cell)[i]).x, nodes.row(i));
  return nodes;
}

/// A Gauss rule that integrates any field exactly over a curved cell.
template <int dim>
class Integrator {
 public:
  explicit Integrator(const Element& element);

  int size() const { return static_cast<int>(rule_.weights.size()); }

  /// `lagrange_values` at its points.
  const Matrix& basis(int degree) const { return bases_[degree]; }

  /// The share of a cell's volume that each point stands for, from the cell's `coordinates_of`.
  std::vector<double> weights(const Matrix& nodes) const;

  /// The integral of each basis function over a cell with those weights.
  std::vector<double> moments(int degree, std::span<const double> weights) const;

  std::vector<double> integral(const Mesh<dim>& mesh, const Field& field) const;

 private:
  Quadrature rule_;
  std::array<Matrix, dim> slopes_;
  std::vector<Matrix> bases_;
};

}  // namespace curvale
