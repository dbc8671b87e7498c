#pragma once

#include <vector>

namespace curvale {

/// For each of VTK's nodes of a Lagrange simplex, its place in lattice order, as VTK itself says.
/// Its linear and quadratic cells have the same order.
std::vector<int> vtk_to_lattice(int dim, int degree);

}  // namespace curvale
