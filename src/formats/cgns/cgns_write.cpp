#include <cgnslib.h>
#include <curvale/error.h>

#include <algorithm>
#include <set>

#include "formats/blocks.h"
#include "formats/cgns/cgns_elements.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"

namespace curvale {
namespace {

/// Gives names that CGNS takes: at most 32 letters, no slash, and no two alike under one node.
class Names {
 public:
  explicit Names(std::vector<std::string>& warnings) : warnings_(&warnings) {}

  std::string own(const std::string& wanted) {
    std::string stem = wanted.substr(0, 32);
    std::ranges::replace(stem, '/', '_');
    if (stem != wanted)
      warnings_->push_back(fmt::format(R"(the name "{}" is written as "{}")", wanted, stem));
    std::string name = stem;
    for (int copy = 2; !taken_.insert(name).second; ++copy)
      name = fmt::format("{}_{}", stem.substr(0, 26), copy);
    return name;
  }

 private:
  std::vector<std::string>* warnings_;
  std::set<std::string> taken_;
};

class CgnsWriter {
 public:
  explicit CgnsWriter(const MeshData& data) : data_(data), space_(space_dimension(data)) {}

  std::vector<std::string> write(const std::filesystem::path& path) && {
    require(cg_set_file_type(data_.origin.note(adf_note).empty() ? CG_FILE_HDF5 : CG_FILE_ADF));
    require(cg_open(path.c_str(), CG_MODE_WRITE, &file_));
    require(cg_base_write(file_, noted(base_note, "Base").c_str(), data_.dim, space_, &base_));
    const std::vector<MeshData> zones = split_into_zones(data_);
    if (zones.empty()) put_zone(data_, noted(zone_note, "Zone"));
    for (const MeshData& zone : zones) put_zone(zone, name_of(groups_of(zone, zone.dim).at(0)));
    require(cg_close(file_));
    return std::move(warnings_);
  }

 private:
  void require(int status) const {
    if (status != CG_OK) throw OutputError(data_.source + ": cannot be written: " + cg_get_error());
  }

  std::string noted(const std::string& key, const std::string& otherwise) const {
    return data_.origin.note(key).empty() ? otherwise : data_.origin.note(key);
  }

  static std::string name_of(const Group& group) {
    return group.name.empty() ? std::to_string(group.tag) : group.name;
  }

  void put_zone(const MeshData& zone, const std::string& name) {
    const std::array<cgsize_t, 3> sizes{static_cast<cgsize_t>(zone.points.size()),
                                        zone.cells().size(), 0};
    require(cg_zone_write(file_, base_, in_base_.own(name).c_str(), sizes.data(), Unstructured,
                          &zone_));
    std::vector<double> values(zone.points.size());
    for (int k = 0, made = 0; k < space_; ++k) {
      std::ranges::transform(zone.points, values.begin(),
                             [&](const Point<3>& point) { return point[k]; });
      require(cg_coord_write(file_, base_, zone_, RealDouble,
                             fmt::format("Coordinate{}", "XYZ"[k]).c_str(), values.data(), &made));
    }
    Names sections(warnings_);
    Names conditions(warnings_);
    last_element_ = 0;
    std::vector<int> cells;
    for (int dim = zone.dim; dim >= 0; --dim) {
      for (const Block& block : blocks_of(zone, dim)) {
        if (dim == zone.dim) {
          put_cells(zone, block, sections, cells);
        } else if (!block.groups.empty()) {
          put_section(zone, dim, block,
                      sections.own(noted(note_key(section_note, block.groups[0]),
                                         name_of(block.groups[0]))));
          if (dim == zone.dim - 1) put_condition(block, conditions);
        }
      }
    }
    put_solution("PointData", Vertex, zone.point_data);
    std::vector<DataArray> on_cells = zone.cell_data;
    for (DataArray& array : on_cells) array = array.picked(cells);
    put_solution("CellData", CellCenter, on_cells);
  }

  /// A section for each shape, which more programs read than a mixed one. Adds to their `order`.
  void put_cells(const MeshData& zone, const Block& block, Names& names, std::vector<int>& order) {
    for (const auto& [shape, cells] : by_shape(zone.cells(), block.elements)) {
      const ShapeTopology& topology = topology_of(shape);
      std::string name =
          block.groups.empty() ? std::string(topology.plural) : name_of(block.groups[0]);
      // SU2 takes the name of a section of faces for a marker's, so that one must not have to
      // change.
      const auto has_it = [&](const Group& group) {
        return group.dim < zone.dim && name_of(group) == name;
      };
      if (std::ranges::any_of(zone.labels.groups, has_it)) name.insert(0, "cells_");
      put_section(zone, zone.dim, {block.groups, cells},
                  names.own(noted(fmt::format("{} {}", section_note, topology.name), name)));
      order.insert(order.end(), cells.begin(), cells.end());
    }
  }

