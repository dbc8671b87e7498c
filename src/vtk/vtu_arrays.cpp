// The library `curvale-vtk`.
#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkBase64Utilities.h>
#include <vtkCellType.h>
#include <vtkCellTypes.h>
#include <vtkDataArray.h>
#include <vtkLZ4DataCompressor.h>
#include <vtkLZMADataCompressor.h>
#include <vtkNew.h>
#include <vtkSmartPointer.h>
#include <vtkXMLDataElement.h>
#include <vtkXMLDataParser.h>
#include <vtkZLibDataCompressor.h>

#include <cmath>
#include <numeric>
#include <sstream>

#include "core/text.h"
#include "formats/vtu/vtk_library.h"

namespace curvale {
namespace {

/// No compressor that VTK has packs the numbers of a mesh more tightly than this.
constexpr double best_compression = 1100;

/// Keeps VTK from printing its own account of a fault.
class QuietVtk {
 public:
  QuietVtk() { vtkObject::GlobalWarningDisplayOff(); }
  QuietVtk(const QuietVtk&) = delete;
  QuietVtk& operator=(const QuietVtk&) = delete;
  ~QuietVtk() { vtkObject::SetGlobalWarningDisplay(before_); }

 private:
  int before_ = vtkObject::GetGlobalWarningDisplay();
};

std::string_view attribute(vtkXMLDataElement& element, const char* name) {
  const char* value = element.GetAttribute(name);
  return value != nullptr ? value : "";
}

/// All of them if `name` is empty, and none of no parent.
std::vector<vtkXMLDataElement*> children(vtkXMLDataElement* parent, std::string_view name) {
  std::vector<vtkXMLDataElement*> found;
  for (int i = 0; parent != nullptr && i < parent->GetNumberOfNestedElements(); ++i) {
    if (name.empty() || parent->GetNestedElement(i)->GetName() == name)
      found.push_back(parent->GetNestedElement(i));
  }
  return found;
}

double number(vtkXMLDataElement& element, const char* name, double otherwise) {
  element.GetScalarAttribute(name, otherwise);
  return otherwise;
}

/// The first unsigned numbers of raw or base64 data. Empty if there are not so many.
std::vector<double> read_words(std::string_view data, bool raw, std::size_t count,
                               std::size_t width, bool big_endian) {
  std::vector<unsigned char> bytes(data.begin(),
                                   data.begin() + std::min(data.size(), 2 * count * width));
  if (!raw) {
    const std::vector<unsigned char> text = bytes;
    bytes.resize(
        vtkBase64Utilities::DecodeSafely(text.data(), text.size(), bytes.data(), bytes.size()));
  }
  if (bytes.size() < count * width) return {};
  std::vector<double> words(count);
  for (std::size_t i = 0; i < count * width; ++i) {
    words[i / width] +=
        std::ldexp(bytes[i], 8 * static_cast<int>(big_endian ? width - 1 - i % width : i % width));
  }
  return words;
}

class ArrayReader {
 public:
  ArrayReader(const std::string& contents, std::string name)
      : contents_(contents),
        stream_(contents),
        name_(std::move(name)),
        room_(static_cast<double>(contents.size())) {
    parser_->SetStream(&stream_);
  }

  std::vector<VtkPiece> read() {
    vtkXMLDataElement& root = parse();
    set_compressor(attribute(root, "compressor"));
    vtkXMLDataElement* polygons = root.FindNestedElementWithName("PolyData");
    vtkXMLDataElement& grid = polygons != nullptr ? *polygons : child(root, "UnstructuredGrid");
    std::vector<VtkPiece> pieces;
    for (vtkXMLDataElement* element : children(&grid, "Piece"))
      pieces.push_back(read_piece(*element, polygons != nullptr));
    // The faces that Curvale lists there are in the points of the only piece.
    if (!pieces.empty())
      pieces[0].field_data = read_data(grid.FindNestedElementWithName("FieldData"), -1, pieces[0]);
    return pieces;
  }

