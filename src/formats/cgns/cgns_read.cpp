#include <algorithm>
#include <cmath>
#include <set>
#include <sstream>

#include "core/text.h"
#include "files/encoding.h"
#include "formats/cgns/cgns_elements.h"
#include "formats/cgns/cgns_zone.h"
#include "formats/components.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"

namespace curvale {
namespace {

/// Whether another zone has points in common with this one, or this one with itself.
bool is_joined(const CgnsNode& zone) {
  for (const CgnsNode& joins : zone.children("ZoneGridConnectivity_t")) {
    for (const CgnsNode& join : joins.children()) {
      const std::optional<CgnsNode> property = join.child("GridConnectivityProperty");
      if (property && property->child("Periodic")) continue;
      if (join.label() == "GridConnectivity1to1_t" ||
          join.text_of("GridConnectivityType") == "Abutting1to1")
        return true;
    }
  }
  return false;
}

class CgnsReader {
 public:
  explicit CgnsReader(const std::filesystem::path& path) : guard_(path), out_(path) {}

  MeshData read() && {
    const CgnsNode root = CgnsNode::open(guard_);
    const std::vector<CgnsNode> bases = root.children("CGNSBase_t");
    if (bases.empty()) root.fail("there is no base");
    for (const CgnsNode& other : std::span(bases).subspan(1)) pass_over(other);
    if (!root.is_in_hdf5()) notes()[adf_note] = "yes";
    notes()[scalar_components_note] = "yes";
    read_base(bases[0]);
    for (DataArray& array : out_.data().point_data) array.values.resize(out_.point_count(), NAN);
    return std::move(out_).finish();
  }

 private:
  std::map<std::string, std::string>& notes() { return out_.data().origin.notes; }

  void pass_over(const CgnsNode& node) {
    static const std::set<std::string> slight{"ZoneType_t",   "FamilyName_t",   "Descriptor_t",
                                              "DataClass_t",  "GridLocation_t", "Ordinal_t",
                                              "IndexRange_t", "IndexArray_t"};
    if (!slight.contains(node.label()))
      leave_out(out_.data(), to_utf8(node.label() + " \"" + node.name() + '"'));
  }

  void read_base(const CgnsNode& base) {
    const std::vector<std::int64_t> dims = base.integers();
    if (dims.empty() || dims[0] < 2 || dims[0] > 3)
      base.fail("its cells must have two or three dimensions");
    dim_ = static_cast<int>(dims[0]);
    notes()[base_note] = base.name();
    std::vector<CgnsNode> zones;
    for (const CgnsNode& node : base.children()) {
      if (node.label() == "Zone_t") {
        zones.push_back(node);
      } else if (node.label() == "Family_t") {
        for (const CgnsNode& condition : node.children("FamilyBC_t"))
          family_types_[node.name()] = condition.text();
      } else {
        pass_over(node);
      }
    }
    if (zones.empty()) base.fail("there is no zone");
    const bool joined = std::ranges::any_of(zones, is_joined);
    if (joined) out_.join_coincident_points();
    if (joined) leave_out(out_.data(), "the division into zones, which are joined into one");
    apart_ = zones.size() > 1 && !joined;
    notes()[apart_ ? zones_note : zone_note] = zones[0].name();
    for (const CgnsNode& node : zones) {
      CgnsZone zone(node, dim_, out_);
      read_zone(zone);
    }
  }

  void read_zone(CgnsZone& zone) {
    if (zone.is_structured()) leave_out(out_.data(), "the structure of its zones");
    for (const CgnsZone::Section& section : zone.sections()) read_own_groups(section);
    if (apart_ && !described_.contains(zone.cells().at(0))) {
      const MeshCollector::GroupId group = out_.group(dim_, 0, zone.node().name());
      for (const int cell : zone.cells()) out_.add_to_group(group, cell);
    }
    for (const CgnsNode& node : zone.node().children()) {
      if (node.label() == "ZoneBC_t") {
        for (const CgnsNode& patch : node.children("BC_t")) read_condition(patch, zone);
      } else if (node.label() == "FlowSolution_t" || node.label() == "DiscreteData_t") {
        read_solution(node, zone);
      } else if (node.label() != "Elements_t" && node.name() != "GridCoordinates") {
        pass_over(node);
      }
    }
    name_sections(zone);
  }

  void read_own_groups(const CgnsZone::Section& section) {
    const std::optional<CgnsNode> descriptor = section.node.child(groups_descriptor);
    if (!descriptor || section.elements.empty()) return;
    std::istringstream lines(descriptor->text());
    std::string name;
    for (int tag = 0; lines >> tag; name.clear()) {
      std::getline(lines, name);
      const MeshCollector::GroupId group =
          out_.group(out_.dim_of(section.elements[0]), tag, std::string(trimmed(name)));
      for (const int element : section.elements) add(group, element);
    }
    described_.insert(section.elements.begin(), section.elements.end());
  }

