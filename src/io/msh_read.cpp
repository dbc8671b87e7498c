#include "io/msh_read.h"

#include <fmt/format.h>

#include <map>
#include <set>

#include "io/msh_collector.h"
#include "io/msh_scanner.h"

namespace curvale {
namespace {

class MshParser {
 public:
  MshParser(std::string_view contents, const std::string& name)
      : in_(contents, name), out_(in_, name) {}

  MeshData parse() && {
    bool has_elements = false;
    for (std::string section = in_.open_section(); !section.empty(); section = in_.open_section()) {
      has_elements |= section == "Elements";
      read_section(section) ? in_.close_section() : in_.skip_section();
    }
    if (!has_elements) in_.fail("the file ends before its $Elements section; it is truncated");
    if (version_ == 2) out_.merge_repeats();
    return std::move(out_).finish();
  }

 private:
  /// False for a section that does not concern Curvale.
  bool read_section(const std::string& section) {
    if (section == "Comments") return false;
    if (section == "MeshFormat") {
      read_format();
    } else if (version_ == 0) {
      in_.fail("a Gmsh mesh must start with $MeshFormat");
    } else if (section == "PhysicalNames") {
      read_names();
    } else if (section == "Entities" || section == "PartitionedEntities") {
      read_entities(section != "Entities");
    } else if (section == "Nodes") {
      version_ == 2 ? read_nodes_2() : read_nodes_4();
    } else if (section == "Elements") {
      version_ == 2 ? read_elements_2() : read_elements_4();
    } else {
      return false;
    }
    return true;
  }

  void read_format() {
    const double version = in_.real();
    const bool binary = in_.text_integer() != 0;
    const std::int64_t word_size = in_.text_integer();
    if (version != 4.1 && !(version >= 2 && version <= 2.2)) {
      in_.fail(fmt::format("version {} is not supported; save the mesh as 4.1 or 2.2", version));
    }
    if (binary && word_size != 8)
      in_.fail("a binary mesh must have 8-byte numbers; save it as text");
    version_ = static_cast<int>(version);
    in_.rest_of_line();
    if (binary) in_.start_binary();
  }

  void read_names() {
    for (std::int64_t left = in_.plausible(in_.text_integer()); left > 0; --left) {
      const int dim = static_cast<int>(in_.text_integer());
      const int tag = static_cast<int>(in_.text_integer());
      const std::string_view line = in_.rest_of_line();
      const std::size_t open = line.find('"');
      const std::size_t close = line.rfind('"');
      if (open == close) {
        in_.fail(line.ends_with('\n') ? "expected a name in quotes" : "the file is truncated");
      }
      out_.name_group(dim, tag, std::string(line.substr(open + 1, close - open - 1)));
    }
  }

  std::vector<int> read_integers(std::int64_t count) {
    std::vector<int> values(in_.plausible(count));
    for (int& value : values) value = in_.integer();
    return values;
  }

  void read_entities(bool partitioned) {
    if (partitioned) {
      in_.size();
      read_integers(2 * in_.plausible(in_.size()));  // Ghost entities.
    }
    std::array<std::int64_t, 4> counts{};
    for (std::int64_t& count : counts) count = in_.plausible(in_.size());
    for (int dim = 0; dim <= 3; ++dim) {
      for (std::int64_t left = counts[dim]; left > 0; --left) read_entity(dim, partitioned);
    }
  }

  void read_entity(int dim, bool partitioned) {
    const int tag = in_.integer();
    if (partitioned) {
      if (in_.integer() != dim) seams_.emplace(dim, tag);
      in_.integer();
      read_integers(in_.size());
    }
    for (int k = 0; k < (dim == 0 ? 3 : 6); ++k) in_.real();
    std::vector<int>& groups = groups_[{dim, tag}] = read_integers(in_.size());
    // A negative tag only says that the group holds the entity the other way round.
    for (int& group : groups) group = static_cast<int>(std::abs(std::int64_t{group}));
    if (dim > 0) read_integers(in_.size());
  }

  Point<3> read_point() {
    Point<3> point;
    for (double& coordinate : point.x) coordinate = in_.real();
    return point;
  }

  std::int64_t read_tag() { return version_ == 2 && in_.binary() ? in_.integer() : in_.size(); }

  std::int64_t read_count_2() {
    const std::int64_t count = in_.plausible(in_.text_integer());
    if (in_.binary()) in_.rest_of_line();
    return count;
  }

  /// The header of a 4.1 section; gives the number of blocks.
  std::int64_t read_count_4() {
    const std::int64_t blocks = in_.plausible(in_.size());
    in_.plausible(in_.size());
    in_.size();
    in_.size();
    return blocks;
  }

  void read_nodes_2() {
    for (std::int64_t left = read_count_2(); left > 0; --left) {
      const std::int64_t tag = read_tag();
      out_.add_node(tag, read_point());
    }
  }

  void read_nodes_4() {
    for (std::int64_t blocks = read_count_4(); blocks > 0; --blocks) {
      const int dim = in_.integer();
      in_.integer();
      const int parameters = in_.integer() != 0 ? dim : 0;
      std::vector<std::int64_t> tags(in_.plausible(in_.size()));
      for (std::int64_t& tag : tags) tag = read_tag();
      for (const std::int64_t tag : tags) {
        out_.add_node(tag, read_point());
        for (int k = 0; k < parameters; ++k) in_.real();
      }
    }
  }

  const std::vector<std::int64_t>& read_element_nodes() {
    nodes_.resize(out_.width());
    for (std::int64_t& node : nodes_) node = read_tag();
    return nodes_;
  }

  /// Text gives each element its type and its number of tags; binary gives them once for a run.
  void read_elements_2() {
    std::int64_t run = 0;
    int tag_count = 0;
    for (std::int64_t left = read_count_2(); left > 0; --left, --run) {
      if (in_.binary() && run <= 0) {
        out_.begin_elements(in_.integer());
        run = in_.integer();
        tag_count = in_.integer();
      }
      const std::int64_t tag = read_tag();
      if (!in_.binary()) {
        out_.begin_elements(in_.integer());
        tag_count = in_.integer();
      }
      std::vector<int> tags = read_integers(tag_count);
      tags.resize(2);
      out_.add_element(tag, read_element_nodes(), tags[1],
                       tags[0] > 0 ? std::vector{tags[0]} : std::vector<int>());
    }
  }

  void read_elements_4() {
    for (std::int64_t blocks = read_count_4(); blocks > 0; --blocks) {
      in_.integer();
      const int entity = in_.integer();
      const int dim = out_.begin_elements(in_.integer());
      for (std::int64_t left = in_.plausible(in_.size()); left > 0; --left) {
        const std::int64_t tag = read_tag();
        const std::vector<std::int64_t>& nodes = read_element_nodes();
        if (!seams_.contains({dim, entity}))
          out_.add_element(tag, nodes, entity, groups_[{dim, entity}]);
      }
    }
  }

  MshScanner in_;
  MshCollector out_;
  int version_ = 0;
  std::map<std::pair<int, int>, std::vector<int>> groups_;  ///< Of each entity.
  std::set<std::pair<int, int>> seams_;  ///< Entities that only separate partitions.
  std::vector<std::int64_t> nodes_;
};

}  // namespace

MeshData parse_msh(std::string_view contents, const std::string& name) {
  return MshParser(contents, name).parse();
}

}  // namespace curvale
