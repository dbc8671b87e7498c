#include "formats/vtu/vtu_read.h"

#include <curvale/error.h>
#include <fmt/format.h>
#include <vtkCellTypes.h>

#include <map>
#include <utility>

#include "element/shape_lattice.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/vtu/vtu_arrays.h"
#include "mesh/complete_elements.h"
#include "mesh/merge_points.h"

namespace curvale {
namespace {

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
      const VtkKind& kind =
          kind_of(to_index(piece.types[c], 256), nodes.size(), piece.before_vtk_9);
      std::vector<int> ordered(lattice_of(kind.shape, kind.degree).size(), missing_node);
      for (std::size_t i = 0; i < nodes.size(); ++i) ordered[kind.order[i]] = nodes[i];
      const int group = piece.groups.empty() ? 0 : to_index(piece.groups[c], 2e9);
      const int half = piece.pyramid_halves.empty() ? 0 : to_index(piece.pyramid_halves[c], 3);
      if (half != 0 || !pyramid_.empty()) {
        add_pyramid_half(half, kind.shape, ordered, group);
      } else {
        add_element(kind.shape, ordered, group);
      }
    }
    if (!pyramid_.empty()) fail("the second half of a pyramid is missing");
  }

  MeshData finish() && {
    find_dimension(data_);
    merge_unshared_points(data_);
    complete_elements(data_);
    return std::move(data_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}: cell {}: {}", data_.source, tag_, cause));
  }

  const VtkKind& kind_of(int type, std::size_t nodes, bool before_vtk_9) {
    if (const auto known = kinds_.find({type, nodes}); known != kinds_.end()) return known->second;
    if (!vtk_shape(type)) {
      fail(
          fmt::format("unsupported cells: {} (VTK type {}). Curvale takes triangles, "
                      "quadrilaterals, tetrahedra, pyramids, prisms and hexahedra",
                      vtkCellTypes::GetClassNameFromTypeId(type), type));
    }
    std::optional<VtkKind> kind = vtk_kind(type, static_cast<int>(nodes));
    const bool has_degree = kind && kind->shape != CellShape::point;
    if (has_degree && data_.degree == 0) data_.degree = kind->degree;
    if (!kind || (has_degree && kind->degree != data_.degree)) {
      fail(
          fmt::format("unsupported cells: it has {} points, but a mesh must have complete "
                      "cells of one degree from 1 to {}",
                      nodes, max_degree));
    }
    if (before_vtk_9) use_order_before_vtk_9(*kind);
    return kinds_[{type, nodes}] = std::move(*kind);
  }

  void add_pyramid_half(int half, CellShape shape, const std::vector<int>& nodes, int group) {
    if (shape != CellShape::tetrahedron || half != (pyramid_.empty() ? 1 : 2))
      fail("it is not the half of a pyramid that the array \"pyramid_half\" makes it");
    const ShapeLattice& lattice = lattice_of(CellShape::pyramid, data_.degree);
    pyramid_.resize(lattice.size());
    const std::vector<int> places = lattice.nodes_on(shape, pyramid_halves[half - 1]);
    for (std::size_t i = 0; i < nodes.size(); ++i) pyramid_[places[i]] = nodes[i];
    if (half == 2) add_element(CellShape::pyramid, std::exchange(pyramid_, {}), group);
  }

  void add_element(CellShape shape, const std::vector<int>& nodes, int group) {
    const int dim = topology_of(shape).dim;
    const auto [entity, fresh] =
        entities_.try_emplace({dim, std::max(group, 0)}, static_cast<int>(entities_.size()));
    data_.elements[dim].add(shape, nodes, entity->second, tag_);
    if (!fresh) return;
    data_.labels.entities.push_back(
        {dim, entity->second + 1, std::vector<int>(group > 0 ? 1 : 0, group)});
    if (group > 0) data_.labels.groups.push_back({dim, group, ""});
  }

  MeshData data_;
  std::map<std::pair<int, std::size_t>, VtkKind> kinds_;
  std::vector<int> pyramid_;  ///< The nodes of one of which only the first half has been read.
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
