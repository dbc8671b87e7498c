#include "formats/gmsh/gmsh_elements.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "element/lattice.h"
#include "mesh/face.h"

namespace curvale {
namespace {

constexpr int point_type = 15;

/// By dimension and degree, both from 1.
constexpr std::array<std::array<int, max_degree>, 3> simplex_types{
    {{1, 8, 26, 27, 28, 62, 63, 64},
     {2, 9, 21, 23, 25, 42, 43, 44},
     {4, 11, 29, 30, 31, 71, 72, 73}}};

using Picks = std::vector<int>;

std::vector<Picks> faces_in_order(int dim) {
  if (dim == 1) return {};
  if (dim == 2) return {{0, 1}, {1, 2}, {2, 0}};
  return {{0, 1}, {1, 2},    {2, 0},    {3, 0},    {3, 2},
          {3, 1}, {0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}};
}

/// Gmsh lists the corners, then the inside of each edge, of each face and of the whole. The inside
/// of an edge runs from end to end; any other inside is ordered like a smaller simplex.
std::vector<MultiIndex> indices_in_order(int dim, int degree) {  // NOLINT(misc-no-recursion)
  if (degree < 0) return {};
  if (degree == 0) return {MultiIndex{}};
  std::vector<MultiIndex> result(dim + 1);
  Picks whole;
  for (int k = 0; k <= dim; ++k) {
    result[k][k] = degree;
    whole.push_back(k);
  }
  std::vector<Picks> faces = faces_in_order(dim);
  faces.push_back(whole);
  for (const Picks& face : faces) {
    const int size = static_cast<int>(face.size());
    std::vector<MultiIndex> inside;
    if (size > 2) inside = indices_in_order(size - 1, degree - size);
    for (int i = 0; size == 2 && i <= degree - 2; ++i) inside.push_back({degree - 2 - i, i, 0, 0});
    for (const MultiIndex& own : inside) {
      MultiIndex& index = result.emplace_back();
      for (int k = 0; k < size; ++k) index[face[k]] = own[k] + 1;
    }
  }
  return result;
}

}  // namespace

std::optional<SimplexKind> simplex_kind(int gmsh_type) {
  if (gmsh_type == point_type) return SimplexKind{0, 0};
  for (int dim = 1; dim <= 3; ++dim) {
    for (int degree = 1; degree <= max_degree; ++degree) {
      if (simplex_types[dim - 1][degree - 1] == gmsh_type) return SimplexKind{dim, degree};
    }
  }
  return std::nullopt;
}

int gmsh_type(int dim, int degree) {
  return dim == 0 ? point_type : simplex_types[dim - 1][degree - 1];
}

std::string explain_unsupported(const std::set<int>& gmsh_types) {
  struct Family {
    const char* name;
    const char* cure;
    std::vector<int> types;
  };
  const char* no_recombine = "mesh it in Gmsh without Recombine, and with Mesh.RecombineAll = 0";
  const std::array<Family, 6> families{{
      {"quadrilaterals", no_recombine, {3, 10, 16, 36, 37, 38, 39, 40, 41, 47, 48, 49, 50, 51}},
      {"hexahedra", no_recombine, {5, 12, 17, 92, 93, 94, 95, 96, 97, 98}},
      {"prisms", no_recombine, {6, 13, 18, 90, 91, 106, 107, 108, 109, 110}},
      {"pyramids", no_recombine, {7, 14, 19, 118, 119, 120, 121, 122, 123, 124}},
      {"incomplete simplices",
       "set Mesh.SecondOrderIncomplete = 0 in Gmsh",
       {20, 22, 24, 32, 33, 52, 53, 54, 79, 80, 81, 137}},
      {"simplices of degree 9 or 10", "lower Mesh.ElementOrder in Gmsh", {45, 46, 65, 66, 74, 75}},
  }};
  std::vector<std::string> found;
  std::set<std::string> cures;
  for (const int type : gmsh_types) {
    const auto* const family =
        std::ranges::find_if(families, [&](const Family& f) { return contains(f.types, type); });
    const bool known = family != families.end();
    found.push_back(fmt::format("{} (element type {})", known ? family->name : "others", type));
    cures.insert(known ? family->cure : no_recombine);
  }
  return fmt::format(
      "unsupported cells: {}. Curvale takes only triangles and tetrahedra of degree 1 to {}; {}",
      fmt::join(found, ", "), max_degree, fmt::join(cures, "; "));
}

std::vector<int> gmsh_to_lattice(int dim, int degree) {
  if (dim == 0) return {0};
  const Lattice lattice(dim, degree);
  std::vector<int> order;
  for (const MultiIndex& index : indices_in_order(dim, degree))
    order.push_back(lattice.find(index));
  return order;
}

}  // namespace curvale
