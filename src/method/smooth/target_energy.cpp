#include "method/smooth/target_energy.h"

#include <numbers>

#include "mesh/topology/sharing.h"
#include "mesh/topology/whole_cells.h"
#include "method/smooth/tuning.h"

namespace curvale {
namespace {

/// Returns the energy of a map, and its derivative.
template <int dim>
std::pair<double, SmallMatrix<dim>> energy_of(const SmallMatrix<dim>& map) {
  const double size = determinant(map);
  if (!(size > 0)) return {infinity, {}};
  constexpr double size_weight = smooth_tuning.target_size_weight;
  const double square = squared_norm(map);
  const double shape = power<2>(square / (dim * (dim == 2 ? size : power<2>(std::cbrt(size)))));
  const double by_size = -4 * shape / (dim * size) + size_weight * (1 - 1 / (size * size));
  return {shape - 1 + size_weight * (size + 1 / size - 2),
          (4 * shape / square) * map + by_size * cofactors(map)};
}

/// A simplex beside the kept cells has its present shape as its target, unless it is poor. They
/// could otherwise crush it little by little. This returns the target of a poor one.
template <int dim>
std::optional<SmallMatrix<dim>> regular_target(const SmallMatrix<dim>& edges) {
  SmallMatrix<dim> regular;
  regular.columns[0][0] = 1;
  regular.columns[1] = resized<dim>(Point<2>{{0.5, std::numbers::sqrt3 / 2}});
  if constexpr (dim == 3) regular.columns[2] = {{0.5, std::numbers::sqrt3 / 6, std::sqrt(2.0 / 3)}};
  const SmallMatrix<dim> map = edges * inverse(regular);
  const double square = squared_norm(map) / dim;
  const bool is_poor =
      square > smooth_tuning.poor_neighbour * std::pow(std::abs(determinant(map)), 2.0 / dim);
  return is_poor && determinant(map) > 0 ? std::optional(std::sqrt(square) * regular)
                                         : std::nullopt;
}

}  // namespace

std::vector<CornerList> corner_frames(CellShape shape) {
  const ShapeTopology& topology = topology_of(shape);
  std::vector<CornerList> frames;
  for (int k = 0; k < (is_simplex(shape) ? 1 : topology.corner_count()); ++k) {
    CornerList frame{k};
    for (const CornerList& edge : topology.edges) {
      if (contains(edge, k)) frame.push_back(edge[0] + edge[1] - k);
    }
    if (std::ssize(frame) == topology.dim + 1) frames.push_back(std::move(frame));
  }
  return frames;
}

template <int dim>
TargetEnergy<dim>::TargetEnergy(const Mesh<dim>& mesh, const Constraints<dim>& constraints,
                                std::span<const NodeId> movable) {
  IdVector<NodeId, int> movers(mesh.node_capacity(), -1);
  for (int i = 0; i < std::ssize(movable); ++i) movers[movable[i]] = i;
  std::vector<CellId> cells;
  for (const NodeId vertex : constraints.tied_vertices()) {
    movers[vertex] = movers[constraints.leader(vertex)];
    if (movers[vertex] >= 0)
      cells.insert(cells.end(), mesh.cells_at(vertex).begin(), mesh.cells_at(vertex).end());
  }
  const JudgedShapes<dim> shapes(mesh, constraints.layers);
  for (const CellId cell : owned_among(mesh, wholes_of<dim>(mesh, cells)))
    add_cell(mesh, cell, shapes, movers);
  for (const Corner& corner : corners_) {
    if (!corner.is_poor_neighbour)
      strain_ = std::max(strain_, energy_of(corner.edges * corner.from_target).first);
  }
  strain_ = ranks_of(mesh).max(strain_);
  // Kept cells that are at their targets crush nothing, and must not be pushed off them.
  for (Corner& corner : corners_) {
    if (corner.is_poor_neighbour)
      corner.weight *= std::min(1.0, strain_ / smooth_tuning.crushing_energy);
  }
}

template <int dim>
void TargetEnergy<dim>::add_cell(const Mesh<dim>& mesh, CellId cell,
                                 const JudgedShapes<dim>& shapes,
                                 const IdVector<NodeId, int>& movers) {
  const std::vector<NodeId> vertices = whole_corners(mesh, cell);
  const std::vector<CornerList> frames = corner_frames(mesh.shape(cell));
  const std::vector<Point<dim>> points = shapes.present(cell, vertices);
  const std::vector<Point<dim>> aim = shapes.aim(cell, points);
  for (const CornerList& frame : frames) {
    Corner corner{};
    SmallMatrix<dim> target;
    for (int k = 0; k <= dim; ++k) corner.movers[k] = movers[vertices[frame[k]]];
    for (int k = 0; k < dim; ++k) {
      corner.edges.columns[k] = points[frame[k + 1]] - points[frame[0]];
      if (mesh.kept(cell)) target.columns[k] = aim[frame[k + 1]] - aim[frame[0]];
    }
    if (!mesh.kept(cell)) {
      const std::optional<SmallMatrix<dim>> regular = regular_target(corner.edges);
      target = regular.value_or(corner.edges);
      corner.is_poor_neighbour = regular.has_value();
    }
    corner.from_target = inverse(target);
    corner.is_simplex = frames.size() == 1;
    corner.weight =
        (mesh.kept(cell) ? 1 : smooth_tuning.neighbour_weight) / static_cast<double>(frames.size());
    // A curved cell may be valid though its straight one is not.
    if (std::isfinite(energy_of(corner.edges * corner.from_target).first))
      corners_.push_back(corner);
  }
  if (corners_.size() > (cell_ends_.empty() ? 0 : cell_ends_.back()))
    cell_ends_.push_back(corners_.size());
}

template <int dim>
double TargetEnergy<dim>::evaluate_cell(std::span<const Corner> corners,
                                        std::span<const Point<dim>> shifts,
                                        std::vector<Point<dim>>& gradient) const {
  const auto shift = [&](int mover) { return mover < 0 ? Point<dim>() : shifts[mover]; };
  const auto count = static_cast<double>(corners.size());
  std::array<SmallMatrix<dim>, 1U << dim> maps;
  double mean = 0;
  double mean_inverse = 0;
  for (std::size_t c = 0; c < corners.size(); ++c) {
    SmallMatrix<dim> edges = corners[c].edges;
    for (int k = 0; k < dim; ++k)
      edges.columns[k] += shift(corners[c].movers[k + 1]) - shift(corners[c].movers[0]);
    maps[c] = edges * corners[c].from_target;
    const double size = determinant(maps[c]);
    if (!(size > 0)) return infinity;
    mean += size / count;
    mean_inverse += 1 / (size * count);
  }

  double sum = 0;
  for (std::size_t c = 0; c < corners.size(); ++c) {
    const Corner& corner = corners[c];
    auto [energy, by_map] = energy_of(maps[c]);
    if (corners.size() > 1) {
      // The arithmetic mean of σ exceeds the harmonic one unless all are alike.
      energy += smooth_tuning.unevenness_weight * (mean * mean_inverse - 1);
      by_map += smooth_tuning.unevenness_weight *
                (mean_inverse - mean / power<2>(determinant(maps[c]))) * cofactors(maps[c]);
    }
    sum += corner.weight * energy;
    const SmallMatrix<dim> by_edges = corner.weight * (by_map * transposed(corner.from_target));
    for (int k = 0; k < dim; ++k) {
      if (corner.movers[k + 1] == corner.movers[0]) continue;
      if (corner.movers[k + 1] >= 0) gradient[corner.movers[k + 1]] += by_edges.columns[k];
      if (corner.movers[0] >= 0) gradient[corner.movers[0]] -= by_edges.columns[k];
    }
  }
  return sum;
}

template <int dim>
double TargetEnergy<dim>::evaluate(std::span<const Point<dim>> shifts,
                                   std::vector<Point<dim>>& gradient) const {
  gradient.assign(shifts.size(), {});
  double sum = 0;
  std::size_t start = 0;
  for (const std::size_t end : cell_ends_) {
    sum += evaluate_cell(std::span(corners_).subspan(start, end - start), shifts, gradient);
    if (!std::isfinite(sum)) break;
    start = end;
  }
  return sum;
}

template <int dim>
std::vector<Coupling> TargetEnergy<dim>::springs() const {
  std::vector<Coupling> springs;
  for (const Corner& corner : corners_) {
    // A stretched simplex is stiff along its short edge, wherever that lies from the first corner.
    const int starts = corner.is_simplex ? dim : 1;
    const auto end = [&](int k) { return k == 0 ? Point<dim>() : corner.edges.columns[k - 1]; };
    for (int a = 0; a < starts; ++a) {
      for (int b = a + 1; b <= dim; ++b) {
        if (corner.movers[a] == corner.movers[b]) continue;
        const auto [low, high] = std::minmax(corner.movers[a], corner.movers[b]);
        const double weight = smooth_tuning.spring_stiffness * corner.weight;
        springs.push_back({.a = high, .b = low, .weight = weight / squared_norm(end(a) - end(b))});
      }
    }
  }
  return springs;
}

template class TargetEnergy<2>;
template class TargetEnergy<3>;

}  // namespace curvale
