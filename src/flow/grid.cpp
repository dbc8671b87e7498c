#include "flow/grid.h"

#include <curvale/dealii/deal_mesh.h>
#include <deal.II/base/function.h>
#include <deal.II/fe/fe_system.h>
#include <deal.II/fe/fe_values.h>
#include <deal.II/numerics/vector_tools_integrate_difference.h>

#include <numeric>

#include "flow/periodic_faces.h"
#include "flow/rules.h"

namespace curvale::flow {
namespace {

template <int dim>
dealii::Quadrature<dim> to_deal(const Rule& rule) {
  std::vector<dealii::Point<dim>> points(rule.points.size());
  for (std::size_t q = 0; q < points.size(); ++q)
    std::copy_n(&rule.points[q][1], dim, &points[q][0]);
  return {points, rule.weights};
}

/// If corner k of a face is corner `order[k]` of the other.
template <int dim>
std::vector<int> matching_points(const Rule& face, const std::vector<int>& order) {
  std::vector<int> matches;
  for (const auto& point : face.points) {
    const auto gap = [&](std::size_t other) {
      double sum = 0;
      for (int k = 0; k < dim; ++k) sum += std::abs(point[k] - face.points[other][order[k]]);
      // A point can be in a rule twice.
      return std::ranges::count(matches, other) > 0 ? dim : sum;
    };
    std::size_t best = 0;
    for (std::size_t other = 1; other < face.points.size(); ++other)
      best = gap(other) < gap(best) ? other : best;
    matches.push_back(static_cast<int>(best));
  }
  return matches;
}

/// Fills in the reference, and gives its points.
template <int dim>
Rule tabulate(int mesh_degree, const LagrangeDG<dim>& basis, Reference<dim>& reference) {
  // A basis function times σ, and on a face times the mesh's flux.
  const int degree = static_cast<int>(basis.degree);
  const int exact = degree + dim * (mesh_degree - 1);
  Rule rule = simplex_rule(dim, std::max({1, exact, 2 * degree}));
  const Rule face = symmetric_rule(dim - 1, std::max(exact, 2 * degree) + 1);
  reference.sides = dim + 1;
  reference.volume_points = static_cast<int>(rule.points.size());
  reference.face_points = static_cast<int>(face.points.size());
  for (int side = 0; side <= dim; ++side) {
    reference.normals[side] =
        side == 0 ? Vector<dim>::Ones().eval() : (-Vector<dim>::Unit(side - 1)).eval();
    for (const auto& point : face.points) {
      auto& place = rule.points.emplace_back();
      for (int k = 0; k < dim; ++k) place[face_corner(side, k)] = point[k];
    }
    rule.weights.insert(rule.weights.end(), face.weights.begin(), face.weights.end());
  }
  for (const auto& order : corner_orders(dim))
    reference.matches.push_back(matching_points<dim>(face, order));

  reference.weights = rule.weights;
  const dealii::Quadrature<dim> points = to_deal<dim>(rule);
  reference.values.setZero(points.size(), basis.n_dofs_per_cell());
  reference.slopes.fill(reference.values);
  for (int q = 0; q < reference.points(); ++q) {
    for (unsigned i = 0; i < basis.n_dofs_per_cell(); ++i) {
      reference.values(q, i) = basis.shape_value(i, points.point(q));
      for (int k = 0; k < dim; ++k)
        reference.slopes[k](q, i) = basis.shape_grad(i, points.point(q))[k];
    }
  }
  return rule;
}

}  // namespace

template <int dim>
struct Grid<dim>::Parts {
  Parts(MovingMesh& mesh, int degree, int components, Reference<dim>& reference)
      : bridge(mesh),
        basis(degree),
        element(basis, components),
        dofs(bridge.triangulation()),
        geometry(bridge.mapping(), basis, to_deal<dim>(tabulate(mesh.degree(), basis, reference)),
                 dealii::update_quadrature_points | dealii::update_jacobians) {}

  DealMesh<dim> bridge;
  LagrangeDG<dim> basis;
  dealii::FESystem<dim> element;
  dealii::DoFHandler<dim> dofs;
  dealii::FEValues<dim> geometry;
};

template <int dim>
Grid<dim>::Grid(MovingMesh& mesh, const FlowSettings& settings, int components)
    : mesh_(&mesh),
      settings_(&settings),
      parts_(std::make_unique<Parts>(mesh, settings.degree, components, reference_)) {
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim == dim - 1) boundary_tags_.push_back(group.tag);
  }
  list_cells();
  list_faces();
}

template <int dim>
Grid<dim>::~Grid() = default;

template <int dim>
void Grid<dim>::update() {
  if (!parts_->bridge.update()) return;
  list_cells();
  list_faces();
}

