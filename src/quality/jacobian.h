#pragma once

#include <span>

#include "algebra/matrix.h"
#include "element/element.h"

namespace curvale {

/// The linear map from a cell's nodes to the Bernstein coefficients of its Jacobian F, and back.
struct JacobianTables {
  explicit JacobianTables(const Element& element);

  int dim;
  int coefficients;  ///< Of one entry of F.
  Matrix forward;
  Matrix backward;
};

/// The Bernstein polynomials of F at some points, as `CellJacobian::sample` takes them.
Matrix sampling_table(const Element& element, std::span<const Barycentric> points);

/// The Jacobian F of the map from the ideal simplex to one cell at a time. Each thread has its own.
///
/// All its arrays have a row for each entry of F: row dim·i + k is ∂x_i/∂ξ_k.
class CellJacobian {
 public:
  explicit CellJacobian(const JacobianTables& tables)
      : tables_(&tables),
        nodes_(tables.dim, tables.forward.rows()),
        coefficients_(tables.dim * tables.dim, tables.coefficients) {}

  /// Takes the cell whose node `i` is at `position(i)`.
  template <class Position>
  void load(Position&& position) {
    // Differences keep the digits of a small cell that is far from the origin.
    const auto origin = position(0);
    for (int i = 0; i < nodes_.columns(); ++i) {
      const auto offset = position(i) - origin;
      for (int k = 0; k < std::ssize(offset.x); ++k) nodes_(k, i) = offset[k];
    }
    transform();
  }

  /// F in Bernstein form.
  const Matrix& coefficients() const { return coefficients_; }

  /// F at the points of a `sampling_table`, with that table's stride. Good until the next call.
  double* sample(const Matrix& table);

  /// The chain rule: turns a derivative with respect to the last samples, written over them, into
  /// one with respect to the nodes, a row a coordinate. Overwrites the coefficients.
  const Matrix& pull_back(const Matrix& transposed_table);

 private:
  void transform();

  const JacobianTables* tables_;
  Matrix nodes_;
  Matrix coefficients_;
  AlignedVector samples_;
};

}  // namespace curvale
