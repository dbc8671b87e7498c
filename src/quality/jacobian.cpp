#include "quality/jacobian.h"

#include "algebra/kernels.h"
#include "element/bernstein.h"

namespace curvale {

JacobianTables::JacobianTables(const Element& element)
    : dim(element.dim()),
      coefficients(element.basis().derivative_lattice().size()),
      backward(dim * padded(coefficients), element.size()) {
  // Each axis gets a padded block, so that a product with dim rows reads as one with dim² rows.
  for (int axis = 0; axis < dim; ++axis) {
    const Matrix& block = element.basis().derivative_coefficients(axis);
    for (int m = 0; m < coefficients; ++m) {
      for (int i = 0; i < element.size(); ++i) {
        backward(axis * padded(coefficients) + m, i) = block(m, i);
      }
    }
  }
  forward = transposed(backward);
}

Matrix sampling_table(const Element& element, std::span<const Barycentric> points) {
  return transposed(bernstein_values(element.basis().derivative_lattice(), points));
}

void CellJacobian::transform() {
  multiply(nodes_.row(0), nodes_.rows(), nodes_.stride(), tables_->forward, coefficients_.row(0));
}

double* CellJacobian::sample(const Matrix& table) {
  const std::size_t needed = static_cast<std::size_t>(coefficients_.rows()) * table.stride();
  if (samples_.size() < needed) samples_.resize(needed);
  multiply(coefficients_.row(0), coefficients_.rows(), coefficients_.stride(), table,
           samples_.data());
  return samples_.data();
}

const Matrix& CellJacobian::pull_back(const Matrix& transposed_table) {
  multiply(samples_.data(), coefficients_.rows(), padded(transposed_table.rows()), transposed_table,
           coefficients_.row(0));
  multiply(coefficients_.row(0), nodes_.rows(), tables_->forward.stride(), tables_->backward,
           nodes_.row(0));
  return nodes_;
}

}  // namespace curvale
