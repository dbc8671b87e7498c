#include <vtkCell.h>
#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridReader.h>

#include "io/vtu_write.h"
#include "mesh/flatten.h"
#include "support/checks.h"
#include "support/shapes.h"

namespace curvale::test {
namespace {

vtkSmartPointer<vtkUnstructuredGrid> through_vtk(const MeshData& data) {
  const std::size_t cells = data.cells().size();
  const vtkNew<vtkXMLUnstructuredGridReader> reader;
  reader->ReadFromInputStringOn();
  reader->SetInputString(
      format_vtu({data, std::vector(cells, 1.25), std::vector(cells, 0.5), data.points}));
  reader->Update();
  return reader->GetOutput();
}

template <class>
class Vtu : public testing::Test {};
TYPED_TEST_SUITE(Vtu, Dimensions, );

TYPED_TEST(Vtu, VtkEvaluatesTheWrittenCellToTheSameMapAtEveryDegree) {
  constexpr int dim = TypeParam::value;
  for (int degree = 1; degree <= max_degree; ++degree) {
    // Of full degree and without symmetry, so that any two nodes out of place would show.
    const auto map = [=](const Point<dim>& p) {
      Point<dim> image;
      for (int k = 0; k < dim; ++k)
        image[k] = p[k] + 0.1 * std::pow(0.3 + p[k] - 0.6 * p[(k + 1) % dim], degree);
      return image;
    };
    const auto grid = through_vtk(flatten(single_cell<dim>(degree, map)).data);
    vtkCell* cell = grid->GetCell(0);
    ASSERT_EQ(cell->GetCellType(), dim == 2 ? VTK_LAGRANGE_TRIANGLE : VTK_LAGRANGE_TETRAHEDRON);
    std::vector<double> weights(cell->GetNumberOfPoints());
    for (const Point<3>& place : {Point<3>{{0.11, 0.23, 0.37}}, Point<3>{{0.57, 0.31, 0.05}}}) {
      const Point<3> parameters = resized<3>(resized<dim>(place));
      Point<3> found;
      int part = 0;
      cell->EvaluateLocation(part, parameters.x.data(), found.x.data(), weights.data());
      EXPECT_LT(norm(found - resized<3>(map(resized<dim>(place)))), 1e-12) << degree;
    }
  }
}

TYPED_TEST(Vtu, HasSharedDoublePointsAndTheArrays) {
  constexpr int dim = TypeParam::value;
  const auto grid = through_vtk(flatten(curved_box<dim>(3, 2)).data);
  EXPECT_EQ(grid->GetNumberOfPoints(), power<dim>(7));
  EXPECT_EQ(grid->GetPoints()->GetDataType(), VTK_DOUBLE);
  EXPECT_EQ(grid->GetCellData()->GetArray("distortion")->GetTuple1(3), 1.25);
  EXPECT_EQ(grid->GetCellData()->GetArray("jacobian_ratio")->GetTuple1(3), 0.5);
  EXPECT_EQ(grid->GetCellData()->GetArray("group")->GetTuple1(3), fluid);
  EXPECT_EQ(grid->GetPointData()->GetArray("mesh_velocity")->GetComponent(9, 1),
            grid->GetPoint(9)[1]);
}

}  // namespace
}  // namespace curvale::test
