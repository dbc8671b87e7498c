#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkUnstructuredGrid.h>
#include <vtkUnstructuredGridWriter.h>

#include "formats/helper/library_formats.h"
#include "formats/legacy_vtk/title.h"
#include "formats/vtu/vtk_grid.h"
#include "formats/vtu/vtk_pieces.h"

namespace curvale {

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
      to_vtk_grid({data}, {.classic = true,
                           .faces_as_cells = true,
                           .groups_as_field_data = false,
                           .group_array = array});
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
