#include <curvale/error.h>
#include <fmt/format.h>
#include <hdf5.h>

#include <pugixml.hpp>
#include <sstream>

#include "formats/blocks.h"
#include "formats/exchange.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/xdmf/xdmf_topologies.h"

namespace curvale {
namespace {

/// The cells go into one document and the faces into another, each a single grid with an array
/// "group". That is how FEniCS takes them, and meshio reads no more than one grid.
class XdmfWriter {
 public:
  explicit XdmfWriter(const MeshData& data)
      : data_(data),
        file_(H5Fcreate(data.origin.note(heavy_path_note).c_str(), H5F_ACC_TRUNC, H5P_DEFAULT,
                        H5P_DEFAULT)) {
    require(file_ >= 0);
  }

  void write(const std::filesystem::path& path) {
    const int dim = space_dimension(data_);
    std::vector<double> points;
    for (const Point<3>& point : data_.points)
      points.insert(points.end(), point.x.begin(), point.x.begin() + dim);
    pugi::xml_document cells;
    pugi::xml_node grid = begin_grid(cells, "mesh");
    pugi::xml_node geometry = grid.append_child("Geometry");
    geometry.append_attribute("GeometryType") = dim == 2 ? "XY" : "XYZ";
    put_item(geometry, "points", points, dim);
    put_elements(grid, data_.dim, data_.dim);
    for (const DataArray& array : data_.point_data)
      put_attribute(grid, array.name, "Node", array.values, array.components);
    for (const DataArray& array : data_.cell_data)
      put_attribute(grid, array.name, "Cell", array.values, array.components);
    put_names(grid);
    if (const std::string faces_path = data_.origin.note(faces_path_note); !faces_path.empty()) {
      pugi::xml_document faces;
      pugi::xml_node own = begin_grid(faces, "faces");
      own.append_copy(geometry);
      put_elements(own, 0, data_.dim - 1);
      require(faces.save_file(faces_path.c_str(), "  "));
    }
    require(H5Fclose(file_) >= 0 && cells.save_file(path.c_str(), "  "));
  }

 private:
  void require(bool done) const {
    if (!done) throw OutputError(data_.source + ": cannot be written: the disk may be full");
  }

  static pugi::xml_node begin_grid(pugi::xml_document& document, const char* name) {
    pugi::xml_node root = document.append_child("Xdmf");
    root.append_attribute("Version") = "3.0";
    pugi::xml_node grid = root.append_child("Domain").append_child("Grid");
    grid.append_attribute("Name") = name;
    return grid;
  }

  template <class Number>
  void put_item(pugi::xml_node parent, const std::string& name, const std::vector<Number>& values,
                hsize_t width) {
    constexpr bool real = std::is_same_v<Number, double>;
    const std::array<hsize_t, 2> lengths{values.size() / width, width};
    const hid_t type = real ? H5T_NATIVE_DOUBLE : H5T_NATIVE_INT;
    const hid_t space = H5Screate_simple(width == 1 ? 1 : 2, lengths.data(), nullptr);
    const hid_t untimed =
        H5Pcreate(H5P_DATASET_CREATE);  // So that the same mesh gives the same bytes.
    H5Pset_obj_track_times(untimed, false);
    const hid_t set =
        H5Dcreate(file_, name.c_str(), type, space, H5P_DEFAULT, untimed, H5P_DEFAULT);
    require(set >= 0 && H5Dwrite(set, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()) >= 0 &&
            H5Dclose(set) >= 0);
    pugi::xml_node item = parent.append_child("DataItem");
    item.append_attribute("DataType") = real ? "Float" : "Int";
    item.append_attribute("Precision") = sizeof(Number);
    item.append_attribute("Dimensions") =
        fmt::format("{}", fmt::join(std::span(lengths).first(width == 1 ? 1 : 2), " ")).c_str();
    item.append_attribute("Format") = "HDF";
    item.text() = (data_.origin.note(heavy_name_note) + ":/" + name).c_str();
  }

