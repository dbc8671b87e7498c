#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkDoubleArray.h>
#include <vtkIntArray.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkUnstructuredGridWriter.h>

#include "formats/helper/library_formats.h"
#include "formats/legacy_vtk/title.h"
#include "formats/vtu/vtk_grid.h"
#include "formats/vtu/vtk_pieces.h"

namespace curvale {
namespace {

template <class Value>
vtkSmartPointer<vtkDataArray> vtk_array(const std::vector<Value>& values, int components) {
  using Array = std::conditional_t<std::is_same_v<Value, int>, vtkIntArray, vtkDoubleArray>;
  auto array = vtkSmartPointer<Array>::New();
  array->SetNumberOfComponents(components);
  array->SetNumberOfValues(std::ssize(values));
  std::ranges::copy(values, array->Begin());
  return array;
}

void add_vtk_arrays(const std::vector<GridArray>& arrays, vtkFieldData& data) {
  for (const GridArray& array : arrays) {
    const vtkSmartPointer<vtkDataArray> made = std::visit(
        [&](const auto& values) { return vtk_array(values, array.components); }, array.values);
    made->SetName(array.name.c_str());
    data.AddArray(made);
  }
}

vtkSmartPointer<vtkUnstructuredGrid> vtk_object(const VtkGrid& grid) {
  auto made = vtkSmartPointer<vtkUnstructuredGrid>::New();
  const vtkNew<vtkPoints> points;
  points->SetData(vtk_array(grid.points, /*components=*/3));
  made->SetPoints(points);
  made->AllocateExact(std::ssize(grid.types), std::ssize(grid.connectivity));
  for (std::size_t cell = 0; cell < grid.types.size(); ++cell) {
    const std::vector<vtkIdType> nodes(
        grid.connectivity.begin() + (cell > 0 ? grid.offsets[cell - 1] : 0),
        grid.connectivity.begin() + grid.offsets[cell]);
    made->InsertNextCell(grid.types[cell], std::ssize(nodes), nodes.data());
  }
  add_vtk_arrays(grid.point_data, *made->GetPointData());
  add_vtk_arrays(grid.cell_data, *made->GetCellData());
  return made;
}

}  // namespace

std::vector<std::string> write_legacy_vtk(const std::filesystem::path& path, const MeshData& data) {
  std::vector<std::string> warnings;
  std::string title(names_title);
  for (const Group& group : data.labels.groups) {
    if (group.name.empty()) continue;
    const std::string entry = fmt::format(" {} {} {:?}", group.dim, group.tag, group.name);
    if (title.size() + entry.size() < 250) {
      title += entry;
    } else {
      warnings.push_back(fmt::format("its title has no room for the name of group {}, {}",
                                     group.tag, group.label()));
    }
  }
  // Gmsh and VMTK look for the groups under this name.
  std::string array = data.origin.note(group_array_note);
  if (array.empty() || array == "group") array = "CellEntityIds";
  const vtkSmartPointer<vtkUnstructuredGrid> grid =
      vtk_object(to_vtk_grid({data}, {.classic = true,
                                      .faces_as_cells = true,
                                      .groups_as_field_data = false,
                                      .group_array = array}));
  grid->GetCellData()->SetActiveScalars(array.c_str());
  const vtkNew<vtkUnstructuredGridWriter> writer;
  writer->SetInputData(grid);
  writer->SetFileName(path.c_str());
  writer->SetHeader(title.c_str());
  writer->SetFileVersion(vtkDataWriter::VTK_LEGACY_READER_VERSION_4_2);  // Few programs read 5.1.
  writer->SetFileTypeToBinary();  // As text, VTK keeps only 11 digits.
  if (writer->Write() == 0 || writer->GetErrorCode() != 0)
    throw OutputError(data.source + ": cannot be written: the disk may be full");
  return warnings;
}

}  // namespace curvale
