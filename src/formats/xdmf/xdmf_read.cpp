#include <fmt/format.h>
#include <vtkCellType.h>

#include <algorithm>
#include <cmath>

#include "core/numbers.h"
#include "core/text.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/vtu/vtk_pieces.h"
#include "formats/xdmf/xdmf_items.h"
#include "formats/xdmf/xdmf_topologies.h"

namespace curvale {
namespace {

/// Both versions of XDMF's spelling, in lower case.
std::string type_of(pugi::xml_node node, const char* otherwise) {
  const std::string long_name = std::string(node.name()) + "Type";
  return lower_case(
      node.attribute(long_name.c_str()).as_string(node.attribute("Type").as_string(otherwise)));
}

bool are_whole_numbers(const DataArray& array) {
  return array.components == 1 &&
         std::ranges::all_of(array.values, [](double value) { return value == std::floor(value); });
}

/// Each grid is a piece. Those on the same points share them, and one with the same cells too only
/// adds its arrays.
class XdmfReader {
 public:
  explicit XdmfReader(const std::filesystem::path& path) : guard_(path) {
    labels_.group_arrays.insert(labels_.group_arrays.end(),
                                {"name_to_read", "medit:ref", "material", "subdomains", "cell_tags",
                                 "Cell tags", "cell_markers", "markers"});
  }

  MeshData read() && {
    read_document(guard_.name());
    if (!faces_file_.empty()) {
      const std::filesystem::path faces =
          std::filesystem::path(guard_.name()).parent_path() / faces_file_;
      if (std::error_code missing; std::filesystem::is_regular_file(faces, missing)) {
        guard_.allow_for(faces);
        read_document(faces);
      } else {
        unused_.push_back("the groups of faces, since " + faces.string() + " is not there");
      }
    }
    MeshData data = join_vtk_pieces(pieces_, guard_.name(), labels_);
    for (const std::string& what : unused_) leave_out(data, what);
    data.origin.files = std::move(files_);
    data.origin.notes.erase(face_cells_note);
    return data;
  }

 private:
  void read_document(const std::filesystem::path& path) {
    XdmfItems items(path, guard_);
    items_ = &items;
    std::vector<pugi::xml_node> grids = items.children(items.domain(), "Grid");
    for (std::size_t next = 0; next < grids.size(); ++next) {
      const pugi::xml_node grid = grids[next];
      guard_.enter(fmt::format("the grid \"{}\"", grid.attribute("Name").value()));
      guard_.plausible(static_cast<double>(grids.size()));
      std::vector<pugi::xml_node> inner = items.children(grid, "Grid");
      if (inner.size() > 1 && lower_case(grid.attribute("CollectionType").value()) == "temporal") {
        unused_.push_back(fmt::format("all but the last of the {} times", inner.size()));
        inner = {inner.back()};
      }
      grids.insert(grids.end(), inner.begin(), inner.end());
      if (inner.empty()) read_grid(grid);
    }
    files_.insert(files_.end(), items.files().begin(), items.files().end());
    items_ = nullptr;
  }

  pugi::xml_node only(pugi::xml_node parent, const char* name) const {
    const std::vector<pugi::xml_node> found = items_->children(parent, name);
    if (found.empty()) guard_.fail(fmt::format("<{}> has no <{}>", parent.name(), name));
    return found[0];
  }

  void read_grid(pugi::xml_node grid) {
    const pugi::xml_node geometry = only(grid, "Geometry");
    const pugi::xml_node topology = only(grid, "Topology");
    if (type_of(topology, "").find("mesh") != std::string::npos)
      guard_.fail("unsupported cells: a structured topology; save the grid as an unstructured one");
    const std::string points = items_->identity(only(geometry, "DataItem"));
    const auto [owner, new_points] = point_owners_.try_emplace(points, pieces_.size());
    const auto [own, new_cells] = cell_owners_.try_emplace(
        {points, items_->identity(only(topology, "DataItem"))}, pieces_.size());
    if (new_cells) {
      VtkPiece& piece = pieces_.emplace_back();
      if (new_points) piece.points = read_points(geometry);
      if (!new_points) piece.points_of = owner->second;
      read_cells(topology, piece);
    }
    for (const pugi::xml_node attribute : items_->children(grid, "Attribute"))
      read_attribute(attribute, pieces_[owner->second], pieces_[own->second]);
    for (const pugi::xml_node set : items_->children(grid, "Set"))
      unused_.push_back(fmt::format("the set \"{}\"", set.attribute("Name").value()));
    for (const pugi::xml_node information : items_->children(grid, "Information"))
      read_information(information);
  }

  std::vector<double> read_points(pugi::xml_node geometry) {
    const std::string type = type_of(geometry, "xyz");
    const std::vector<pugi::xml_node> items = items_->children(geometry, "DataItem");
    const bool apart = type == "x_y" || type == "x_y_z";
    const std::size_t dim = type.ends_with('z') ? 3 : 2;
    if ((!apart && type != "xy" && type != "xyz") || (apart && items.size() < dim))
      guard_.fail("a geometry of the type " + shown(type) + " is not supported, or lacks an axis");
    std::vector<double> points;
    std::vector<double> values;
    const std::size_t stride = apart ? 1 : dim;
    for (std::size_t k = 0; k < dim; ++k) {
      if (apart || k == 0) values = items_->numbers(items[k]);
      if (k == 0) points.resize(3 * (values.size() / stride));
      if (values.size() * 3 != points.size() * stride)
        guard_.fail("its points do not have all their coordinates");
      for (std::size_t i = 0; 3 * i < points.size(); ++i)
        points[3 * i + k] = values[stride * i + (apart ? 0 : k)];
    }
    return points;
  }

