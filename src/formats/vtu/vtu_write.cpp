#include "formats/vtu/vtu_write.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "formats/vtu/binary_array.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/vtu/vtk_grid.h"
#include "formats/vtu/vtk_pieces.h"
#include "formats/vtu/xml_text.h"

namespace curvale {
namespace {

/// Writes the XML of a grid. VTK's own writer would take four times as long, on one thread.
class GridWriter {
 public:
  explicit GridWriter(const VtkGrid& grid) : grid_(grid) {}

  std::string write() && {
    // Room that is never written to costs nothing, and growing would copy the text.
    text_.reserve(value_count() * sizeof(double) / 3 * 4 + 4096);
    text_ += fmt::format(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"UnstructuredGrid\" version=\"{}\" "
        "byte_order=\"{}Endian\" header_type=\"UInt64\" compressor=\"vtkZLibDataCompressor\">\n"
        "<UnstructuredGrid>\n",
        version(), std::endian::native == std::endian::little ? "Little" : "Big");
    add_field_data();
    text_ += fmt::format("<Piece NumberOfPoints=\"{}\" NumberOfCells=\"{}\">\n",
                         grid_.points.size() / 3, grid_.types.size());
    add_data("PointData", grid_.point_data, /*scalars=*/"");
    add_data("CellData", grid_.cell_data, grid_.cell_scalars);
    text_ += "<Points>\n";
    add_values("Points", grid_.points, /*components=*/3);
    text_ += "</Points>\n<Cells>\n";
    add_values("connectivity", grid_.connectivity);
    add_values("offsets", grid_.offsets);
    add_values("types", grid_.types);
    text_ += "</Cells>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n";
    return std::move(text_);
  }

 private:
  static std::size_t size_of(const GridArray& array) {
    return std::visit([](const auto& values) { return values.size(); }, array.values);
  }

  std::size_t value_count() const {
    std::size_t count = grid_.points.size() + grid_.connectivity.size() + 2 * grid_.types.size();
    for (const auto* arrays : {&grid_.point_data, &grid_.cell_data, &grid_.field_data}) {
      for (const GridArray& array : *arrays) count += size_of(array);
    }
    return count;
  }

  /// Only the node order of a Lagrange hexahedron needs the later one, which meshio refuses.
  const char* version() const {
    return std::ranges::count(grid_.types, vtk_type::lagrange_hexahedron) > 0 ? "2.2" : "1.0";
  }

  void add_field_data() {
    if (grid_.field_data.empty()) return;
    text_ += "<FieldData>\n";
    for (const GridArray& array : grid_.field_data)
      add_array(array, fmt::format(" NumberOfTuples=\"{}\"", size_of(array) / array.components));
    text_ += "</FieldData>\n";
  }

  void add_data(std::string_view section, const std::vector<GridArray>& arrays,
                const std::string& scalars) {
    text_ += fmt::format("<{}", section);
    if (!scalars.empty()) text_ += fmt::format(" Scalars=\"{}\"", escaped(scalars));
    text_ += ">\n";
    for (const GridArray& array : arrays) add_array(array);
    text_ += fmt::format("</{}>\n", section);
  }

  void add_array(const GridArray& array, const std::string& attributes = "") {
    std::visit(
        [&](const auto& values) {
          this->add_values(array.name, values, array.components, attributes);
        },
        array.values);
  }

  template <class Value>
  void add_values(std::string_view name, const std::vector<Value>& values, int components = 1,
                  std::string attributes = "") {
    const char* type = std::is_floating_point_v<Value> ? "Float"
                       : std::is_unsigned_v<Value>     ? "UInt"
                                                       : "Int";
    // meshio would make a column of an array that says it has one component.
    if (components > 1) attributes += fmt::format(" NumberOfComponents=\"{}\"", components);
    text_ += fmt::format("<DataArray type=\"{}{}\" Name=\"{}\"{} format=\"binary\">\n", type,
                         8 * sizeof(Value), escaped(name), attributes);
    append_binary_array(
        {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)}, text_);
    text_ += "\n</DataArray>\n";
  }

  const VtkGrid& grid_;
  std::string text_;
};

std::string encode(const Frame& frame, const GridStyle& style) {
  const VtkGrid grid = to_vtk_grid(frame, style);
  return GridWriter(grid).write();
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

}  // namespace curvale
