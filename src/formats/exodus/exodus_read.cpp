#include <exodusII.h>

#include <cmath>

#include "core/numbers.h"
#include "core/text.h"
#include "files/encoding.h"
#include "formats/collector.h"
#include "formats/components.h"
#include "formats/exodus/exodus_elements.h"
#include "formats/exodus/netcdf_length.h"
#include "formats/helper/guard.h"
#include "formats/helper/library_formats.h"
#include "formats/notes.h"

namespace curvale {
namespace {

using Numbers = std::vector<std::int64_t>;
using Name = std::array<char, 1024>;

class ExodusReader {
 public:
  explicit ExodusReader(const std::filesystem::path& path) : guard_(path), out_(path) {
    if (is_truncated_netcdf(path))
      guard_.fail("it is shorter than its header says; it is truncated or damaged");
    int word = sizeof(double);
    int stored_word = 0;
    float version = 0;
    ex_opts(0);
    guard_.enter("its header");
    file_ = ex_open(path.c_str(), EX_READ | EX_ALL_INT64_API, &word, &stored_word, &version);
    require(file_);
    ex_set_max_name_length(file_,
                           static_cast<int>(std::clamp<std::int64_t>(
                               ex_inquire_int(file_, EX_INQ_DB_MAX_USED_NAME_LENGTH), 32, 255)));
    require(ex_get_init_ext(file_, &sizes_));
  }

  MeshData read() && {
    out_.data().origin.notes[scalar_components_note] = "yes";
    read_points();
    element_numbers_ = numbers(sizes_.num_elem);
    require(ex_get_id_map(file_, EX_ELEM_MAP, element_numbers_.data()));
    for (const std::int64_t id : ids(EX_ELEM_BLOCK, sizes_.num_elem_blk)) read_block(id);
    read_variables();
    for (const std::int64_t id : ids(EX_SIDE_SET, sizes_.num_side_sets)) read_set(EX_SIDE_SET, id);
    for (const std::int64_t id : ids(EX_ELEM_SET, sizes_.num_elem_sets)) read_set(EX_ELEM_SET, id);
    for (const std::int64_t id : ids(EX_NODE_SET, sizes_.num_node_sets)) read_set(EX_NODE_SET, id);
    if (sizes_.num_edge_blk + sizes_.num_face_blk + sizes_.num_edge_sets + sizes_.num_face_sets > 0)
      leave_out(out_.data(), "its blocks and sets of edges and faces");
    return std::move(out_).finish();
  }

 private:
  struct Block {
    std::int64_t id;
    std::size_t first;  ///< Among all the file's elements.
    std::size_t count;
  };

  void require(int status) const {
    if (status < 0)
      guard_.fail(
          "the Exodus II library cannot read it; the file is damaged, or of another format");
  }

  /// The library may write to an array even if it is to be empty.
  template <class Number = std::int64_t>
  std::vector<Number> numbers(std::int64_t rows, std::int64_t width = 1) const {
    std::vector<Number> values(
        guard_.plausible(static_cast<double>(rows) * static_cast<double>(width)) + 1);
    values.pop_back();
    return values;
  }

  Numbers ids(ex_entity_type type, std::int64_t count) const {
    Numbers all = numbers(count);
    if (count > 0) require(ex_get_ids(file_, type, all.data()));
    return all;
  }

  std::string name_of(ex_entity_type type, std::int64_t id) const {
    Name name{};
    ex_get_name(file_, type, id, name.data());
    return std::string(trimmed(name.data()));
  }

  int point_at(std::int64_t number) const {
    if (number < 1 || number > out_.point_count())
      guard_.fail(fmt::format("there is no node {}", number));
    return static_cast<int>(number - 1);
  }

  void read_points() {
    guard_.enter("its nodes");
    std::array axes{numbers<double>(sizes_.num_nodes), numbers<double>(sizes_.num_nodes),
                    numbers<double>(sizes_.num_nodes)};
    Numbers tags = numbers(sizes_.num_nodes);
    if (sizes_.num_dim < 1 || sizes_.num_dim > 3)
      guard_.fail(fmt::format("they cannot have {} coordinates", sizes_.num_dim));
    require(ex_get_coord(file_, axes[0].data(), axes[1].data(), axes[2].data()));
    require(ex_get_id_map(file_, EX_NODE_MAP, tags.data()));
    for (std::size_t i = 0; i < tags.size(); ++i)
      out_.add_point({{axes[0][i], axes[1][i], axes[2][i]}}, tags[i]);
  }

