#include "formats/vtu/vtu_read.h"

#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkCellType.h>
#include <vtkCellTypes.h>

#include <map>

#include "element/lattice.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/vtu/vtu_arrays.h"
#include "mesh/merge_points.h"

namespace curvale {
namespace {

/// -1 for what is no simplex.
int simplex_dimension(int type) {
  switch (type) {
    case VTK_VERTEX:
      return 0;
    case VTK_LINE:
    case VTK_QUADRATIC_EDGE:
    case VTK_LAGRANGE_CURVE:
      return 1;
    case VTK_TRIANGLE:
    case VTK_QUADRATIC_TRIANGLE:
    case VTK_LAGRANGE_TRIANGLE:
      return 2;
    case VTK_TETRA:
    case VTK_QUADRATIC_TETRA:
    case VTK_LAGRANGE_TETRAHEDRON:
      return 3;
    default:
      return -1;
  }
}

/// -1 unless it is a whole number from 0 to below the limit.
int to_index(double value, double limit) {
  return value >= 0 && value < limit && value == std::floor(value) ? static_cast<int>(value) : -1;
}

class GridBuilder {
 public:
  explicit GridBuilder(const std::string& name) { data_.source = name; }

  void add(const VtuPiece& piece) {
    const int first_point = static_cast<int>(data_.points.size());
    for (std::size_t i = 0; i + 2 < piece.points.size(); i += 3) {
      const Point<3>& point = data_.points.emplace_back(
          Point<3>{{piece.points[i], piece.points[i + 1], piece.points[i + 2]}});
      if (!std::isfinite(squared_norm(point)))
        throw InputError(fmt::format("{}: point {} is not finite", data_.source, i / 3));
    }
    int begin = 0;
    for (std::size_t c = 0; c < piece.types.size(); ++c, ++tag_) {
      const int end =
          to_index(piece.offsets[c], static_cast<double>(piece.connectivity.size() + 1));
      if (end <= begin) fail("its offset is out of order");
      std::vector<int> nodes;
      for (; begin < end; ++begin) {
        const int node = to_index(piece.connectivity[begin],
                                  static_cast<double>(data_.points.size() - first_point));
        if (node < 0)
          fail(fmt::format("it uses point {}, which the file does not have",
                           piece.connectivity[begin]));
        nodes.push_back(first_point + node);
      }
      add_element(to_index(piece.types[c], 256), nodes,
                  piece.groups.empty() ? 0 : to_index(piece.groups[c], 2e9));
    }
  }

  MeshData finish() && {
    find_dimension(data_);
    merge_unshared_points(data_);
    return std::move(data_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: cell {}: {}", data_.source, tag_, cause));
  }

  void add_element(int type, const std::vector<int>& nodes, int group) {
    const int dim = simplex_dimension(type);
    if (dim < 0) {
      fail(
          fmt::format("unsupported cells: {} (VTK type {}). Curvale takes only triangles and "
                      "tetrahedra; mesh it in Gmsh without Recombine",
                      vtkCellTypes::GetClassNameFromTypeId(type), type));
    }
    for (int degree = 1; degree <= max_degree && orders_[dim].empty(); ++degree) {
      if (Lattice(dim, degree).size() != std::ssize(nodes) ||
          (dim > 0 && data_.degree != 0 && degree != data_.degree))
        continue;
      orders_[dim] = vtk_to_lattice(dim, degree);
      if (dim > 0) data_.degree = degree;
    }
    if (orders_[dim].size() != nodes.size()) {
      fail(
          fmt::format("unsupported cells: it has {} points, but a mesh must have complete "
                      "simplices of one degree from 1 to {}",
                      nodes.size(), max_degree));
    }
    ElementList& list = data_.elements[dim];
    list.width = static_cast<int>(nodes.size());
    list.nodes.resize(list.nodes.size() + nodes.size());
    for (std::size_t i = 0; i < nodes.size(); ++i)
      list.nodes[list.nodes.size() - nodes.size() + orders_[dim][i]] = nodes[i];
    list.tags.push_back(tag_);

    const auto [entity, fresh] =
        entities_.try_emplace({dim, std::max(group, 0)}, static_cast<int>(entities_.size()));
    list.entities.push_back(entity->second);
    if (!fresh) return;
    data_.labels.entities.push_back(
        {dim, entity->second + 1, std::vector<int>(group > 0 ? 1 : 0, group)});
    if (group > 0) data_.labels.groups.push_back({dim, group, ""});
  }

  MeshData data_;
  std::array<std::vector<int>, 4> orders_;
  std::map<std::pair<int, int>, int> entities_;
  std::int64_t tag_ = 0;
};

}  // namespace

MeshData parse_vtu(const std::string& contents, const std::string& name) {
  GridBuilder builder(name);
  for (const VtuPiece& piece : read_vtu_arrays(contents, name)) builder.add(piece);
  return std::move(builder).finish();
}

}  // namespace curvale
