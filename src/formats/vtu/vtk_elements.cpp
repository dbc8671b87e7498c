#include "formats/vtu/vtk_elements.h"

#include <vtkLagrangeTetra.h>
#include <vtkLagrangeTriangle.h>
#include <vtkNew.h>
#include <vtkPoints.h>

#include <cmath>

#include "element/lattice.h"
#include "formats/gmsh/gmsh_elements.h"

namespace curvale {
namespace {

template <class Cell>
std::vector<int> order_of(const Lattice& lattice) {
  const vtkNew<Cell> cell;
  cell->GetPointIds()->SetNumberOfIds(lattice.size());
  cell->GetPoints()->SetNumberOfPoints(lattice.size());
  cell->Initialize();
  const double* coordinates = cell->GetParametricCoords();
  std::vector<int> order(lattice.size());
  for (int& place : order) {
    MultiIndex index{};
    for (int k = 1; k <= 3; ++k) {
      index[k] = static_cast<int>(std::lround(*coordinates++ * lattice.degree()));
    }
    place = lattice.find(index);
  }
  return order;
}

}  // namespace

std::vector<int> vtk_to_lattice(int dim, int degree) {
  if (dim < 2) return gmsh_to_lattice(dim, degree);  // The ends, then the inside from end to end.
  const Lattice lattice(dim, degree);
  return dim == 2 ? order_of<vtkLagrangeTriangle>(lattice) : order_of<vtkLagrangeTetra>(lattice);
}

}  // namespace curvale
