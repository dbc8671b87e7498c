#include <curvale/error.h>
#include <exodusII.h>

#include <algorithm>
#include <numeric>

#include "core/numbers.h"
#include "core/text.h"
#include "formats/blocks.h"
#include "formats/exodus/exodus_elements.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"
#include "mesh/sides.h"

namespace curvale {
namespace {

class ExodusWriter {
 public:
  explicit ExodusWriter(const MeshData& data) : data_(data), space_(space_dimension(data)) {
    plan_blocks();
    for (int dim = data.dim; dim >= 0; --dim) {
      for (const Group& group : groups_of(data, dim)) plan_sets(group);
    }
    if (data.origin.notes.contains(all_nodes_note)) {
      std::vector<int> all(data.points.size());
      std::iota(all.begin(), all.end(), 0);
      plan_node_set(data.origin.note(all_nodes_note), data.origin.note(all_nodes_number_note),
                    std::move(all));
    }
  }

  void write(const std::filesystem::path& path) {
    int word = sizeof(double);
    int stored_word = sizeof(double);
    file_ = ex_create(path.c_str(), EX_CLOBBER | EX_LARGE_MODEL, &word, &stored_word);
    require(file_);
    require(ex_set_max_name_length(file_, 255));
    put_sizes();
    put_points();
    std::vector<std::int64_t> tags;
    for (const OwnBlock& block : blocks_) put_block(block, tags);
    require(ex_put_id_map(file_, EX_ELEM_MAP, numbers_from(tags).data()));
    for (const Set& set : sets_) {
      require(ex_put_set_param(file_, set.type, set.id, std::ssize(set.members), 0));
      require(ex_put_set(file_, set.type, set.id, set.members.data(),
                         set.sides.empty() ? nullptr : set.sides.data()));
      require(ex_put_name(file_, set.type, set.id, set.name.c_str()));
    }
    put_variables();
    require(ex_close(file_));
  }

 private:
  struct OwnBlock {
    int id;
    std::string name;
    int dim;
    CellShape shape;
    std::vector<int> elements;
  };

  struct Set {
    ex_entity_type type;
    int id;
    std::string name;
    std::vector<int> members = {};  ///< Counted from 1.
    std::vector<int> sides = {};
  };

  void require(int status) const {
    if (status < 0)
      throw OutputError(
          data_.source +
          ": cannot be written: the Exodus II library has failed; the disk may be full");
  }

  bool has_note(const char* topic, const Group& group) const {
    return !data_.origin.note(note_key(topic, group)).empty();
  }

  void plan_blocks(const Group& group, const std::vector<int>& elements, int& highest) {
    std::string name = group.name;
    for (const auto& [shape, own] : by_shape(data_.elements[group.dim], elements)) {
      const int id =
          std::ranges::count(blocks_, group.tag, &OwnBlock::id) > 0 ? ++highest : group.tag;
      blocks_.push_back({id, name, group.dim, shape, own});
      if (name.empty()) name = std::to_string(id);
    }
  }

  /// A cell is in the block of its first group. Those in no group get one after the others.
  void plan_blocks() {
    int highest = 0;
    for (const Group& group : data_.labels.groups) {
      if (group.dim == data_.dim || has_note(exodus_block_note, group))
        highest = std::max(highest, group.tag);
    }
    std::map<int, std::vector<int>> cells;
    for (const auto& [cell, group] : with_one_group_each(data_, data_.dim))
      cells[group].push_back(cell);
    for (const Group& group : groups_of(data_, data_.dim))
      plan_blocks(group, cells[group.tag], highest);
    plan_blocks({data_.dim, ++highest, ""}, cells[0], highest);
    for (const OwnBlock& block : blocks_) {
      for (const int cell : block.elements) cell_numbers_[cell] = ++element_count_;
    }
    for (int dim = data_.dim - 1; dim > 0; --dim) {
      for (const Group& group : groups_of(data_, dim)) {
        if (!has_note(exodus_block_note, group)) continue;
        const std::vector<int> own = elements_in(data_, group);
        plan_blocks(group, own, highest);
        element_count_ += static_cast<int>(own.size());
      }
    }
  }

  void plan_node_set(const std::string& name, const std::string& number, std::vector<int> points) {
    int id = std::max(parse_number<int>(number).value_or(0), 1);
    const auto is_taken = [&](const Set& set) { return set.type == EX_NODE_SET && set.id == id; };
    while (std::ranges::any_of(sets_, is_taken)) ++id;
    for (int& point : points) ++point;
    sets_.push_back({EX_NODE_SET, id, name == "nodeset_" + number ? "" : name, std::move(points)});
  }

  void plan_sets(const Group& group) {
    const bool is_block = group.dim < data_.dim && has_note(exodus_block_note, group);
    const std::string number = data_.origin.note(note_key(node_set_note, group));
    if (!number.empty() || (group.dim < data_.dim - 1 && !is_block))
      plan_node_set(group.name,
                    number.empty() || number == "0" ? std::to_string(group.tag) : number,
                    points_in(data_, group));
    if (is_block || group.dim < data_.dim - 1 ||
        (has_note(only_nodes_note, group) && number != "0"))
      return;
    Set set{group.dim == data_.dim ? EX_ELEM_SET : EX_SIDE_SET, group.tag, group.name};
    for (const int e : elements_in(data_, group)) {
      if (set.type == EX_SIDE_SET) {
        add_side(sides_.sides_on(data_.corners(data_.elements[group.dim], e)).at(0), set);
      } else if (data_.labels.entities[data_.cells().entities[e]].groups[0] != group.tag) {
        set.members.push_back(cell_numbers_[e]);
      }
    }
    if (!set.members.empty()) sets_.push_back(std::move(set));
  }

