#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "core/point.h"
#include "element/shape.h"
#include "mesh/groups.h"

namespace curvale {

/// Stands for a node that a reader has not found, until `complete_elements` has made it.
constexpr int missing_node = -1;

/// Elements of one dimension and degree.
struct ElementList {
  std::vector<int> nodes;         ///< Indices of points; each element's in lattice order.
  std::vector<std::size_t> ends;  ///< For each element, where its nodes end.
  std::vector<CellShape> shapes;
  std::vector<int> entities;       ///< For each element, an index into `Labels::entities`.
  std::vector<std::int64_t> tags;  ///< For each element, its number in the file.

  int size() const { return static_cast<int>(entities.size()); }
  std::size_t start(int i) const { return i == 0 ? 0 : ends[i - 1]; }
  std::span<const int> operator[](int i) const {
    return std::span(nodes).subspan(start(i), ends[i] - start(i));
  }

  void add(CellShape shape, std::span<const int> own_nodes, int entity, std::int64_t tag) {
    nodes.insert(nodes.end(), own_nodes.begin(), own_nodes.end());
    ends.push_back(nodes.size());
    shapes.push_back(shape);
    entities.push_back(entity);
    tags.push_back(tag);
  }
};

/// A mesh as plain arrays, with nothing checked: what readers give and writers take.
struct MeshData {
  std::string source;  ///< Names the mesh in messages.
  int dim = 0;
  int degree = 0;
  std::vector<Point<3>> points;
  std::array<ElementList, 4> elements = {};  ///< By dimension.
  Labels labels = {};
  std::vector<PeriodicLink> periodic = {};  ///< In indices of points.

  /// The number of each point in the file. If it is empty, they count from `first_point_tag`.
  std::vector<std::int64_t> point_tags = {};
  int first_point_tag = 0;

  std::int64_t point_tag(int point) const {
    return point_tags.empty() ? first_point_tag + point : point_tags[point];
  }

  const ElementList& cells() const { return elements[dim]; }

  /// The indices of the points at the corners of an element.
  std::vector<int> corners(const ElementList& list, int element) const;
};

/// Sets the dimension from the elements, and for a 2D mesh its plane.
/// @throws InputError if there are no cells, or 2D cells that are not in a plane of constant z.
void find_dimension(MeshData& data);

}  // namespace curvale
