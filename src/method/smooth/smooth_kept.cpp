#include "method/smooth/smooth_kept.h"

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "mesh/topology/whole_cells.h"
#include "method/smooth/target_energy.h"
#include "method/smooth/tuning.h"
#include "model/geometry/wall_deviations.h"

namespace curvale {
namespace {

/// Minimises a `TargetEnergy` by preconditioned conjugate gradients (Polak and Ribière). A vertex
/// on a wall stays in its tangent space.
template <int dim>
class KeptDescent {
 public:
  using Vectors = std::vector<Point<dim>>;

  /// `projectors` restrict each vertex's shift to the directions that it may take. `shared` joins
  /// the vertices to those of other ranks, if there are any.
  KeptDescent(const TargetEnergy<dim>& energy, std::vector<SmallMatrix<dim>> projectors,
              const std::shared_ptr<const Halo>& shared)
      : ranks_(shared ? shared->ranks() : Ranks()),
        energy_(energy),
        projectors_(std::move(projectors)),
        laplacian_(static_cast<int>(projectors_.size()), energy.springs(),
                   Laplacian::Method::automatic, shared),
        shifts_(projectors_.size()),
        value_(ranks_.sum(energy.evaluate(shifts_, gradient_))) {}

  Vectors minimise() && {
    Vectors direction(shifts_.size());
    Vectors last_uphill(shifts_.size());
    double last_slope = 0;
    for (int iteration = 0, idle = 0; iteration < smooth_tuning.target_iterations && idle < 2;
         ++iteration) {
      const Vectors uphill = preconditioned_gradient();
      const double slope = inner(gradient_, uphill);
      const double beta =
          iteration == 0 ? 0 : std::max(0.0, (slope - inner(gradient_, last_uphill)) / last_slope);
      const bool descends = beta * inner(gradient_, direction) < slope / 2;
      for (std::size_t i = 0; i < uphill.size(); ++i)
        direction[i] = (descends ? beta : 0) * direction[i] - uphill[i];
      const double before = value_;
      if (!(slope > 0) || !step_along(direction)) break;
      idle = before - value_ < smooth_tuning.target_tolerance * before ? idle + 1 : 0;
      last_uphill = uphill;
      last_slope = slope;
    }
    return std::move(shifts_);
  }

 private:
  /// Returns the product of a gradient, of which each rank has a summand, and a step.
  double inner(const Vectors& a, const Vectors& b) const {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) sum += dot(a[i], b[i]);
    return ranks_.sum(sum);
  }

  Vectors preconditioned_gradient() const {
    std::vector<double> values;
    for (std::size_t i = 0; i < gradient_.size(); ++i) {
      const Point<dim> force = projectors_[i] * gradient_[i];
      values.insert(values.end(), force.x.begin(), force.x.end());
    }
    laplacian_.precondition(values, dim);
    Vectors result(gradient_.size());
    for (std::size_t i = 0; i < result.size(); ++i) {
      std::copy_n(&values[i * dim], dim, result[i].x.begin());
      result[i] = projectors_[i] * result[i];
    }
    return result;
  }

  /// Backtracks until the energy falls. The slopes at both ends tell what length to try next time.
  bool step_along(const Vectors& direction) {
    const double slope = inner(gradient_, direction);
    Vectors trial = shifts_;
    Vectors gradient;
    for (int attempt = 0; attempt < smooth_tuning.target_backtracks;
         ++attempt, length_ /= smooth_tuning.target_step_divisor) {
      for (std::size_t i = 0; i < trial.size(); ++i) trial[i] = shifts_[i] + length_ * direction[i];
      const double value = ranks_.sum(energy_.evaluate(trial, gradient));
      if (!(value <= value_ + smooth_tuning.target_armijo * length_ * slope)) continue;
      length_ /= smooth_tuning.target_secant.clamp(1 - inner(gradient, direction) / slope);
      value_ = value;
      shifts_ = std::move(trial);
      gradient_ = std::move(gradient);
      return true;
    }
    return false;
  }