  void add_side(const Side& side, Set& set) const {
    const CellShape shape = data_.cells().shapes[side.cell];
    const std::vector<CornerList> sides = exodus_sides(shape, /*shell=*/space_ == 3);
    const auto found = std::ranges::find_if(sides, [&](const CornerList& corners) {
      return std::ranges::is_permutation(corners, topology_of(shape).facets[side.facet]);
    });
    set.members.push_back(cell_numbers_[side.cell]);
    set.sides.push_back(static_cast<int>(found - sides.begin()) + 1);
  }

  void put_sizes() const {
    ex_init_params sizes{};
    exodus_title.copy(sizes.title, MAX_LINE_LENGTH);
    sizes.num_dim = space_;
    sizes.num_nodes = std::ssize(data_.points);
    sizes.num_elem = element_count_;
    sizes.num_elem_blk = std::ssize(blocks_);
    sizes.num_node_sets = std::ranges::count(sets_, EX_NODE_SET, &Set::type);
    sizes.num_side_sets = std::ranges::count(sets_, EX_SIDE_SET, &Set::type);
    sizes.num_elem_sets = std::ranges::count(sets_, EX_ELEM_SET, &Set::type);
    require(ex_put_init_ext(file_, &sizes));
  }

  void put_points() const {
    std::array<std::vector<double>, 3> axes;
    for (const Point<3>& point : data_.points) {
      for (int k = 0; k < 3; ++k) axes[k].push_back(point[k]);
    }
    require(ex_put_coord(file_, axes[0].data(), axes[1].data(), axes[2].data()));
    require(ex_put_id_map(file_, EX_NODE_MAP, point_numbers(data_).data()));
  }

  void put_block(const OwnBlock& block, std::vector<std::int64_t>& tags) const {
    const ElementKind whole = spiral_kind(block.shape, data_.degree);
    const int width =
        (data_.origin.note(serendipity_note).empty() ? whole : as_serendipity(whole)).size();
    const std::string type = exodus_type(block.shape, width, /*shell=*/space_ == 3);
    const ElementKind kind = exodus_kind(lower_case(type), width).value_or(whole);
    const ElementList& list = data_.elements[block.dim];
    std::vector<int> nodes;
    for (const int e : block.elements) {
      for (const int place : kind.order) nodes.push_back(list[e][place] + 1);
      tags.push_back(list.tags[e]);
    }
    require(ex_put_block(file_, EX_ELEM_BLOCK, block.id, type.c_str(), std::ssize(block.elements),
                         width, 0, 0, 0));
    require(ex_put_conn(file_, EX_ELEM_BLOCK, block.id, nodes.data(), nullptr, nullptr));
    require(ex_put_name(file_, EX_ELEM_BLOCK, block.id, block.name.c_str()));
  }

  void put_names(ex_entity_type type, const std::vector<DataArray>& arrays) const {
    if (!arrays.empty())
      require(ex_put_variable_param(file_, type, static_cast<int>(arrays.size())));
    for (int v = 0; v < std::ssize(arrays); ++v)
      require(ex_put_variable_name(file_, type, v + 1, arrays[v].name.c_str()));
  }

  void put_variables() const {
    const std::vector<DataArray> at_nodes = as_scalars(data_.point_data);
    const std::vector<DataArray> on_cells = as_scalars(data_.cell_data);
    if (at_nodes.empty() && on_cells.empty()) return;
    put_names(EX_NODAL, at_nodes);
    put_names(EX_ELEM_BLOCK, on_cells);
    const double time = 0;
    require(ex_put_time(file_, 1, &time));
    for (int v = 0; v < std::ssize(at_nodes); ++v)
      require(ex_put_var(file_, 1, EX_NODAL, v + 1, 1, std::ssize(data_.points),
                         at_nodes[v].values.data()));
    for (int v = 0; v < std::ssize(on_cells); ++v) {
      for (const OwnBlock& block : blocks_) {
        if (block.dim < data_.dim) continue;
        require(ex_put_var(file_, 1, EX_ELEM_BLOCK, v + 1, block.id, std::ssize(block.elements),
                           on_cells[v].picked(block.elements).values.data()));
      }
    }
  }

  const MeshData& data_;
  int space_;
  SideFinder sides_{data_};
  std::vector<int> cell_numbers_ = std::vector<int>(data_.cells().size());
  int element_count_ = 0;
  std::vector<OwnBlock> blocks_;
  std::vector<Set> sets_;
  int file_ = -1;
};

}  // namespace

std::vector<std::string> write_exodus(const std::filesystem::path& path, const MeshData& data) {
  ExodusWriter(data).write(path);
  return {};
}

}  // namespace curvale