template <int dim>
void Grid<dim>::list_cells() {
  cell_ids_.clear();
  numbers_.clear();
  for (const int id : parts_->bridge.cell_ids()) {
    const std::vector<int> groups =
        settings_->solid.empty() ? std::vector<int>() : mesh_->cell_groups(id);
    const bool is_solid = std::ranges::find_first_of(groups, settings_->solid) != groups.end();
    numbers_.push_back(is_solid ? -1 : static_cast<int>(cell_ids_.size()));
    if (!is_solid) cell_ids_.push_back(id);
  }
  if (cell_ids_.empty()) throw InputError("flow.solid leaves no cells to solve on");
}

template <int dim>
void Grid<dim>::list_faces() {
  const auto orders = corner_orders(dim);
  faces_.clear();
  for (const auto& cell : parts_->bridge.triangulation().active_cell_iterators()) {
    if (numbers_[cell->active_cell_index()] < 0) continue;
    for (const unsigned f : cell->face_indices()) {
      Face face{numbers_[cell->active_cell_index()], corner_opposite<dim>(f)};
      if (cell->at_boundary(f) || numbers_[cell->neighbor(f)->active_cell_index()] < 0) {
        face.groups = mesh_->facet_groups(cell_ids()[face.cell], face.side);
        faces_.push_back(std::move(face));
        continue;
      }
      const auto other = cell->neighbor(f);
      face.neighbour = numbers_[other->active_cell_index()];
      if (face.neighbour < face.cell) continue;
      face.neighbour_side = corner_opposite<dim>(cell->neighbor_face_no(f));
      const auto fits = [&](const std::vector<int>& order) {
        bool same = true;
        for (int k = 0; k < dim; ++k)
          same &= cell->vertex_index(face_corner(face.side, k)) ==
                  other->vertex_index(face_corner(face.neighbour_side, order[k]));
        return same;
      };
      face.match = static_cast<int>(std::ranges::find_if(orders, fits) - orders.begin());
      faces_.push_back(std::move(face));
    }
  }
  join_periodic_faces(*mesh_, *settings_, cell_ids_, faces_);
}

template <int dim>
std::vector<Placed<dim>> Grid<dim>::place(std::span<const double> points) {
  parts_->bridge.place(points);
  dealii::FEValues<dim>& geometry = parts_->geometry;
  std::vector<Placed<dim>> all;
  all.reserve(cell_ids().size() * reference_.points());
  for (const auto& cell : parts_->bridge.triangulation().active_cell_iterators()) {
    if (numbers_[cell->active_cell_index()] < 0) continue;
    geometry.reinit(cell);
    for (const unsigned q : geometry.quadrature_point_indices()) {
      Placed<dim>& placed = all.emplace_back();
      for (int i = 0; i < dim; ++i) {
        placed.point[i] = geometry.quadrature_point(q)[i];
        for (int k = 0; k < dim; ++k) placed.jacobian(i, k) = geometry.jacobian(q)[i][k];
      }
    }
  }
  return all;
}

template <int dim>
double Grid<dim>::distance(FieldId field, const std::function<double(const Vector3&)>& function) {
  Parts& own = *parts_;
  update();
  own.dofs.reinit(own.bridge.triangulation());
  own.dofs.distribute_dofs(own.element);
  const unsigned components = own.element.n_components();
  const dealii::VectorFunctionFromScalarFunctionObject<dim> wanted(
      [&](const dealii::Point<dim>& p) {
        return function({p[0], p[1], dim == 3 ? p[dim - 1] : 0});
      },
      0, components);
  const dealii::ComponentSelectFunction<dim> first(0, components);
  dealii::Vector<double> by_cell(numbers_.size());
  dealii::VectorTools::integrate_difference(
      own.bridge.mapping(), own.dofs, own.bridge.to_vector(field, own.dofs), wanted, by_cell,
      to_deal<dim>(simplex_rule(dim, 2 * own.basis.degree + 4)), dealii::VectorTools::L2_norm,
      &first);
  for (std::size_t cell = 0; cell < numbers_.size(); ++cell) {
    if (numbers_[cell] < 0) by_cell[cell] = 0;
  }
  return std::sqrt(std::inner_product(by_cell.begin(), by_cell.end(), by_cell.begin(), 0.0));
}

template <int dim>
Eigen::MatrixXd Grid<dim>::values_at_nodes() const {
  const LagrangeDG<dim> nodes(mesh_->degree());
  Eigen::MatrixXd values(nodes.n_dofs_per_cell(), parts_->basis.n_dofs_per_cell());
  for (int node = 0; node < values.rows(); ++node) {
    for (int i = 0; i < values.cols(); ++i)
      values(node, i) = parts_->basis.shape_value(i, nodes.unit_support_point(node));
  }
  return values;
}

template class Grid<2>;
template class Grid<3>;

}  // namespace curvale::flow