  /// VTK's type for a topology's name, and how many nodes it has.
  std::pair<int, int> type_named(const std::string& name, int nodes_given) const {
    if (name == "polygon") return {VTK_POLYGON, nodes_given};
    const std::size_t mark = name.find('_');
    const std::string stem =
        name.starts_with("edge") ? "polyline" : name.substr(0, std::min<std::size_t>(mark, 3));
    for (const XdmfTopology& topology : xdmf_topologies) {
      if (!lower_case(topology.name).starts_with(name.starts_with("poly") ? name : stem)) continue;
      const int nodes = mark == std::string::npos
                            ? std::max(nodes_given, topology.nodes)
                            : parse_number<int>(name.substr(mark + 1)).value_or(0);
      if (name == "polyline") return {VTK_POLY_LINE, nodes};
      if (const std::optional<VtkKind> kind = classic_vtk_kind(topology.shape, nodes))
        return {kind->type, nodes};
    }
    guard_.fail("unsupported cells: the topology " + shown(name));
  }

  /// Takes the head of a cell off a mixed topology.
  std::pair<int, int> mixed_type(std::span<const double>& rest) {
    const double code = rest[0];
    const bool counted = code >= 1 && code <= 3 && rest.size() > 1 && rest[1] >= 0 && rest[1] < 1e6;
    const int nodes = counted ? static_cast<int>(rest[1]) : 0;
    rest = rest.subspan(counted ? 2 : 1);
    const auto* found = std::ranges::find(xdmf_topologies, code, &XdmfTopology::code);
    if (code != 3 && found == xdmf_topologies.end())
      guard_.fail(fmt::format("unsupported cells: type {} in a mixed topology", code));
    const auto [known, fresh] = mixed_types_.try_emplace({code, nodes});
    if (fresh) known->second = type_named(code == 3 ? "polygon" : lower_case(found->name), nodes);
    return known->second;
  }

  void read_cells(pugi::xml_node topology, VtkPiece& piece) {
    if (!topology.attribute("Order").empty())
      guard_.fail("a topology with an Order of its own is not supported");
    const std::string name = type_of(topology, "");
    const std::vector<double> numbers = items_->numbers(only(topology, "DataItem"));
    const double base = topology.attribute("BaseOffset").as_double();
    const bool mixed = name == "mixed";
    const auto uniform =
        mixed ? std::pair(0, 0) : type_named(name, topology.attribute("NodesPerElement").as_int());
    for (std::span<const double> rest = numbers; !rest.empty();) {
      const auto [type, nodes] = mixed ? mixed_type(rest) : uniform;
      if (nodes < 1 || nodes > std::ssize(rest))
        guard_.fail(fmt::format("cell {} lacks some of its points", piece.types.size()));
      for (const double point : rest.first(nodes)) piece.connectivity.push_back(point - base);
      rest = rest.subspan(nodes);
      piece.offsets.push_back(static_cast<double>(piece.connectivity.size()));
      piece.types.push_back(type);
    }
  }

  void read_attribute(pugi::xml_node attribute, VtkPiece& with_points, VtkPiece& with_cells) {
    DataArray array{.name = attribute.attribute("Name").value()};
    const std::string centre = lower_case(attribute.attribute("Center").as_string("node"));
    const std::vector<pugi::xml_node> items = items_->children(attribute, "DataItem");
    const std::size_t rows =
        centre == "node" ? with_points.points.size() / 3 : with_cells.types.size();
    if ((centre == "node" || centre == "cell") && items.size() == 1 &&
        lower_case(items[0].attribute("ItemType").as_string("uniform")) == "uniform")
      array.values = items_->numbers(items[0]);
    if (array.values.empty() || rows == 0 || array.values.size() % rows != 0)
      return unused_.push_back("the attribute \"" + array.name + '"');
    array.components = static_cast<int>(array.values.size() / rows);
    // FEniCS lists marked cells and faces in a grid of their own, under any name.
    if (centre == "cell" && with_cells.points_of && with_cells.cell_data.empty() &&
        are_whole_numbers(array))
      array.name = "group";
    (centre == "node" ? with_points.point_data : with_cells.cell_data).push_back(std::move(array));
  }

  /// The names of groups are as meshio writes them.
  void read_information(pugi::xml_node information) {
    if (information.attribute("Name").value() == faces_information)
      faces_file_ = information.attribute("Value").value();
    pugi::xml_document names;
    names.load_string(information.text().get());
    for (const pugi::xml_node entry : names.child("main").children("map"))
      labels_.names.push_back(
          {entry.attribute("dim").as_int(), entry.text().as_int(), entry.attribute("key").value()});
  }

  ReadGuard guard_;
  XdmfItems* items_ = nullptr;
  std::vector<VtkPiece> pieces_;
  std::map<std::string, std::size_t> point_owners_;
  std::map<std::pair<std::string, std::string>, std::size_t> cell_owners_;
  std::map<std::pair<double, int>, std::pair<int, int>> mixed_types_;
  VtkLabels labels_;
  std::string faces_file_;
  std::vector<std::string> unused_;
  std::vector<std::string> files_;
};

}  // namespace

MeshData read_xdmf(const std::filesystem::path& path) { return XdmfReader(path).read(); }

}  // namespace curvale
