#include "formats/vtu/vtu_write.h"

#include <curvale/error.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPoints.h>
#include <vtkSmartPointer.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "formats/vtu/vtk_elements.h"

namespace curvale {
namespace {

vtkSmartPointer<vtkDoubleArray> make_array(const char* name, const std::vector<double>& values,
                                           int components = 1) {
  auto array = vtkSmartPointer<vtkDoubleArray>::New();
  array->SetName(name);
  array->SetNumberOfComponents(components);
  for (const double value : values) array->InsertNextValue(value);
  return array;
}

vtkSmartPointer<vtkDoubleArray> make_array(const char* name, const std::vector<Point<3>>& values) {
  auto array = vtkSmartPointer<vtkDoubleArray>::New();
  array->SetName(name);
  array->SetNumberOfComponents(3);
  for (const Point<3>& value : values) array->InsertNextTypedTuple(value.x.data());
  return array;
}

void add_cells(const MeshData& mesh, vtkUnstructuredGrid& grid) {
  const std::vector<int> order = vtk_to_lattice(mesh.dim, mesh.degree);
  const vtkNew<vtkIntArray> groups;
  groups->SetName("group");
  std::vector<vtkIdType> nodes(order.size());
  grid.AllocateExact(mesh.cells().size(), std::ssize(mesh.cells().nodes));
  for (int c = 0; c < mesh.cells().size(); ++c) {
    for (std::size_t i = 0; i < order.size(); ++i) nodes[i] = mesh.cells()[c][order[i]];
    grid.InsertNextCell(mesh.dim == 2 ? VTK_LAGRANGE_TRIANGLE : VTK_LAGRANGE_TETRAHEDRON,
                        std::ssize(nodes), nodes.data());
    const std::vector<int>& tags = mesh.labels.entities[mesh.cells().entities[c]].groups;
    groups->InsertNextValue(tags.empty() ? 0 : tags.front());
  }
  grid.GetCellData()->AddArray(groups);
}

}  // namespace

std::string format_vtu(const Frame& frame) {
  const vtkNew<vtkPoints> points;
  points->SetData(make_array("Points", frame.mesh.points));
  const vtkNew<vtkUnstructuredGrid> grid;
  grid->SetPoints(points);
  add_cells(frame.mesh, *grid);
  if (!frame.distortion.empty()) {
    grid->GetCellData()->SetScalars(make_array("distortion", frame.distortion));
    grid->GetCellData()->AddArray(make_array("jacobian_ratio", frame.jacobian_ratio));
    grid->GetPointData()->AddArray(make_array("mesh_velocity", frame.velocity));
  }
  for (const NodalArray& field : frame.fields)
    grid->GetPointData()->AddArray(make_array(field.name.c_str(), field.values, field.components));

  const vtkNew<vtkXMLUnstructuredGridWriter> writer;
  writer->SetInputData(grid);
  writer->SetDataModeToBinary();
  writer->SetHeaderTypeToUInt64();
  writer->SetCompressorTypeToZLib();
  // Coordinates hardly compress, so more effort would only cost time.
  writer->SetCompressionLevel(1);
  writer->WriteToOutputStringOn();
  if (writer->Write() == 0) throw OutputError("VTK could not encode a frame");
  return writer->GetOutputString();
}

}  // namespace curvale