  /// A group of several shapes takes a block for each. They have its name, or its number for a
  /// name.
  MeshCollector::GroupId group_of_block(int dim, std::int64_t id) {
    const std::string name = name_of(EX_ELEM_BLOCK, id);
    const std::int64_t first = parse_number<std::int64_t>(name).value_or(id);
    if (std::ranges::count(blocks_, first, &Block::id) > 0) return out_.group(dim, first);
    return out_.group(dim, name.empty() ? id : block_names_.try_emplace(name, id).first->second,
                      name);
  }

  void read_block(std::int64_t id) {
    guard_.enter(fmt::format("block {}", id));
    Name type{};
    std::array<std::int64_t, 5> sizes{};  // Elements; and of each: nodes, edges, faces, attributes.
    require(ex_get_block(file_, EX_ELEM_BLOCK, id, type.data(), sizes.data(), &sizes[1], &sizes[2],
                         &sizes[3], &sizes[4]));
    Numbers nodes = numbers(sizes[0], std::max<std::int64_t>(sizes[1], 1));
    const std::size_t first = elements_.size();
    const auto count = static_cast<std::size_t>(sizes[0]);
    if (first + count > element_numbers_.size())
      guard_.fail("the blocks have more elements than the file");
    elements_.resize(first + count, -1);
    if (count == 0) return;
    const std::optional<ElementKind> kind =
        exodus_kind(lower_case(type.data()), static_cast<int>(sizes[1]));
    if (!kind && sizes[1] != 1)
      guard_.fail(fmt::format("unsupported cells: {} with {} nodes", shown(type.data()), sizes[1]));
    if (!kind) return leave_out(out_.data(), fmt::format("the particles of block {}", id));
    if (kind->size() < sizes[1])
      leave_out(out_.data(), fmt::format("the extra nodes of the type {}", shown(type.data())));
    if (sizes[4] > 0) leave_out(out_.data(), fmt::format("the attributes of block {}", id));
    require(ex_get_conn(file_, EX_ELEM_BLOCK, id, nodes.data(), nullptr, nullptr));
    const MeshCollector::GroupId group = group_of_block(topology_of(kind->shape).dim, id);
    out_.note(group, exodus_block_note, type.data());
    blocks_.push_back({id, first, count});
    const std::string lower = lower_case(type.data());
    shells_.resize(first, false);
    shells_.resize(first + count, lower.find("shell") != std::string::npos ||
                                      (sizes_.num_dim == 3 && lower.starts_with("tri")));
    std::vector<int> points(kind->size());
    for (std::size_t e = 0; e < count; ++e) {
      for (std::size_t i = 0; i < points.size(); ++i) points[i] = point_at(nodes[e * sizes[1] + i]);
      elements_[first + e] = out_.add_element(*kind, points, element_numbers_[first + e]);
      out_.add_to_group(group, elements_[first + e]);
    }
  }

  void read_set(ex_entity_type type, std::int64_t id) {
    guard_.enter(fmt::format("{} {}", ex_name_of_object(type), id));
    std::int64_t count = 0;
    std::int64_t factors = 0;
    require(ex_get_set_param(file_, type, id, &count, &factors));
    Numbers members = numbers(count);
    Numbers sides = numbers(count);
    if (count == 0)
      return leave_out(out_.data(), fmt::format("the empty {} {}", ex_name_of_object(type), id));
    require(
        ex_get_set(file_, type, id, members.data(), type == EX_SIDE_SET ? sides.data() : nullptr));
    check_factors(type, id, factors);
    const std::string name = name_of(type, id);
    if (type == EX_NODE_SET) {
      MeshCollector::NodeSet set{name, id, std::vector<int>(members.size())};
      std::ranges::transform(members, set.points.begin(),
                             [&](std::int64_t node) { return point_at(node); });
      return out_.add_node_set(std::move(set));
    }
    for (std::size_t i = 0; i < members.size(); ++i) {
      const int element =
          type == EX_SIDE_SET ? side_of(members[i], sides[i]) : element_at(members[i]);
      out_.add_to_group(group_of_set(out_.dim_of(element), id, name), element);
    }
  }

