#include "solvers/flow/grid.h"

#include <curvale/dealii/deal_mesh.h>
#include <deal.II/base/function.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>
#include <numeric>

#include "solvers/flow/rules.h"

namespace curvale::flow {

/// Hides deal.II's template parameter for the dimension.
class Grid::Bridge {
 public:
  virtual ~Bridge() = default;

  /// Returns true if the cells have changed.
  virtual bool update() = 0;

  /// Lists each face once, with the cells renumbered by `numbers`, and without boundary conditions.
  virtual std::vector<Face> faces(const std::vector<int>& numbers) const = 0;

  /// Returns the L² error on each of the mesh's cells.
  virtual dealii::Vector<double> distances(FieldId field, const Function& function) = 0;
};

template <int dim>
class Grid::BridgeIn : public Bridge {
 public:
  BridgeIn(MovingMesh& mesh, int degree, int components)
      : mesh_(mesh), element_(LagrangeDG<dim>(degree), components), dofs_(mesh_.triangulation()) {}

  bool update() override { return mesh_.update(); }

  std::vector<Face> faces(const std::vector<int>& numbers) const override {
    const auto orders = corner_orders(dim);
    std::vector<Face> all;
    for (const auto& cell : mesh_.triangulation().active_cell_iterators()) {
      if (numbers[cell->active_cell_index()] < 0) continue;
      for (const unsigned f : cell->face_indices()) {
        Face face{numbers[cell->active_cell_index()], corner_opposite<dim>(f)};
        if (!cell->at_boundary(f)) face.neighbour = numbers[cell->neighbor(f)->active_cell_index()];
        if (face.neighbour < 0) all.push_back(face);
        if (face.neighbour < face.cell) continue;
        const auto other = cell->neighbor(f);
        face.neighbour_side = corner_opposite<dim>(cell->neighbor_face_no(f));
        const auto fits = [&](const std::vector<int>& order) {
          bool same = true;
          for (int k = 0; k < dim; ++k)
            same &= cell->vertex_index(face_corner(face.side, k)) ==
                    other->vertex_index(face_corner(face.neighbour_side, order[k]));
          return same;
        };
        face.match = static_cast<int>(std::ranges::find_if(orders, fits) - orders.begin());
        all.push_back(face);
      }
    }
    return all;
  }

  dealii::Vector<double> distances(FieldId field, const Function& function) override {
    dofs_.reinit(mesh_.triangulation());
    dofs_.distribute_dofs(element_);
    const unsigned components = element_.n_components();
    const dealii::VectorFunctionFromScalarFunctionObject<dim> wanted(
        [&](const dealii::Point<dim>& p) {
          return function({p[0], p[1], dim == 3 ? p[dim - 1] : 0});
        },
        0, components);
    const dealii::ComponentSelectFunction<dim> first(0, components);
    dealii::Vector<double> by_cell(mesh_.cell_ids().size());
    dealii::VectorTools::integrate_difference(
        mesh_.mapping(), dofs_, mesh_.to_vector(field, dofs_), wanted, by_cell,
        to_deal<dim>(simplex_rule(dim, 2 * element_.degree + 4)), dealii::VectorTools::L2_norm,
        &first);
    return by_cell;
  }

 private:
  DealMesh<dim> mesh_;
  dealii::FESystem<dim> element_;
  dealii::DoFHandler<dim> dofs_;
};

Grid::Grid(MovingMesh& mesh, const FlowSettings& settings, int components)
    : mesh_(&mesh),
      settings_(&settings),
      reference_(make_reference(mesh.dim(), settings.degree, mesh.degree())),
      shared_(mesh) {
  if (shared_.any(mesh.cells().empty()))
    throw InputError("the flow solver needs some cells on every rank; use fewer ranks");
  if (mesh.dim() == 2) {
    bridge_ = std::make_unique<BridgeIn<2>>(mesh, settings.degree, components);
  } else {
    bridge_ = std::make_unique<BridgeIn<3>>(mesh, settings.degree, components);
  }
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim == mesh.dim() - 1) boundary_tags_.push_back(group.tag);
  }
  list_cells_and_faces();
}

Grid::~Grid() = default;

void Grid::update() {
  if (bridge_->update()) list_cells_and_faces();
}

bool Grid::is_solid(int id) const {
  if (settings_->solid.empty()) return false;
  const std::vector<int> groups = mesh_->cell_groups(id);
  return std::ranges::find_first_of(groups, settings_->solid) != groups.end();
}

void Grid::list_cells_and_faces() {
  cell_ids_.clear();
  numbers_.clear();
  for (const int id : mesh_->cells()) {
    numbers_.push_back(is_solid(id) ? -1 : cells());
    if (numbers_.back() >= 0) cell_ids_.push_back(id);
  }
  const MeshPart& part = shared_.part();
  const auto own_count = static_cast<int>(
      std::ranges::count_if(cell_ids_, [&](int id) { return part.owner(id) == part.rank(); }));
  faces_ = bridge_->faces(numbers_);
  if (may_have_inner_walls_)
    may_have_inner_walls_ = shared_.any(split_inner_walls(*mesh_, *settings_, cell_ids_, faces_));
  apply_boundary_conditions(*mesh_, *settings_, cell_ids_, own_count, faces_);
  if (own_count < cells()) drop_far_ghosts(own_count);
  shared_.list(cell_ids_, own_count);
  if (shared_.total() == 0) throw InputError("flow.solid leaves no cells to solve on");
}

/// Drops all faces and ghosts that do not touch an owned cell across a face.
void Grid::drop_far_ghosts(int own_count) {
  const auto is_own = [&](int cell) { return cell >= 0 && cell < own_count; };
  std::erase_if(faces_,
                [&](const Face& face) { return !is_own(face.cell) && !is_own(face.neighbour); });
  std::vector<bool> is_near(cell_ids_.size());
  for (const Face& face : faces_)
    is_near[face.cell] = is_near[std::max(face.neighbour, face.cell)] = true;
  std::vector<int> new_numbers(cell_ids_.size(), -1);
  int count = 0;
  for (int cell = 0; cell < cells(); ++cell) {
    if (is_own(cell) || is_near[cell]) cell_ids_[new_numbers[cell] = count++] = cell_ids_[cell];
  }
  cell_ids_.resize(count);
  const auto renumber = [&](int& cell) { cell = cell < 0 ? cell : new_numbers[cell]; };
  std::ranges::for_each(numbers_, renumber);
  for (Face& face : faces_) {
    renumber(face.cell);
    renumber(face.neighbour);
  }
}

double Grid::distance(FieldId field, const Function& function) {
  update();
  dealii::Vector<double> by_cell = bridge_->distances(field, function);
  for (std::size_t cell = 0; cell < numbers_.size(); ++cell) {
    if (numbers_[cell] < 0 || numbers_[cell] >= shared_.own()) by_cell[cell] = 0;
  }
  return std::sqrt(
      shared_.sum(std::inner_product(by_cell.begin(), by_cell.end(), by_cell.begin(), 0.0)));
}

}  // namespace curvale::flow
