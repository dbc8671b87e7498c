#pragma once

#include <string>
#include <vector>

namespace curvale {

/// What Gmsh calls a physical group. The name may be empty.
struct Group {
  int dim = 0;
  int tag = 0;
  std::string name;

  bool operator==(const Group&) const = default;

  /// For messages: the quoted name, or else the number.
  std::string label() const { return name.empty() ? std::to_string(tag) : '"' + name + '"'; }
};

/// A set of elements of one dimension that are all in the same groups.
struct Entity {
  int dim = 0;
  int tag = 0;
  std::vector<int> groups;  ///< Their tags, in rising order.

  bool operator==(const Entity&) const = default;
};

/// Stands for an entity's index where the input had no element.
constexpr int no_entity = -1;

/// What a mesh file says beside its nodes and elements. A run carries it through unchanged.
struct Labels {
  std::vector<Group> groups;
  std::vector<Entity> entities;
  double plane = 0;  ///< The z of a 2D mesh.
};

}  // namespace curvale
