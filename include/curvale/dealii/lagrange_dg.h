#pragma once

#include <curvale/export.h>
#include <deal.II/fe/fe_poly.h>

namespace curvale {

/// The discontinuous Lagrange element on a simplex, for degrees 0 to 8, with its nodes in the order
/// of `node_lattice`. deal.II 9.4 has its own only up to degree 2.
template <int dim>
class CURVALE_EXPORT LagrangeDG : public dealii::FE_Poly<dim> {
 public:
  /// @throws InputError for a degree above 8.
  explicit LagrangeDG(unsigned int order);

  std::string get_name() const override;
  std::unique_ptr<dealii::FiniteElement<dim>> clone() const override;
  void convert_generalized_support_point_values_to_dof_values(
      const std::vector<dealii::Vector<double>>& at_points,
      std::vector<double>& dofs) const override;
};

}  // namespace curvale