  Ranks ranks_;
  const TargetEnergy<dim>& energy_;
  std::vector<SmallMatrix<dim>> projectors_;
  Laplacian laplacian_;
  Vectors shifts_;
  Vectors gradient_;
  double value_;
  double length_ = 1;
};

using Fractions = IdVector<NodeId, double>;

/// `change(fractions, points)` makes a fraction of a change at each leading vertex, and returns the
/// columns' scales. The fractions are halved around inverted cells, and then everywhere, in turn. A
/// vertex whose face would leave its wall stays.
template <int dim, class Change>
void apply_where_valid(Mesh<dim>& mesh, const Constraints<dim>& constraints,
                       const Inspector<dim>& inspector, Change&& change) {
  const KeptRegion<dim>& region = constraints.layers;
  const NodePoints<dim> starts = mesh.points();
  Fractions fractions(mesh.node_capacity(), 1);
  for (int attempt = 0; attempt < smooth_tuning.valid_attempts; ++attempt) {
    NodePoints<dim> points = starts;
    const ColumnScales& scales = change(fractions, points);
    region.place(constraints.geometry, scales, points);
    adopt_kept_nodes(points, constraints.geometry, mesh);
    constraints.enforce(mesh, {.sliding_nodes = true});
    const std::vector<CellId> invalid =
        inspector.invalid_cells(mesh, owned_among(mesh, moved_cells(mesh, starts)));
    std::vector<NodeId> misfits = corners_of_misfits(mesh, starts, constraints.geometry);
    std::erase_if(misfits,
                  [&](NodeId vertex) { return !region.is_free(vertex) || fractions[vertex] == 0; });
    const bool is_valid = ranks_of(mesh).all(invalid.empty());
    if (is_valid && ranks_of(mesh).all(misfits.empty())) return;
    mesh.set_points(starts);
    sort_unique(misfits);
    for (const NodeId vertex : union_over_ranks(mesh, misfits))
      fractions[region.leader(vertex)] = 0;
    std::vector<NodeId> leaders =
        !is_valid && attempt % 2 == 1 ? region.vertices() : std::vector<NodeId>();
    for (const CellId cell : invalid) {
      for (const NodeId vertex : whole_corners(mesh, cell)) leaders.push_back(vertex);
    }
    for (NodeId& vertex : leaders) vertex = region.leader(vertex);
    sort_unique(leaders);
    for (const NodeId vertex : union_over_ranks(mesh, leaders)) fractions[vertex] /= 2;
    constraints.take_min(mesh, fractions);
  }
}

template <int dim>
void scale_columns(Mesh<dim>& mesh, const Constraints<dim>& constraints,
                   const Inspector<dim>& inspector) {
  const KeptRegion<dim>& region = constraints.layers;
  const ColumnScales present = region.scales(mesh.points());
  const ColumnScales wanted = region.wanted_scales(mesh);
  bool are_alike = true;
  for (std::size_t c = 0; c < wanted.size(); ++c)
    are_alike &= std::abs(present[c] - wanted[c]) < smooth_tuning.negligible_scaling ||
                 !has_complete_star(mesh, region.columns()[c].foot);
  if (ranks_of(mesh).all(are_alike)) return;
  apply_where_valid(
      mesh, constraints, inspector, [&](const Fractions& fractions, NodePoints<dim>& /*points*/) {
        ColumnScales scales = wanted;
        for (std::size_t c = 0; c < scales.size(); ++c)
          scales[c] +=
              (1 - fractions[region.leader(region.columns()[c].foot)]) * (present[c] - wanted[c]);
        return scales;
      });
}

template <int dim>
void move_free_vertices(Mesh<dim>& mesh, const Constraints<dim>& constraints,
                        const Inspector<dim>& inspector) {
  const KeptRegion<dim>& region = constraints.layers;
  std::vector<NodeId> movable = region.vertices();
  std::erase_if(movable, [&](NodeId vertex) {
    return !has_complete_star(mesh, vertex) || !region.is_free(vertex);
  });
  if (ranks_of(mesh).all(movable.empty())) return;
  const TargetEnergy<dim> energy(mesh, constraints, movable);
  if (energy.strain() < smooth_tuning.negligible_energy) return;
  std::vector<SmallMatrix<dim>> projectors(movable.size(), SmallMatrix<dim>::identity());
  for (std::size_t i = 0; i < movable.size(); ++i) {
    const int manifold = region.bond(movable[i]);
    if (manifold < 0) continue;
    const Point<dim> axis =
        constraints.geometry.project(manifold, mesh.point(movable[i])).direction;
    const SmallMatrix<dim> along = SmallMatrix<dim>::outer(axis, axis);
    projectors[i] = constraints.geometry[manifold].curve ? along : projectors[i] - along;
  }
  const std::vector<Point<dim>> shifts =
      KeptDescent<dim>(energy, std::move(projectors), halo_of<dim>(mesh, movable)).minimise();
  Deformation<dim> deformation(mesh);
  for (std::size_t i = 0; i < movable.size(); ++i) deformation.set(movable[i], shifts[i]);
  constraints.reconcile(mesh, deformation);
  const ColumnScales scales = region.scales(mesh.points());
  apply_where_valid(
      mesh, constraints, inspector,
      [&](const Fractions& fractions, NodePoints<dim>& points) -> const ColumnScales& {
        for (const NodeId vertex : movable)
          points[vertex] += fractions[vertex] * deformation[vertex];
        return scales;
      });
}

}  // namespace

template <int dim>
void smooth_kept_cells(Mesh<dim>& mesh, const Constraints<dim>& constraints,
                       const Inspector<dim>& inspector) {
  if (constraints.layers.empty()) return;
  scale_columns(mesh, constraints, inspector);
  move_free_vertices(mesh, constraints, inspector);
}

CURVALE_INSTANTIATE(smooth_kept_cells);

}  // namespace curvale
