#include "formats/su2/su2_write.h"

#include <algorithm>

#include "core/numbers.h"
#include "formats/blocks.h"
#include "formats/notes.h"
#include "formats/su2/su2_types.h"
#include "mesh/sides.h"

namespace curvale {
namespace {

class Su2Writer {
 public:
  explicit Su2Writer(std::vector<std::string>& warnings) : warnings_(warnings) {}

  std::string format(const MeshData& data) && {
    const std::vector<MeshData> zones = split_into_zones(data);
    if (zones.empty()) {
      for (const Group& group : groups_of(data, data.dim))
        warnings_.push_back("it has no place for the cell group " + group.label());
      put_zone(data);
    } else {
      text_ += fmt::format("NZONE= {}\n", zones.size());
    }
    for (std::size_t z = 0; z < zones.size(); ++z) {
      text_ += fmt::format("IZONE= {}\n", z + 1);
      put_zone(zones[z]);
    }
    return std::move(text_);
  }

 private:
  void put_element(CellShape shape, int degree, std::span<const int> nodes) {
    const auto type =
        std::ranges::find(su2_shapes(), shape, [](const auto& entry) { return entry.second; });
    append_number(text_, type->first + 100 * (degree - 1), ' ');
    const ShapeLattice& lattice = lattice_of(shape, degree);
    for (int i = 0; i < lattice.size(); ++i) {
      GridIndex index = lattice[su2_place(lattice, i)];
      // As in VTK, the first triangle of a linear prism goes anticlockwise from outside.
      if (shape == CellShape::prism && degree == 1) std::swap(index[0], index[1]);
      append_number(text_, nodes[lattice.find(index)], ' ');
    }
    text_.back() = '\n';
  }

  void put_zone(const MeshData& data) {
    text_ += fmt::format("NDIME= {}\n", data.dim);
    for (const auto& [note, key] :
         {std::pair("su2 aoa_offset", "AOA_OFFSET"), {"su2 aos_offset", "AOS_OFFSET"}}) {
      if (!data.origin.note(note).empty())
        text_ += fmt::format("{}= {}\n", key, data.origin.note(note));
    }
    text_ += fmt::format("NELEM= {}\n", data.cells().size());
    for (int c = 0; c < data.cells().size(); ++c) {
      put_element(data.cells().shapes[c], data.degree, data.cells()[c]);
      text_.back() = ' ';
      append_number(text_, c, '\n');
    }
    text_ += fmt::format("NPOIN= {}\n", data.points.size());
    for (std::size_t i = 0; i < data.points.size(); ++i) {
      for (int k = 0; k < data.dim; ++k) append_number(text_, data.points[i][k], ' ');
      append_number(text_, i, '\n');
    }
    put_markers(data);
  }

  /// SU2 drops blanks from a name, and ends it at the start of a comment.
  std::string marker_name(const Group& group) {
    std::string name = group.name.empty() ? std::to_string(group.tag) : group.name;
    std::ranges::replace_if(
        name, [](char c) { return c == ' ' || c == '%' || c == '='; }, '_');
    if (!group.name.empty() && name != group.name)
      warnings_.push_back(fmt::format("the group {} is written as \"{}\"", group.label(), name));
    return name;
  }

  void put_markers(const MeshData& data) {
    const ElementList& facets = data.elements[data.dim - 1];
    const SideFinder sides(data);
    std::vector<bool> marked(6UL * data.cells().size());
    const auto place_of = [](const Side& side) { return 6UL * side.cell + side.facet; };
    std::vector<std::pair<std::string, std::vector<Side>>> markers;
    for (const Group& group : groups_of(data, data.dim - 1)) {
      std::vector<Side>& own = markers.emplace_back(marker_name(group), std::vector<Side>()).second;
      for (const int e : elements_in(data, group)) {
        own.push_back(sides.sides_on(data.corners(facets, e)).at(0));
        marked[place_of(own.back())] = true;
      }
    }
    std::vector<Side> bare = sides.boundary();
    std::erase_if(bare, [&](const Side& side) { return marked[place_of(side)]; });
    if (!bare.empty()) {
      warnings_.push_back(
          fmt::format("SU2 needs all of the boundary marked, so {} faces in no group are written "
                      "as \"unmarked\"",
                      bare.size()));
      markers.emplace_back("unmarked", std::move(bare));
    }
    text_ += fmt::format("NMARK= {}\n", markers.size());
    for (const auto& [name, own] : markers) {
      text_ += fmt::format("MARKER_TAG= {}\nMARKER_ELEMS= {}\n", name, own.size());
      for (const Side& side : own) {
        // SU2 has the normal of a face point into its cell, and that of an edge out of it.
        std::vector<int> corners = sides.corners(side);
        if (data.dim == 3) std::ranges::reverse(corners);
        put_element(face_shape(corners.size()), data.degree, sides.nodes_on(corners));
      }
    }
  }

  std::vector<std::string>& warnings_;
  std::string text_;
};

}  // namespace

std::string format_su2(const MeshData& data, std::vector<std::string>& warnings) {
  return Su2Writer(warnings).format(data);
}

}  // namespace curvale
