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

#include <algorithm>

#include "element/shape_lattice.h"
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

/// The cells that VTK gets for one of a shape: one, or the two halves of a pyramid.
std::vector<VtkKind> parts_to_write(CellShape shape, int degree) {
  if (const std::optional<VtkKind> kind = vtk_kind_to_write(shape, degree)) return {*kind};
  std::vector<VtkKind> halves;
  for (const std::array<int, 4>& corners : pyramid_halves) {
    const std::vector<int> places =
        lattice_of(shape, degree).nodes_on(CellShape::tetrahedron, corners);
    halves.push_back(vtk_kind_to_write(CellShape::tetrahedron, degree).value_or(VtkKind()));
    for (int& place : halves.back().order) place = places[place];
  }
  return halves;
}

/// Returns which cell of the mesh each of the grid's is, or is half of.
std::vector<int> add_cells(const MeshData& mesh, vtkUnstructuredGrid& grid) {
  const ElementList& cells = mesh.cells();
  std::array<std::vector<VtkKind>, shape_count> parts;
  const vtkNew<vtkIntArray> groups;
  groups->SetName("group");
  const vtkNew<vtkIntArray> halves;
  halves->SetName("pyramid_half");
  std::vector<int> origins;
  std::vector<vtkIdType> nodes;
  grid.AllocateExact(cells.size(), std::ssize(cells.nodes));
  for (int c = 0; c < cells.size(); ++c) {
    std::vector<VtkKind>& own = parts[static_cast<int>(cells.shapes[c])];
    if (own.empty()) own = parts_to_write(cells.shapes[c], mesh.degree);
    const std::vector<int>& tags = mesh.labels.entities[cells.entities[c]].groups;
    for (int part = 0; part < std::ssize(own); ++part) {
      nodes.clear();
      for (const int place : own[part].order) nodes.push_back(cells[c][place]);
      grid.InsertNextCell(own[part].type, std::ssize(nodes), nodes.data());
      groups->InsertNextValue(tags.empty() ? 0 : tags.front());
      halves->InsertNextValue(own.size() == 1 ? 0 : part + 1);
      origins.push_back(c);
    }
  }
  grid.GetCellData()->AddArray(groups);
  if (std::ssize(origins) > cells.size()) grid.GetCellData()->AddArray(halves);
  return origins;
}

}  // namespace

std::string format_vtu(const Frame& frame) {
  const vtkNew<vtkPoints> points;
  points->SetData(make_array("Points", frame.mesh.points));
  const vtkNew<vtkUnstructuredGrid> grid;
  grid->SetPoints(points);
  const std::vector<int> origins = add_cells(frame.mesh, *grid);
  const auto cell_array = [&](const char* name, const std::vector<double>& values) {
    std::vector<double> written(origins.size());
    std::ranges::transform(origins, written.begin(), [&](int cell) { return values[cell]; });
    return make_array(name, written);
  };
  if (!frame.regular_distortion.empty())
    grid->GetCellData()->AddArray(cell_array("regular_distortion", frame.regular_distortion));
  if (!frame.distortion.empty()) {
    grid->GetCellData()->SetScalars(cell_array("distortion", frame.distortion));
    grid->GetCellData()->AddArray(cell_array("jacobian_ratio", frame.jacobian_ratio));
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
