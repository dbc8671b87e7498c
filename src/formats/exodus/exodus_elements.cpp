#include "formats/exodus/exodus_elements.h"

#include <map>

namespace curvale {

std::optional<ElementKind> exodus_kind(const std::string& type, int nodes) {
  // The library tells the types apart by their first three letters.
  static const std::map<std::string, CellShape> shapes{
      {"bar", CellShape::line},          {"bea", CellShape::line},
      {"tru", CellShape::line},          {"edg", CellShape::line},
      {"tri", CellShape::triangle},      {"qua", CellShape::quadrilateral},
      {"she", CellShape::quadrilateral}, {"tet", CellShape::tetrahedron},
      {"pyr", CellShape::pyramid},       {"wed", CellShape::prism},
      {"hex", CellShape::hexahedron}};
  if (!shapes.contains(type.substr(0, 3))) return std::nullopt;
  CellShape shape = shapes.at(type.substr(0, 3));
  if (type.starts_with("she") && nodes % 3 == 0 && nodes < 9) shape = CellShape::triangle;
  if (type.starts_with("she") && nodes == 2) shape = CellShape::line;
  if (shape == CellShape::triangle && (nodes == 4 || nodes == 7)) --nodes;
  if (shape == CellShape::tetrahedron && nodes > 4 && nodes <= 15) nodes = nodes < 10 ? 4 : 10;
  ElementKind kind = spiral_kind_with(shape, nodes);
  if (kind.order.empty() || kind.degree > 2) return std::nullopt;
  if (nodes == 27) {
    // The centre comes first, and then the faces: bottom, top, left, right, front and back.
    const std::vector<int> spiral = kind.order;
    int next = 20;
    for (const int node : {26, 20, 25, 24, 22, 21, 23}) kind.order[next++] = spiral[node];
  }
  return kind;
}

std::string exodus_type(CellShape shape, int nodes, bool shell) {
  static const std::map<CellShape, std::string> names{
      {CellShape::line, "BAR"},           {CellShape::triangle, "TRI"},
      {CellShape::quadrilateral, "QUAD"}, {CellShape::tetrahedron, "TETRA"},
      {CellShape::pyramid, "PYRAMID"},    {CellShape::prism, "WEDGE"},
      {CellShape::hexahedron, "HEX"}};
  return (shell && shape == CellShape::quadrilateral ? "SHELL" : names.at(shape)) +
         std::to_string(nodes);
}

std::vector<CornerList> exodus_sides(CellShape shape, bool shell) {
  switch (shape) {
    case CellShape::tetrahedron:
      return {{0, 1, 3}, {1, 2, 3}, {0, 3, 2}, {0, 2, 1}};
    case CellShape::pyramid:
      return {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {0, 4, 3}, {0, 3, 2, 1}};
    case CellShape::prism:
      return {{0, 1, 4, 3}, {1, 2, 5, 4}, {0, 3, 5, 2}, {0, 2, 1}, {3, 4, 5}};
    case CellShape::hexahedron:
      return {{0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {0, 4, 7, 3}, {0, 3, 2, 1}, {4, 5, 6, 7}};
    case CellShape::line:
      return {{0, 1}, {1, 0}};
    default:
      break;
  }
  std::vector<CornerList> sides = topology_of(shape).edges;
  if (shell)
    sides.insert(sides.begin(), 2,
                 shape == CellShape::triangle ? CornerList{0, 1, 2} : CornerList{0, 1, 2, 3});
  return sides;
}

}  // namespace curvale