  template <class Number>
  void put_attribute(pugi::xml_node grid, const std::string& name, const char* centre,
                     const std::vector<Number>& values, int components) {
    const std::map<int, const char*> types{
        {1, "Scalar"}, {2, "Vector"}, {3, "Vector"}, {6, "Tensor6"}, {9, "Tensor"}};
    pugi::xml_node attribute = grid.append_child("Attribute");
    attribute.append_attribute("Name") = name.c_str();
    attribute.append_attribute("AttributeType") =
        types.contains(components) ? types.at(components) : "Matrix";
    attribute.append_attribute("Center") = centre;
    put_item(attribute, fmt::format("array_{}", arrays_++), values, components);
  }

  const std::pair<XdmfTopology, VtkKind>& topology_for(CellShape shape) {
    if (const auto known = topologies_.find(shape); known != topologies_.end())
      return known->second;
    const ElementKind whole = spiral_kind(shape, data_.degree);
    const bool reduced =
        shape == CellShape::pyramid || !data_.origin.note(serendipity_note).empty();
    const int nodes = (reduced ? as_serendipity(whole) : whole).size();
    const auto* found = std::ranges::find_if(xdmf_topologies, [&](const XdmfTopology& own) {
      return own.shape == shape && own.nodes == nodes;
    });
    require(found != xdmf_topologies.end());
    return topologies_[shape] = {*found, classic_vtk_kind(shape, nodes).value_or(VtkKind())};
  }

  void put_elements(pugi::xml_node grid, int lowest_dim, int highest_dim) {
    std::vector<std::pair<CellShape, std::span<const int>>> elements;
    std::vector<int> groups;
    for (int dim = highest_dim; dim >= lowest_dim; --dim) {
      for (const auto& [element, group] : with_one_group_each(data_, dim)) {
        if (group == 0 && dim < data_.dim) continue;
        elements.emplace_back(data_.elements[dim].shapes[element], data_.elements[dim][element]);
        groups.push_back(group);
      }
    }
    const bool mixed = std::ranges::any_of(
        elements, [&](const auto& own) { return own.first != elements[0].first; });
    std::vector<int> numbers;
    for (const auto& [shape, nodes] : elements) {
      const auto& [type, kind] = topology_for(shape);
      if (mixed) numbers.push_back(type.code);
      if (mixed && is_counted(type.code)) numbers.push_back(type.nodes);
      for (const int place : kind.order) numbers.push_back(nodes[place]);
    }
    const XdmfTopology first = topology_for(elements.at(0).first).first;
    pugi::xml_node topology = grid.append_child("Topology");
    topology.append_attribute("TopologyType") = mixed ? "Mixed" : std::string(first.name).c_str();
    topology.append_attribute("NumberOfElements") = elements.size();
    if (!mixed) topology.append_attribute("NodesPerElement") = first.nodes;
    put_item(topology, grid.attribute("Name").value(), numbers, mixed ? 1 : first.nodes);
    if (std::ranges::max(groups) > 0) put_attribute(grid, "group", "Cell", groups, 1);
  }

  void put_names(pugi::xml_node grid) const {
    pugi::xml_document names;
    pugi::xml_node list = names.append_child("main");
    for (const Group& group : data_.labels.groups) {
      if (group.name.empty()) continue;
      pugi::xml_node entry = list.append_child("map");
      entry.append_attribute("key") = group.name.c_str();
      entry.append_attribute("dim") = group.dim;
      entry.text() = group.tag;
    }
    std::ostringstream text;
    list.print(text, "", pugi::format_raw);
    const std::string faces = data_.origin.note(faces_name_note);
    pugi::xml_node information = grid.append_child("Information");
    information.append_attribute("Name") =
        faces.empty() ? "Names" : std::string(faces_information).c_str();
    information.append_attribute("Value") = faces.c_str();
    information.append_child(pugi::node_cdata).set_value(text.str().c_str());
  }

  const MeshData& data_;
  hid_t file_;
  int arrays_ = 0;
  std::map<CellShape, std::pair<XdmfTopology, VtkKind>> topologies_;
};

}  // namespace

std::vector<std::string> write_xdmf(const std::filesystem::path& path, const MeshData& data) {
  XdmfWriter(data).write(path);
  return {};
}

}  // namespace curvale
