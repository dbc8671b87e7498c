#include "formats/vtu/vtu_write.h"

#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkAbstractArray.h>
#include <vtkCellData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLUnstructuredGridWriter.h>

#include "formats/vtu/vtk_grid.h"
#include "formats/vtu/vtk_pieces.h"

namespace curvale {
namespace {

std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : text) {
    const bool special = letter == '&' || letter == '<' || letter == '>' || letter == '"';
    result += special ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return result;
}

std::string encode(const Frame& frame, const GridStyle& style) {
  const vtkSmartPointer<vtkUnstructuredGrid> grid = to_vtk_grid(frame, style);
  // VTK writes a name as it stands.
  for (vtkFieldData* data : std::array<vtkFieldData*, 3>{grid->GetPointData(), grid->GetCellData(),
                                                         grid->GetFieldData()}) {
    for (int i = 0; i < data->GetNumberOfArrays(); ++i)
      data->GetAbstractArray(i)->SetName(escaped(data->GetArrayName(i)).c_str());
  }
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

}  // namespace

std::string format_vtu(const Frame& frame) { return encode(frame, {}); }

std::string format_plain_vtu(const Frame& frame) {
  const Origin& origin = frame.mesh.origin;
  const std::string array = origin.note(group_array_note);
  return encode(
      frame,
      {.classic = true,
       .faces_as_cells = !origin.note(face_cells_note).empty(),
       .group_array = std::ranges::count(VtkLabels().group_arrays, array) > 0 ? array : "group"});
}

std::string format_pvtu(std::string_view piece, const std::string& piece_name) {
  std::string text =
      "<?xml version=\"1.0\"?>\n<VTKFile type=\"PUnstructuredGrid\" "
      "version=\"2.2\">\n<PUnstructuredGrid GhostLevel=\"0\">\n";
  // It declares the arrays that the piece has.
  for (const std::string section : {"PointData", "CellData", "Points"}) {
    const std::size_t end = piece.find("</" + section + ">");
    text += "<P" + section + ">\n";
    for (std::size_t at = piece.find("<DataArray", piece.find("<" + section)); at < end;
         at = piece.find("<DataArray", at + 1))
      text += fmt::format("  <P{}/>\n",
                          piece.substr(at + 1, piece.find(" format=\"binary\"", at) - at - 1));
    text += "</P" + section + ">\n";
  }
  return text + "<Piece Source=\"" + escaped(piece_name) +
         "\"/>\n</PUnstructuredGrid>\n</VTKFile>\n";
}

}  // namespace curvale