  void add(MeshCollector::GroupId group, int element) {
    if (out_.dim_of(element) != out_.dim_of_group(group))
      guard_.fail("it has elements of several dimensions");
    out_.add_to_group(group, element);
    first_groups_.try_emplace(element, group);
  }

  /// A solver's settings name the family, where there is one.
  void read_condition(const CgnsNode& patch, CgnsZone& zone) {
    const std::string name = patch.text_of("FamilyName", patch.name());
    const std::string type = patch.text() == "FamilySpecified" ? family_types_[name] : patch.text();
    const std::map<std::string, std::string> own_notes{{condition_note, patch.name()},
                                                       {condition_type_note, type}};
    for (const CgnsNode& part : patch.children()) pass_over(part);
    const bool on_points = patch.text_of("GridLocation", "Vertex") == "Vertex" &&
                           !patch.child("ElementList") && !patch.child("ElementRange");
    if (on_points && !zone.is_structured())
      return out_.add_node_set({name, 0, zone.points_of(patch), own_notes});
    const std::vector<int> elements =
        zone.is_structured() ? zone.faces_in_range(patch) : zone.elements_of(patch);
    if (elements.empty()) return leave_out(out_.data(), to_utf8("BC_t \"" + patch.name() + '"'));
    const bool is_described =
        described_.contains(elements[0]) && first_groups_.contains(elements[0]);
    const MeshCollector::GroupId group =
        is_described ? first_groups_[elements[0]] : out_.group(out_.dim_of(elements[0]), 0, name);
    for (const auto& [topic, value] : own_notes) out_.note(group, topic, value);
    for (const int element : is_described ? std::vector<int>() : elements) add(group, element);
  }

  /// Cells that are in several sections only because their shapes differ are one region.
  bool has_regions(const CgnsZone& zone) const {
    std::set<CellShape> seen;
    for (const CgnsZone::Section& section : zone.sections()) {
      std::set<CellShape> own;
      for (const int element : section.elements) {
        if (out_.dim_of(element) == dim_) own.insert(out_.shape_of(element));
      }
      for (const CellShape shape : own) {
        if (!seen.insert(shape).second) return true;
      }
    }
    return false;
  }

  /// A section is a group, but for its elements that have one already.
  void name_sections(const CgnsZone& zone) {
    const bool regions = has_regions(zone);
    for (const CgnsZone::Section& section : zone.sections()) {
      const std::string& name = section.node.name();
      std::set<MeshCollector::GroupId> groups;
      for (const int element : section.elements) {
        const int dim = out_.dim_of(element);
        if (dim == dim_ && !regions) {
          notes().try_emplace(
              fmt::format("{} {}", section_note, topology_of(out_.shape_of(element)).name), name);
        } else if (!first_groups_.contains(element) && !described_.contains(element)) {
          add(out_.group(dim, 0, name), element);
        }
        if (first_groups_.contains(element)) groups.insert(first_groups_[element]);
      }
      if (groups.size() == 1) out_.note(*groups.begin(), section_note, name);
    }
  }

  void read_solution(const CgnsNode& solution, const CgnsZone& zone) {
    const std::string location = solution.text_of("GridLocation", "Vertex");
    const bool at_points = location == "Vertex";
    const std::size_t rows = at_points ? zone.point_count() : zone.cells().size();
    for (const CgnsNode& node : solution.children("DataArray_t")) {
      const std::vector<double> values = node.reals();
      if ((!at_points && location != "CellCenter") || values.size() != rows) {
        pass_over(node);
        continue;
      }
      std::vector<DataArray>& arrays = at_points ? out_.data().point_data : out_.data().cell_data;
      auto array = std::ranges::find(arrays, to_utf8(node.name()), &DataArray::name);
      if (array == arrays.end()) array = arrays.insert(array, {.name = to_utf8(node.name())});
      array->values.resize(at_points ? out_.point_count() : out_.element_count(), NAN);
      const auto row = [&](std::size_t i) {
        return at_points ? zone.first_point() + i : zone.cells()[i];
      };
      if (!std::isnan(array->values[row(0)]))
        leave_out(out_.data(), "all but the last of the arrays \"" + array->name + '"');
      for (std::size_t i = 0; i < rows; ++i) array->values[row(i)] = values[i];
    }
  }

  ReadGuard guard_;
  MeshCollector out_;
  int dim_ = 0;
  bool apart_ = false;  ///< There are several zones, which share no points.
  std::map<std::string, std::string> family_types_;
  std::map<int, MeshCollector::GroupId> first_groups_;  ///< Of each element that has any.
  std::set<int> described_;  ///< The elements of the sections that Curvale wrote.
};

}  // namespace

MeshData read_cgns(const std::filesystem::path& path) { return CgnsReader(path).read(); }

}  // namespace curvale
