#include "formats/gmsh/msh_write.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/numbers.h"
#include "formats/gmsh/gmsh_elements.h"
#include "formats/gmsh/msh_data.h"
#include "mesh/box.h"

namespace curvale {
namespace {

/// The elements of one entity, and the nodes that no entity of lower dimension has.
struct EntityBlock {
  Entity entity;
  std::vector<int> elements;
  std::vector<int> nodes;
  Box<3> box;
};

std::vector<EntityBlock> sort_into_blocks(const MeshData& data) {
  std::vector<EntityBlock> blocks;
  std::vector<bool> placed(data.points.size());
  for (const ElementList& list : data.elements) {
    std::map<int, std::vector<int>> by_entity;
    for (int e = 0; e < list.size(); ++e) by_entity[list.entities[e]].push_back(e);
    for (const auto& [entity, elements] : by_entity) {
      EntityBlock block{data.labels.entities[entity], elements, {}, {}};
      for (const int e : elements) {
        for (const int node : list[e]) {
          if (!placed[node]) block.nodes.push_back(node);
          placed[node] = true;
          block.box.add(data.points[node]);
        }
      }
      blocks.push_back(std::move(block));
    }
  }
  // An entity of a periodic link has to be declared even if it has no elements.
  for (const PeriodicLink& link : data.periodic) {
    for (const int tag : {link.tag, link.master_tag}) {
      const auto same = [&](const EntityBlock& block) {
        return block.entity.dim == link.dim && block.entity.tag == tag;
      };
      if (std::ranges::none_of(blocks, same)) blocks.push_back({{link.dim, tag, {}}, {}, {}, {}});
    }
  }
  std::ranges::stable_sort(blocks, {}, [](const EntityBlock& block) { return block.entity.dim; });
  return blocks;
}

class MshFormatter {
 public:
  explicit MshFormatter(const MeshData& data) : data_(data), blocks_(sort_into_blocks(data)) {}

  std::string format() && {
    put("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n");
    put_names();
    put_entities();
    put_nodes();
    put_elements();
    put_periodic();
    text_ += format_msh_data(data_, cell_tags_);
    return std::move(text_);
  }

 private:
  template <class... Arguments>
  void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::format_to(std::back_inserter(text_), format, std::forward<Arguments>(arguments)...);
  }

  /// Several times faster than `put`, for the bulk of the file.
  template <class Number>
  void put_number(Number number, char separator) {
    append_number(text_, number, separator);
  }

  void put_names() {
    std::vector<Group> named = data_.labels.groups;
    std::erase_if(named, [](const Group& group) { return group.name.empty(); });
    if (named.empty()) return;
    put("$PhysicalNames\n{}\n", named.size());
    for (const Group& group : named) put("{} {} \"{}\"\n", group.dim, group.tag, group.name);
    put("$EndPhysicalNames\n");
  }

  void put_entities() {
    std::array<int, 4> counts{};
    for (const EntityBlock& block : blocks_) ++counts[block.entity.dim];
    put("$Entities\n{}\n", fmt::join(counts, " "));
    for (const EntityBlock& block : blocks_) {
      const Entity& entity = block.entity;
      put("{} {}", entity.tag, fmt::join(block.box.low.x, " "));
      if (entity.dim > 0) put(" {}", fmt::join(block.box.high.x, " "));
      put(" {}", entity.groups.size());
      for (const int group : entity.groups) put(" {}", group);
      put("{}\n", entity.dim > 0 ? " 0" : "");
    }
    put("$EndEntities\n");
  }

  void put_nodes() {
    put("$Nodes\n{0} {1} 1 {1}\n", blocks_.size(), data_.points.size());
    for (const EntityBlock& block : blocks_) {
      put("{} {} 0 {}\n", block.entity.dim, block.entity.tag, block.nodes.size());
      for (const int node : block.nodes) put_number(node + 1, '\n');
      for (const int node : block.nodes) {
        for (int k = 0; k < 3; ++k) put_number(data_.points[node][k], k < 2 ? ' ' : '\n');
      }
    }
    put("$EndNodes\n");
  }

  void put_elements() {
    int total = 0;
    for (const ElementList& list : data_.elements) total += list.size();
    // Gmsh wants the elements of an entity in a run for each shape.
    std::vector<std::pair<const Entity*, std::vector<int>>> runs;
    for (const EntityBlock& block : blocks_) {
      std::map<CellShape, std::vector<int>> by_shape;
      for (const int e : block.elements)
        by_shape[data_.elements[block.entity.dim].shapes[e]].push_back(e);
      for (auto& [shape, elements] : by_shape)
        runs.emplace_back(&block.entity, std::move(elements));
    }
    put("$Elements\n{0} {1} 1 {1}\n", runs.size(), total);
    int tag = 0;
    for (const auto& [entity, elements] : runs) {
      const ElementList& list = data_.elements[entity->dim];
      const CellShape shape = list.shapes[elements.front()];
      const std::vector<int> order = gmsh_to_lattice(shape, data_.degree);
      put("{} {} {} {}\n", entity->dim, entity->tag, gmsh_type(shape, data_.degree),
          elements.size());
      for (const int e : elements) {
        put_number(++tag, ' ');
        if (entity->dim == data_.dim) cell_tags_[e] = tag;
        for (const int place : order) put_number(list[e][place] + 1, ' ');
        text_.back() = '\n';
      }
    }
    put("$EndElements\n");
  }

  void put_periodic() {
    if (data_.periodic.empty()) return;
    put("$Periodic\n{}\n", data_.periodic.size());
    for (const PeriodicLink& link : data_.periodic) {
      put("{} {} {}\n{}", link.dim, link.tag, link.master_tag, link.affine.size());
      for (const double entry : link.affine) put(" {}", entry);
      put("\n{}\n", link.pairs.size());
      for (const auto& [node, master] : link.pairs) put("{} {}\n", node + 1, master + 1);
    }
    put("$EndPeriodic\n");
  }

  const MeshData& data_;
  std::vector<EntityBlock> blocks_;
  std::vector<int> cell_tags_ = std::vector<int>(data_.cells().size());
  std::string text_;
};

}  // namespace

std::string format_msh(const MeshData& data) { return MshFormatter(data).format(); }

}  // namespace curvale
