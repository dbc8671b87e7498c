#include "formats/abaqus/abaqus_elements.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/numbers.h"

namespace curvale {
namespace {

/// The start of a type's name, which the number of its nodes follows. Longer ones come first.
struct Family {
  std::string_view prefix;
  int dim;
};

constexpr std::array<Family, 32> families{
    {{"dcc3d", 3}, {"emc3d", 3}, {"coh3d", 3}, {"dc3d", 3}, {"ac3d", 3}, {"fc3d", 3},
     {"ec3d", 3},  {"c3d", 3},   {"f3d", 3},   {"q3d", 3},  {"sc", 3},   {"dcc2d", 2},
     {"coh2d", 2}, {"sfm3d", 2}, {"dc2d", 2},  {"ac2d", 2}, {"dcax", 2}, {"acax", 2},
     {"cgax", 2},  {"cpeg", 2},  {"cps", 2},   {"cpe", 2},  {"cax", 2},  {"m3d", 2},
     {"r3d", 2},   {"ds", 2},    {"s", 2},     {"dc1d", 1}, {"t2d", 1},  {"t3d", 1},
     {"r2d", 1},   {"rb3d", 1}}};

/// A solid has the nodes of its top edges before those of its upright ones, and a truss its middle
/// node in the middle.
ElementKind reordered(ElementKind kind) {
  if (kind.degree == 1) return kind;
  std::vector<int>& order = kind.order;
  if (kind.shape == CellShape::line) std::swap(order[1], order[2]);
  if (kind.shape == CellShape::prism)
    std::rotate(order.begin() + 9, order.begin() + 12, order.end());
  if (kind.shape == CellShape::hexahedron)
    std::rotate(order.begin() + 12, order.begin() + 16, order.begin() + 20);
  return kind;
}

std::optional<ElementKind> kind_with(int dim, int nodes) {
  if (dim == 2 && nodes == 9) return spiral_kind(CellShape::quadrilateral, 2);
  if (dim == 3 && nodes == 27) {
    // After the edges come the centre, and the faces in the order of their names.
    ElementKind kind = spiral_kind(CellShape::hexahedron, 2);
    std::rotate(kind.order.begin() + 21, kind.order.begin() + 25, kind.order.begin() + 26);
    std::rotate(kind.order.begin() + 20, kind.order.begin() + 26, kind.order.end());
    return reordered(kind);
  }
  for (int number = 1; number < shape_count; ++number) {
    const auto shape = static_cast<CellShape>(number);
    for (int degree = 1; degree <= 2 && topology_of(shape).dim == dim; ++degree) {
      const ElementKind kind = as_serendipity(spiral_kind(shape, degree));
      if (kind.size() == nodes) return reordered(kind);
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<ElementKind> abaqus_kind(const std::string& type) {
  if (type.starts_with("stri")) return kind_with(2, type == "stri3" ? 3 : 6);
  // A beam's name has its space's dimension and its degree.
  if (type.size() >= 3 && (type.starts_with("b2") || type.starts_with("b3")))
    return kind_with(1, type[2] == '2' ? 3 : 2);
  for (const Family& family : families) {
    if (!type.starts_with(family.prefix)) continue;
    const std::string_view rest = std::string_view(type).substr(family.prefix.size());
    if (const auto nodes = parse_number<int>(rest.substr(0, rest.find_first_not_of("0123456789"))))
      return kind_with(family.dim, *nodes);
  }
  return std::nullopt;
}

std::string abaqus_type(CellShape shape, int degree) {
  return fmt::format("{}{}", std::array{"", "T3D", "CPS", "C3D"}[topology_of(shape).dim],
                     as_serendipity(spiral_kind(shape, degree)).size());
}

const std::vector<CornerList>& abaqus_faces(CellShape shape) {
  static const std::map<CellShape, std::vector<CornerList>> solids{
      {CellShape::tetrahedron, {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {2, 0, 3}}},
      {CellShape::pyramid, {{0, 3, 2, 1}, {0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}}},
      {CellShape::prism, {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}}},
      {CellShape::hexahedron,
       {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}}}};
  return solids.contains(shape) ? solids.at(shape) : topology_of(shape).edges;
}

}  // namespace curvale