  void put_section(const MeshData& zone, int dim, const Block& block, const std::string& name) {
    const ElementList& list = zone.elements[dim];
    std::map<CellShape, std::pair<ElementKind, int>> types;
    for (const auto& [shape, elements] : by_shape(list, block.elements)) {
      ElementKind kind = spiral_kind(shape, zone.degree);
      if (!data_.origin.note(serendipity_note).empty()) kind = as_serendipity(kind);
      types[shape] = {kind, cgns_type(kind)};
    }
    std::vector<cgsize_t> numbers;
    std::vector<cgsize_t> offsets{0};
    for (const int e : block.elements) {
      const auto& [kind, type] = types[list.shapes[e]];
      if (types.size() > 1) numbers.push_back(type);
      for (const int place : kind.order) numbers.push_back(list[e][place] + 1);
      offsets.push_back(static_cast<cgsize_t>(numbers.size()));
    }
    const cgsize_t first = last_element_ + 1;
    last_element_ += static_cast<cgsize_t>(block.elements.size());
    int section = 0;
    require(types.size() > 1
                ? cg_poly_section_write(file_, base_, zone_, name.c_str(), MIXED, first,
                                        last_element_, 0, numbers.data(), offsets.data(), &section)
                : cg_section_write(file_, base_, zone_, name.c_str(),
                                   static_cast<ElementType_t>(types.begin()->second.second), first,
                                   last_element_, 0, numbers.data(), &section));
    std::string groups = block.groups.empty() ? "none" : "";
    for (const Group& group : block.groups) groups += fmt::format("{} {}\n", group.tag, group.name);
    require(cg_goto(file_, base_, "Zone_t", zone_, "Elements_t", section, "end"));
    require(cg_descriptor_write(groups_descriptor, groups.c_str()));
  }

  /// On the section that was written last.
  void put_condition(const Block& block, Names& names) {
    const Group& group = block.groups[0];
    const auto [family, fresh] = families_.try_emplace(group.tag);
    if (fresh) {
      family->second = in_base_.own(name_of(group));
      BCType_t type = BCTypeUserDefined;
      for (int own = 2; own < NofValidBCTypes; ++own) {
        if (data_.origin.note(note_key(condition_type_note, group)) == BCTypeName[own] &&
            own != FamilySpecified)
          type = static_cast<BCType_t>(own);
      }
      int number = 0;
      int made = 0;
      require(cg_family_write(file_, base_, family->second.c_str(), &number));
      require(cg_fambc_write(file_, base_, number, "FamBC", type, &made));
    }
    const std::array<cgsize_t, 2> range{
        last_element_ + 1 - static_cast<cgsize_t>(block.elements.size()), last_element_};
    const std::string name = names.own(noted(note_key(condition_note, group), family->second));
    int condition = 0;
    require(cg_boco_write(file_, base_, zone_, name.c_str(), FamilySpecified, PointRange, 2,
                          range.data(), &condition));
    require(cg_boco_gridlocation_write(file_, base_, zone_, condition,
                                       group.dim == 1 ? EdgeCenter : FaceCenter));
    require(cg_goto(file_, base_, "Zone_t", zone_, "ZoneBC_t", 1, "BC_t", condition, "end"));
    require(cg_famname_write(family->second.c_str()));
  }

  void put_solution(const char* name, GridLocation_t location,
                    const std::vector<DataArray>& arrays) {
    if (arrays.empty()) return;
    int solution = 0;
    int made = 0;
    Names names(warnings_);
    require(cg_sol_write(file_, base_, zone_, name, location, &solution));
    for (const DataArray& array : as_scalars(arrays, "XYZ"))
      require(cg_field_write(file_, base_, zone_, solution, RealDouble,
                             names.own(array.name).c_str(), array.values.data(), &made));
  }

  const MeshData& data_;
  int space_;
  std::vector<std::string> warnings_;
  Names in_base_{warnings_};
  std::map<int, std::string> families_;  ///< By the numbers of their groups.
  int file_ = 0;
  int base_ = 0;
  int zone_ = 0;
  cgsize_t last_element_ = 0;
};

}  // namespace

std::vector<std::string> write_cgns(const std::filesystem::path& path, const MeshData& data) {
  return CgnsWriter(data).write(path);
}

}  // namespace curvale