  std::vector<std::map<std::string, std::string>> read_list(const char* list, const char* entry) {
    std::vector<std::map<std::string, std::string>> entries;
    for (vtkXMLDataElement* element : children(&child(parse(), list), entry)) {
      std::map<std::string, std::string>& own = entries.emplace_back();
      for (int i = 0; i < element->GetNumberOfAttributes(); ++i)
        own[element->GetAttributeName(i)] = element->GetAttributeValue(i);
    }
    return entries;
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

  vtkXMLDataElement& parse() {
    if (parser_->Parse() == 0 || parser_->GetRootElement() == nullptr)
      fail("it is not whole, well-formed XML; it may be truncated");
    return *parser_->GetRootElement();
  }

  void set_compressor(std::string_view name) {
    if (name.empty()) return;
    room_ *= best_compression;
    if (name == "vtkZLibDataCompressor")
      return parser_->SetCompressor(vtkNew<vtkZLibDataCompressor>());
    if (name == "vtkLZ4DataCompressor")
      return parser_->SetCompressor(vtkNew<vtkLZ4DataCompressor>());
    if (name == "vtkLZMADataCompressor")
      return parser_->SetCompressor(vtkNew<vtkLZMADataCompressor>());
    fail("in <VTKFile>: the compressor is unknown");
  }

  vtkXMLDataElement& child(vtkXMLDataElement& parent, const char* name) const {
    vtkXMLDataElement* found = parent.FindNestedElementWithName(name);
    if (found == nullptr) fail(fmt::format("in <{}>: there is no <{}>", parent.GetName(), name));
    return *found;
  }

  VtkPiece read_piece(vtkXMLDataElement& element, bool polygonal) {
    VtkPiece piece;
    piece.before_vtk_9 = number(*parser_->GetRootElement(), "version", 0) < 2.05;
    if (polygonal) {
      for (const auto& [name, type] : {std::pair("Verts", VTK_POLY_VERTEX),
                                       {"Lines", VTK_POLY_LINE},
                                       {"Strips", VTK_TRIANGLE_STRIP},
                                       {"Polys", VTK_POLYGON}})
        read_cells(element, name, type, piece);
    } else {
      read_cells(element, "Cells", std::nullopt, piece);
    }
    if (piece.types.empty()) return piece;
    const double points = number(element, "NumberOfPoints", -1);
    piece.points = read_array(&child(child(element, "Points"), "DataArray"), "points", 3 * points);
    piece.point_data = read_data(element.FindNestedElementWithName("PointData"), points, piece);
    piece.cell_data = read_data(element.FindNestedElementWithName("CellData"),
                                static_cast<double>(piece.types.size()), piece);
    return piece;
  }

  void read_cells(vtkXMLDataElement& element, const char* name, std::optional<int> type,
                  VtkPiece& piece) {
    const double count = number(element, fmt::format("NumberOf{}", name).c_str(), type ? 0 : -1);
    if (count == 0) return;
    const auto read = [&](const char* array, double size) {
      return read_array(
          child(element, name).FindNestedElementWithNameAndAttribute("DataArray", "Name", array),
          array, size);
    };
    if (!type) piece.types = read("types", count);
    const std::vector<double> offsets = read("offsets", count);
    for (const double offset : offsets)
      piece.offsets.push_back(offset + static_cast<double>(piece.connectivity.size()));
    if (type) piece.types.resize(piece.offsets.size(), *type);
    const std::vector<double> points = read("connectivity", offsets.back());
    piece.connectivity.insert(piece.connectivity.end(), points.begin(), points.end());
  }

  /// With -1 for `rows`, each array says how many it has.
  std::vector<DataArray> read_data(vtkXMLDataElement* parent, double rows, VtkPiece& piece) {
    std::vector<DataArray> arrays;
    for (vtkXMLDataElement* element : children(parent, "")) {
      const std::string name(attribute(*element, "Name"));
      const double components = number(*element, "NumberOfComponents", 1);
      const double count = components * (rows < 0 ? number(*element, "NumberOfTuples", 0) : rows);
      const std::string_view type = attribute(*element, "type");
      if (type == "String" || type == "Bit" || count == 0) {
        piece.unused.push_back("the array \"" + name + '"');
        continue;
      }
      std::vector<double> values = read_array(element, ('"' + name + '"').c_str(), count);
      if (components < 1 || components != std::floor(components) || components > count)
        fail("the array \"" + name + "\" has no whole number of components");
      arrays.push_back({name, static_cast<int>(components), std::move(values),
                        /*is_label=*/!type.starts_with("Float")});
    }
    return arrays;
  }

  /// VTK allocates for the blocks that the header of a compressed array announces, unchecked.
  bool blocks_fit(vtkXMLDataElement& element, bool appended, vtkTypeInt64 offset) const {
    vtkXMLDataElement& root = *parser_->GetRootElement();
    const std::size_t tag_end = contents_.find('>', element.GetXMLByteIndex());
    const std::string_view data =
        appended ? contents_.substr(parser_->GetAppendedDataPosition() + offset)
                 : trimmed(contents_.substr(tag_end + 1));
    const bool raw = appended && attribute(child(root, "AppendedData"), "encoding") == "raw";
    const std::size_t width = attribute(root, "header_type") == "UInt64" ? 8 : 4;
    const auto header = [&](std::size_t count) {
      return read_words(data, raw, count, width, attribute(root, "byte_order") == "BigEndian");
    };
    // The number of blocks, their size, the size of the last, and then each one's size compressed.
    const std::vector<double> start = header(3);
    if (start.empty() || start[0] > static_cast<double>(data.size()) || start[1] < 1 ||
        start[1] > std::max(room_, 1e7) || start[2] > start[1])
      return false;
    const std::vector<double> whole = header(3 + static_cast<std::size_t>(start[0]));
    return !whole.empty() &&
           std::accumulate(whole.begin() + 3, whole.end(), 0.0) <= static_cast<double>(data.size());
  }

  std::vector<double> read_array(vtkXMLDataElement* element, const char* what, double claimed) {
    int type = 0;
    if (element == nullptr || element->GetWordTypeAttribute("type", type) == 0 ||
        type == VTK_STRING || type == VTK_BIT) {
      fail(fmt::format("the array of {} is missing or does not hold numbers", what));
    }
    const std::string shortfall = fmt::format(
        "the array of {} should have {} values, but the file does not hold them; it is truncated "
        "or damaged",
        what, claimed);
    if (!(claimed >= 1 && claimed <= room_) || claimed != std::floor(claimed)) fail(shortfall);
    const auto count = static_cast<std::size_t>(claimed);
    // Memory that is never written to costs nothing, so a false count is found out first.
    const auto array = vtk::TakeSmartPointer(vtkDataArray::CreateDataArray(type));
    if (array == nullptr || array->Allocate(static_cast<vtkIdType>(count)) == 0) fail(shortfall);
    array->SetNumberOfTuples(static_cast<vtkIdType>(count));
    vtkTypeInt64 offset = 0;
    const std::string_view format = attribute(*element, "format");
    const bool appended = format == "appended";
    if (appended && (element->GetScalarAttribute("offset", offset) == 0 || offset < 0 ||
                     parser_->GetAppendedDataPosition() <= 0 ||
                     offset >= std::ssize(contents_) - parser_->GetAppendedDataPosition())) {
      fail(shortfall);
    }
    if (parser_->GetCompressor() != nullptr && (appended || format == "binary") &&
        !blocks_fit(*element, appended, offset))
      fail(shortfall);
    const std::size_t found =
        appended ? parser_->ReadAppendedData(offset, array->GetVoidPointer(0), 0, count, type)
                 : parser_->ReadInlineData(element, static_cast<int>(format != "binary"),
                                           array->GetVoidPointer(0), 0, count, type);
    if (found != count) fail(shortfall);
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i)
      values[i] = array->GetComponent(static_cast<vtkIdType>(i), 0);
    return values;
  }

  QuietVtk quiet_;
  std::string_view contents_;
  std::istringstream stream_;
  std::string name_;
  double room_;  ///< The most values that the file could hold.
  vtkNew<vtkXMLDataParser> parser_;
};

class WithVtk : public VtkLibrary {
 public:
  std::vector<VtkPiece> read_arrays(const std::string& contents,
                                    const std::string& name) const override {
    return ArrayReader(contents, name).read();
  }

  std::vector<std::map<std::string, std::string>> read_list(const std::string& contents,
                                                            const std::string& name,
                                                            const char* list,
                                                            const char* entry) const override {
    return ArrayReader(contents, name).read_list(list, entry);
  }

  std::string name_of_cell_type(int type) const override {
    return vtkCellTypes::GetClassNameFromTypeId(type);
  }
};

}  // namespace
}  // namespace curvale

const curvale::VtkLibrary* curvale_vtk() {
  static const curvale::WithVtk library;
  return &library;
}
