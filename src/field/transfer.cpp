#include "field/transfer.h"

#include <algorithm>
#include <map>

#include "element/bernstein.h"
#include "field/limiter.h"
#include "field/node_name.h"
#include "field/overlay.h"
#include "mesh/queries.h"

namespace curvale {
namespace {

/// Over the cells of one entity, or over all for `no_entity`.
double mean_over(std::span<const CellValues> cells, std::span<const int> entities, int region,
                 int component) {
  double integral = 0;
  double volume = 0;
  for (std::size_t c = 0; c < cells.size(); ++c) {
    if (region != no_entity && entities[c] != region) continue;
    integral += cells[c].integral(component);
    volume += cells[c].volume();
  }
  return integral / volume;
}

/// One field in one cavity. It works on the differences from one of the old values, which are zero
/// for a constant.
template <int dim>
class Projection {
 public:
  Projection(const Integrator<dim>& integrator, const Mesh<dim>& mesh, const Replacement& done,
             const Overlay& overlay, Field& field)
      : integrator_(integrator),
        mesh_(mesh),
        done_(done),
        overlay_(overlay),
        field_(field),
        components_(field.spec.components),
        lattice_(dim, field.spec.degree),
        base_(field.on(done.old_cells[0]).begin(),
              field.on(done.old_cells[0]).begin() + components_),
        low_(base_),
        high_(base_) {
    const Matrix to_bernstein = inverse(bernstein_values(lattice_, lattice_.points()));
    for (std::size_t c = 0; c < done.old_cells.size(); ++c) {
      CellValues& cell = old_.emplace_back(
          CellValues{Matrix(lattice_.size(), components_),
                     integrator.moments(lattice_.degree(), overlay.old_weights[c])});
      const std::span<const double> values = field.on(done.old_cells[c]);
      for (int i = 0; i < field.width; ++i) {
        cell.values(i / components_, i % components_) = values[i] - base_[i % components_];
        widen_bounds(i % components_, values[i]);
      }
      coefficients_.push_back(to_bernstein * cell.values);
    }
    field.make_room(mesh.cell_capacity());
  }

  void carry_discontinuous() {
    std::vector<CellValues> cells;
    for (const Overlay::NewCell& cell : overlay_.cells) {
      const auto [mass, load] = system_of(cell);
      cells.push_back(
          {solve_positive(mass, load), integrator_.moments(lattice_.degree(), cell.weights)});
    }
    // The old field jumps inside the new cells, so the rule has not quite found its integral.
    std::vector<int> regions = done_.old_entities;
    sort_unique(regions);
    if (regions.size() > 1) regions.push_back(no_entity);
    for (int k = 0; k < components_; ++k) {
      for (const int region : regions) keep_mean(cells, k, region);
      if (!field_.spec.limited) continue;
      widen_bounds(k, base_[k] + mean_over(old_, done_.old_entities, no_entity, k));
      limit(cells, k, low_[k] - base_[k], high_[k] - base_[k]);
    }
    for (std::size_t c = 0; c < cells.size(); ++c) {
      for (int i = 0; i < lattice_.size(); ++i) store(cells[c].values.row(i), node_values(c, i));
    }
  }

  void carry_continuous() {
    const auto kept = kept_nodes();
    std::map<NodeName, int> unknowns;
    std::vector<int> numbers;  // Of each node of each new cell; -1 where it is kept.
    for (std::size_t c = 0; c < done_.cells.size(); ++c) {
      for (int i = 0; i < lattice_.size(); ++i) {
        const NodeName name(mesh_.corners(done_.cells[c]), lattice_[i]);
        const auto found = kept.find(name);
        if (found != kept.end()) std::ranges::copy(found->second, node_values(c, i).begin());
        numbers.push_back(
            found != kept.end() ? -1 : unknowns.try_emplace(name, unknowns.size()).first->second);
      }
    }
    const int count = static_cast<int>(unknowns.size());
    Matrix mass(count, count);
    Matrix load(count, components_);
    for (std::size_t c = 0; c < done_.cells.size(); ++c)
      assemble(c, &numbers[c * lattice_.size()], mass, load);
    const Matrix solution = solve_positive(mass, load);
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      if (numbers[i] >= 0)
        store(solution.row(numbers[i]), node_values(i / lattice_.size(), i % lattice_.size()));
    }
  }

 private:
  void widen_bounds(int component, double value) {
    low_[component] = std::min(low_[component], value);
    high_[component] = std::max(high_[component], value);
  }

  std::span<double> node_values(std::size_t cell, std::size_t node) {
    return field_.on(done_.cells[cell]).subspan(node * components_, components_);
  }

