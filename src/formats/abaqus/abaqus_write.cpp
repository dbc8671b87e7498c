#include "formats/abaqus/abaqus_write.h"

#include <algorithm>
#include <cctype>
#include <set>

#include "core/numbers.h"
#include "core/text.h"
#include "formats/abaqus/abaqus_elements.h"
#include "formats/blocks.h"
#include "formats/notes.h"
#include "mesh/sides.h"

namespace curvale {
namespace {

/// CalculiX reads only the first 20 letters of a number.
std::string short_number(double value) {
  std::string text = fmt::format("{}", value);
  for (int digits = 16; text.size() > 20; --digits) text = fmt::format("{:.{}g}", value, digits);
  return text;
}

class DeckWriter {
 public:
  DeckWriter(const MeshData& data, std::vector<std::string>& warnings)
      : data_(data), warnings_(warnings), sides_(data), node_numbers_(point_numbers(data)) {}

  std::string format() && {
    std::vector<std::int64_t> tags;
    for (int dim = data_.dim; dim > 0; --dim) {
      firsts_[dim] = tags.size();
      tags.insert(tags.end(), data_.elements[dim].tags.begin(), data_.elements[dim].tags.end());
    }
    element_numbers_ = numbers_from(tags);
    for (int dim = data_.dim; dim > 0; --dim) {
      for (const Block& block : blocks_of(data_, dim)) put_elements(dim, block);
    }
    for (int dim = data_.dim; dim >= 0; --dim) {
      for (const Group& group : groups_of(data_, dim)) put_group(group);
    }
    return node_lines() + text_;
  }

 private:
  std::string node_lines() const {
    const std::string all = data_.origin.note(all_nodes_note);
    std::string lines = all.empty() ? "*NODE\n" : "*NODE, NSET=" + all + "\n";
    const int dim = space_dimension(data_);
    for (std::size_t i = 0; i < data_.points.size(); ++i) {
      lines += std::to_string(node_numbers_[i]);
      for (int k = 0; k < dim; ++k) lines += ", " + short_number(data_.points[i][k]);
      lines += '\n';
    }
    return lines;
  }

  /// At most 16 to a line.
  void put_row(const std::vector<int>& numbers) {
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      append_number(text_, numbers[i], ',');
      text_ += i % 16 == 15 ? '\n' : ' ';
    }
    text_.resize(text_.size() - 2);
    text_ += '\n';
  }

  bool is_of_elements(const Group& group) const {
    return group.dim == data_.dim ||
           !data_.origin.note(note_key(abaqus_elements_note, group)).empty();
  }

  /// The one that the input had for these elements, if it still fits.
  std::string type_of(const Block& block, CellShape shape) const {
    const std::string topic = abaqus_type_note + std::string(topology_of(shape).name);
    std::string type = data_.origin.note(topic);
    for (const Group& group : block.groups) {
      const std::string own = data_.origin.note(note_key(topic, group));
      if (!own.empty() && own != data_.origin.note(topic)) type = own;
    }
    const std::optional<ElementKind> kind = abaqus_kind(lower_case(type));
    return kind && kind->size() == as_serendipity(spiral_kind(shape, data_.degree)).size()
               ? type
               : abaqus_type(shape, data_.degree);
  }

  void put_elements(int dim, const Block& block) {
    const auto head = std::ranges::find_if(
        block.groups, [&](const Group& group) { return is_of_elements(group); });
    if (dim < data_.dim && head == block.groups.end()) return;
    for (const Group& group : block.groups) {
      if (!is_of_elements(group) || group == *head) continue;
      for (const int e : block.elements)
        further_members_[{dim, group.tag}].push_back(element_numbers_[firsts_[dim] + e]);
    }
    for (const auto& [shape, elements] : by_shape(data_.elements[dim], block.elements)) {
      const std::string type = type_of(block, shape);
      const ElementKind kind = abaqus_kind(lower_case(type)).value_or(ElementKind());
      if (head != block.groups.end()) text_ += comment_for(*head);
      text_ += "*ELEMENT, TYPE=" + type +
               (head != block.groups.end() ? ", ELSET=" + set_name(*head) : "") + "\n";
      for (const int e : elements) {
        std::vector<int> row{element_numbers_[firsts_[dim] + e]};
        for (const int place : kind.order)
          row.push_back(node_numbers_[data_.elements[dim][e][place]]);
        put_row(row);
      }
    }
  }

  /// One that both programs take, and that no other group has in any case of letters.
  std::string set_name(const Group& group) {
    std::string& name = set_names_[{group.dim, group.tag}];
    if (!name.empty()) return name;
    name = group.name.substr(0, 70);
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
    if (name.empty())
      name = fmt::format("{}_{}", group.dim == data_.dim ? "region" : "boundary", group.tag);
    if (std::isalpha(static_cast<unsigned char>(name[0])) == 0) name.insert(0, "set_");
    while (!names_.insert(lower_case(name)).second) name += '_';
    if (!group.name.empty() && name != group.name)
      warnings_.push_back(fmt::format("the group {} is written as \"{}\"", group.label(), name));
    return name;
  }

  std::string comment_for(const Group& group) {
    const bool is_spelt = group.name.empty() || group.name == set_name(group);
    return fmt::format("{}{}{}\n", abaqus_group_comment, group.tag,
                       is_spelt ? "" : ' ' + group.name);
  }

  void put_surface(const Group& group) {
    for (const int e : elements_in(data_, group)) {
      const Side side = sides_.sides_on(data_.corners(data_.elements[group.dim], e)).at(0);
      const CellShape shape = data_.cells().shapes[side.cell];
      const std::vector<CornerList>& faces = abaqus_faces(shape);
      const auto face = std::ranges::find_if(faces, [&](const CornerList& corners) {
        return std::ranges::is_permutation(corners, topology_of(shape).facets[side.facet]);
      });
      text_ += fmt::format("{}, S{}\n", element_numbers_[side.cell], face - faces.begin() + 1);
    }
  }

  void put_group(const Group& group) {
    const std::string name = set_name(group);
    const std::string comment = comment_for(group);
    if (const auto members = further_members_.find({group.dim, group.tag});
        members != further_members_.end()) {
      text_ += comment + "*ELSET, ELSET=" + name + "\n";
      put_row(members->second);
    } else if (!is_of_elements(group) && group.dim == data_.dim - 1) {
      text_ += comment + "*SURFACE, NAME=" + name + ", TYPE=ELEMENT\n";
      put_surface(group);
    }
    if (group.dim == data_.dim && data_.origin.note(note_key(node_set_note, group)).empty()) return;
    text_ += comment + "*NSET, NSET=" + name + "\n";
    std::vector<int> numbers = points_in(data_, group);
    for (int& number : numbers) number = node_numbers_[number];
    put_row(numbers);
  }

  const MeshData& data_;
  std::vector<std::string>& warnings_;
  SideFinder sides_;
  std::vector<int> node_numbers_;
  std::vector<int> element_numbers_;  ///< The cells', and then the others'.
  std::array<std::size_t, 4> firsts_{};
  std::set<std::string> names_;

  /// Both by a group's dimension and number. The members are those whose *ELEMENT names another
  /// set.
  std::map<std::pair<int, int>, std::string> set_names_;
  std::map<std::pair<int, int>, std::vector<int>> further_members_;
  std::string text_;
};

}  // namespace

std::string format_abaqus(const MeshData& data, std::vector<std::string>& warnings) {
  return DeckWriter(data, warnings).format();
}

}  // namespace curvale
