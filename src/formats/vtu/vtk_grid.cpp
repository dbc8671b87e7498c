#include "formats/vtu/vtk_grid.h"

#include <fmt/format.h>

#include <algorithm>

#include "element/shape_lattice.h"
#include "formats/blocks.h"
#include "formats/notes.h"
#include "formats/vtu/vtk_elements.h"
#include "formats/vtu/vtk_pieces.h"

namespace curvale {
namespace {

std::vector<double> flat_vectors(const std::vector<Point<3>>& vectors) {
  std::vector<double> values(3 * vectors.size());
  auto next = values.begin();
  for (const Point<3>& vector : vectors) next = std::ranges::copy(vector.x, next).out;
  return values;
}

/// An array gets another name rather than the place of an earlier one.
void add_under_free_name(GridArray array, std::vector<GridArray>& arrays) {
  while (array.name.empty() || std::ranges::count(arrays, array.name, &GridArray::name) > 0)
    array.name.insert(0, "input_");
  arrays.push_back(std::move(array));
}

/// VTK gives a wedge a positive volume if its first triangle goes anticlockwise from outside,
/// though its own reference coordinates say otherwise.
VtkKind mirrored(VtkKind kind) {
  const ShapeLattice& lattice = lattice_of(kind.shape, kind.degree);
  for (int& place : kind.order)
    place = lattice.find({lattice[place][1], lattice[place][0], lattice[place][2]});
  return kind;
}

class GridMaker {
 public:
  GridMaker(const Frame& frame, const GridStyle& style)
      : frame_(frame), mesh_(frame.mesh), style_(style) {}

  VtkGrid make() && {
    grid_.points = flat_vectors(mesh_.points);
    grid_.connectivity.reserve(mesh_.cells().nodes.size());
    for (int dim = mesh_.dim; dim >= (style_.faces_as_cells ? 0 : mesh_.dim); --dim)
      add_elements(dim);
    grid_.cell_data.push_back({.name = style_.group_array, .values = groups_});
    if (std::ranges::count(halves_, 1) > 0)
      grid_.cell_data.push_back({.name = "pyramid_half", .values = halves_});
    add_arrays();
    if (style_.groups_as_field_data) {
      for (const Group& group : mesh_.labels.groups) add_group(group);
    }
    return std::move(grid_);
  }

 private:
  /// The cells that VTK gets for one of a shape: one, or the two halves of a pyramid.
  std::vector<VtkKind> parts_to_write(CellShape shape) const {
    const ElementKind whole = spiral_kind(shape, mesh_.degree);
    const bool reduced =
        shape == CellShape::pyramid || !mesh_.origin.note(serendipity_note).empty();
    const std::optional<VtkKind> kind =
        style_.classic ? classic_vtk_kind(shape, (reduced ? as_serendipity(whole) : whole).size())
                       : vtk_kind_to_write(shape, shape == CellShape::point ? 1 : mesh_.degree);
    if (kind)
      return {style_.classic && shape == CellShape::prism && mesh_.degree <= 2 ? mirrored(*kind)
                                                                               : *kind};
    std::vector<VtkKind> halves;
    for (const std::array<int, 4>& corners : pyramid_halves) {
      const std::vector<int> places =
          lattice_of(shape, mesh_.degree).nodes_on(CellShape::tetrahedron, corners);
      halves.push_back(vtk_kind_to_write(CellShape::tetrahedron, mesh_.degree).value_or(VtkKind()));
      for (int& place : halves.back().order) place = places[place];
    }
    return halves;
  }

  void add_elements(int dim) {
    const ElementList& list = mesh_.elements[dim];
    std::array<std::vector<VtkKind>, shape_count> parts;
    for (const auto& [element, group] : with_one_group_each(mesh_, dim)) {
      std::vector<VtkKind>& own = parts[static_cast<int>(list.shapes[element])];
      if (own.empty()) own = parts_to_write(list.shapes[element]);
      for (int part = 0; part < std::ssize(own); ++part) {
        for (const int place : own[part].order) grid_.connectivity.push_back(list[element][place]);
        grid_.offsets.push_back(std::ssize(grid_.connectivity));
        grid_.types.push_back(own[part].type);
        groups_.push_back(group);
        halves_.push_back(own.size() == 1 ? 0 : part + 1);
        if (dim == mesh_.dim) origins_.push_back(element);
      }
    }
  }

  /// Faces get zeros.
  GridArray cell_array(const DataArray& array) const {
    std::vector<double> values = array.picked(origins_).values;
    values.resize(groups_.size() * array.components);
    return {array.name, array.components, std::move(values)};
  }

  void add_arrays() {
    std::vector<GridArray>& on_cells = grid_.cell_data;
    std::vector<GridArray>& at_points = grid_.point_data;
    if (!frame_.regular_distortion.empty())
      on_cells.push_back(cell_array({"regular_distortion", 1, frame_.regular_distortion}));
    if (!frame_.distortion.empty()) {
      grid_.cell_scalars = "distortion";
      on_cells.push_back(cell_array({"distortion", 1, frame_.distortion}));
      on_cells.push_back(cell_array({"jacobian_ratio", 1, frame_.jacobian_ratio}));
      at_points.push_back({"mesh_velocity", 3, flat_vectors(frame_.velocity)});
    }
    for (const NodalArray& field : frame_.fields)
      add_under_free_name({field.name, field.components, field.values}, at_points);
    for (const DataArray& array : mesh_.point_data)
      add_under_free_name({array.name, array.components, array.values}, at_points);
    for (const DataArray& array : mesh_.cell_data) add_under_free_name(cell_array(array), on_cells);
  }

  void add_group(const Group& group) {
    if (group.tag <= 0) return;
    std::vector<int> values{group.dim, group.tag};
    if (group.dim == mesh_.dim) {
      for (int cell = 0; cell < std::ssize(origins_); ++cell) {
        if (groups_[cell] != group.tag && halves_[cell] != 1 &&
            mesh_.labels.in_group(mesh_.cells().entities[origins_[cell]], group))
          values.push_back(cell);
      }
    } else if (group.dim >= 0 && group.dim < mesh_.dim && !style_.faces_as_cells) {
      for (const int face : elements_in(mesh_, group)) {
        std::vector<int> corners = mesh_.corners(mesh_.elements[group.dim], face);
        corners.resize(4, -1);
        values.insert(values.end(), corners.begin(), corners.end());
      }
    }
    std::string name =
        fmt::format("{}{} of dimension {}", group_field_prefix, group.tag, group.dim);
    if (!group.name.empty()) name += ": " + group.name;
    grid_.field_data.push_back({.name = name, .values = std::move(values)});
  }

  const Frame& frame_;
  const MeshData& mesh_;
  const GridStyle& style_;
  VtkGrid grid_;
  std::vector<int> groups_;   ///< For each of the grid's cells.
  std::vector<int> halves_;   ///< Likewise.
  std::vector<int> origins_;  ///< Which cell of the mesh each is, or is half of. Faces have none.
};

}  // namespace

VtkGrid to_vtk_grid(const Frame& frame, const GridStyle& style) {
  return GridMaker(frame, style).make();
}

}  // namespace curvale