  void store(const double* differences, std::span<double> values) const {
    for (int k = 0; k < components_; ++k) {
      values[k] = base_[k] + differences[k];
      if (field_.spec.limited) values[k] = std::clamp(values[k], low_[k], high_[k]);
    }
  }

  /// The mass matrix of a new cell, and the old field's products with its basis.
  std::pair<Matrix, Matrix> system_of(const Overlay::NewCell& cell) const {
    std::vector<Barycentric> places;
    for (const Location& source : cell.sources) places.push_back(source.place);
    const Matrix there = bernstein_values(lattice_, places);
    const Matrix& basis = integrator_.basis(lattice_.degree());
    Matrix samples(integrator_.size(), components_);
    Matrix weighted(lattice_.size(), integrator_.size());
    for (int q = 0; q < integrator_.size(); ++q) {
      const Matrix& coefficients = coefficients_[cell.sources[q].cell];
      for (int i = 0; i < lattice_.size(); ++i) {
        for (int k = 0; k < components_; ++k) samples(q, k) += there(q, i) * coefficients(i, k);
        weighted(i, q) = cell.weights[q] * basis(q, i);
      }
    }
    return {weighted * basis, weighted * samples};
  }

  void keep_mean(std::vector<CellValues>& cells, int component, int region) const {
    std::vector<int> entities;
    for (const CellId cell : done_.cells) entities.push_back(mesh_.entity(cell));
    const double lost = mean_over(old_, done_.old_entities, region, component) -
                        mean_over(cells, entities, region, component);
    for (std::size_t c = 0; c < cells.size(); ++c) {
      if (region == no_entity || entities[c] == region) cells[c].shift(component, lost);
    }
  }

  /// The old values on the faces that a cell outside has too, or that are still on a feature.
  std::map<NodeName, std::vector<double>> kept_nodes() const {
    const auto is_kept = [&](const Face& face) {
      return mesh_.constrained(face) ||
             std::ranges::any_of(mesh_.cells_at(face[0]), [&](CellId cell) {
               return face.lies_in(mesh_.corners(cell)) && !contains(done_.cells, cell);
             });
    };
    std::map<NodeName, std::vector<double>> kept;
    const Element& element = mesh_.element();
    for (std::size_t c = 0; c < done_.old_cells.size(); ++c) {
      Corners<dim> corners;
      for (int k = 0; k <= dim; ++k)
        corners[k] = done_.old_nodes[c * element.size() + element.lattice().corner(k)];
      for (int i = 0; i < lattice_.size(); ++i) {
        const NodeName name(corners, lattice_[i]);
        const double* first = &field_.on(done_.old_cells[c])[i * components_];
        if (is_kept(name.face)) kept.try_emplace(name, first, first + components_);
      }
    }
    return kept;
  }

  void assemble(std::size_t cell, const int* numbers, Matrix& mass, Matrix& load) {
    const auto [own_mass, own_load] = system_of(overlay_.cells[cell]);
    for (int i = 0; i < lattice_.size(); ++i) {
      if (numbers[i] < 0) continue;
      for (int k = 0; k < components_; ++k) load(numbers[i], k) += own_load(i, k);
      for (int j = 0; j < lattice_.size(); ++j) {
        if (numbers[j] >= 0) mass(numbers[i], numbers[j]) += own_mass(i, j);
        for (int k = 0; k < components_ && numbers[j] < 0; ++k)
          load(numbers[i], k) -= own_mass(i, j) * (node_values(cell, j)[k] - base_[k]);
      }
    }
  }

  const Integrator<dim>& integrator_;
  const Mesh<dim>& mesh_;
  const Replacement& done_;
  const Overlay& overlay_;
  Field& field_;
  int components_;
  Lattice lattice_;
  std::vector<double> base_;
  std::vector<double> low_;
  std::vector<double> high_;
  std::vector<CellValues> old_;
  std::vector<Matrix> coefficients_;  ///< Of the old cells, in Bernstein form.
};

}  // namespace

template <int dim>
void transfer(const Integrator<dim>& integrator, const Mesh<dim>& mesh, const Replacement& done,
              std::span<Field> fields) {
  if (fields.empty()) return;
  const Overlay overlay = lay_over(integrator, mesh, done);
  for (Field& field : fields) {
    Projection<dim> projection(integrator, mesh, done, overlay, field);
    field.spec.continuous ? projection.carry_continuous() : projection.carry_discontinuous();
  }
}

template void transfer(const Integrator<2>&, const Mesh<2>&, const Replacement&, std::span<Field>);
template void transfer(const Integrator<3>&, const Mesh<3>&, const Replacement&, std::span<Field>);

}  // namespace curvale