  /// Blocks and sets are numbered apart. Only Curvale means one group by a block and a set.
  MeshCollector::GroupId group_of_set(int dim, std::int64_t id, const std::string& name) {
    const bool is_taken = std::ranges::any_of(blocks_, [&](const Block& block) {
      return block.id == id && out_.dim_of(elements_[block.first]) == dim;
    });
    if (!is_taken || sizes_.title == exodus_title) return out_.group(dim, id, name);
    return out_.group(dim, 0, name.empty() ? fmt::format("set_{}", id) : name);
  }

  void check_factors(ex_entity_type type, std::int64_t id, std::int64_t count) {
    std::vector<double> factors = numbers<double>(count);
    if (count > 0) require(ex_get_set_dist_fact(file_, type, id, factors.data()));
    if (std::ranges::any_of(factors, [](double factor) { return factor != 1 && factor != 0; }))
      leave_out(out_.data(), "the distribution factors");
  }

  int element_at(std::int64_t number) const {
    if (number < 1 || number > std::ssize(elements_) || elements_[number - 1] < 0)
      guard_.fail(fmt::format("there is no element {}", number));
    return elements_[number - 1];
  }

  int side_of(std::int64_t number, std::int64_t side) {
    const int element = element_at(number);
    const std::vector<CornerList> sides = exodus_sides(out_.shape_of(element), shells_[number - 1]);
    if (side < 1 || side > std::ssize(sides))
      guard_.fail(fmt::format("element {} has no side {}", number, side));
    return out_.add_face_of(element, sides[side - 1]);
  }

  std::vector<std::string> variable_names(ex_entity_type type) const {
    int count = 0;
    require(ex_get_variable_param(file_, type, &count));
    std::vector<std::string> names(guard_.plausible(count));
    for (int v = 0; v < count; ++v) {
      Name name{};
      require(ex_get_variable_name(file_, type, v + 1, name.data()));
      names[v] = to_utf8(trimmed(name.data()));
    }
    return names;
  }

  /// Those of the last time.
  void read_variables() {
    guard_.enter("its variables");
    const int step = static_cast<int>(ex_inquire_int(file_, EX_INQ_TIME));
    if (step < 1) return;
    MeshData& data = out_.data();
    if (step > 1) leave_out(data, fmt::format("all but the last of its {} times", step));
    for (const ex_entity_type type : {EX_GLOBAL, EX_NODE_SET, EX_SIDE_SET}) {
      for (const std::string& name : variable_names(type))
        leave_out(data, "the variable \"" + name + '"');
    }
    for (const std::string& name : variable_names(EX_NODAL)) {
      DataArray& array =
          data.point_data.emplace_back(DataArray{name, 1, numbers<double>(sizes_.num_nodes)});
      require(ex_get_var(file_, step, EX_NODAL, static_cast<int>(data.point_data.size()), 1,
                         sizes_.num_nodes, array.values.data()));
    }
    for (const std::string& name : variable_names(EX_ELEM_BLOCK)) {
      DataArray& array = data.cell_data.emplace_back(
          DataArray{name, 1, std::vector<double>(out_.element_count(), NAN)});
      // A block need not have every variable.
      for (const Block& block : blocks_) {
        ex_get_var(file_, step, EX_ELEM_BLOCK, static_cast<int>(data.cell_data.size()), block.id,
                   static_cast<std::int64_t>(block.count), &array.values[elements_[block.first]]);
      }
    }
  }

  ReadGuard guard_;
  MeshCollector out_;
  int file_ = -1;
  ex_init_params sizes_{};
  Numbers element_numbers_;
  std::vector<int> elements_;  ///< What each of the file's was added as, or -1.
  std::vector<bool> shells_;
  std::vector<Block> blocks_;
  std::map<std::string, std::int64_t> block_names_;
};

}  // namespace

MeshData read_exodus(const std::filesystem::path& path) { return ExodusReader(path).read(); }

}  // namespace curvale
