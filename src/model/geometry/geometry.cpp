#include "model/geometry/geometry.h"

#include <numeric>
#include "mesh/element/quadrature.h"
#include "model/geometry/input_surface.h"

namespace curvale {
namespace {

template <int dim>
Point<dim> evaluate(const Matrix& table, int row, std::span<const Point<dim>> nodes) {
  Point<dim> sum;
  for (int i = 1; i < table.columns(); ++i) sum += table(row, i) * (nodes[i] - nodes[0]);
  return nodes[0] + sum;
}

template <int dim>
std::vector<Point<dim>> gather(std::span<const Point<dim>> points, std::span<const int> picks) {
  std::vector<Point<dim>> result;
  for (const int i : picks) result.push_back(points[i]);
  return result;
}

/// The error of a fit peaks between its nodes, and more sharply near the ends of an edge. On a
/// triangle only the inside is sampled, since its edges are measured by themselves.
std::vector<Barycentric> deviation_samples(int face_dim, int degree) {
  std::vector<Barycentric> samples;
  if (face_dim == 1) {
    for (int i = 1; i < 2 * degree + 2; ++i) {
      const double fraction = (1 - std::cos(std::numbers::pi * i / (2 * degree + 2))) / 2;
      samples.push_back({1 - fraction, fraction, 0, 0});
    }
    return samples;
  }
  const Lattice lattice(face_dim, degree + 2);
  for (int i = 0; i < lattice.size(); ++i) {
    if (lattice.support(i) > face_dim) samples.push_back(lattice.point(i));
  }
  return samples;
}

}  // namespace

template <int dim>
void Manifold<dim>::serialise(Archive& archive) {
  SurfaceKind kind = archive.restoring() ? SurfaceKind() : surface->kind();
  archive(kind);
  if (archive.restoring()) {
    surface = nullptr;
    if (kind == SurfaceKind::analytic) surface = std::make_shared<AnalyticSurface<dim>>();
    if (kind == SurfaceKind::input_faces) surface = std::make_shared<InputSurface<dim>>();
    if (kind == SurfaceKind::ridge) surface = std::make_shared<RidgeCurve<dim>>();
    if (!surface) throw std::out_of_range("surface");
  }
  surface->serialise(archive);
  archive(rest_faces, curve, frame, deforms, scale, roughness, dragged, crossed, sides);
}

template <int dim>
Geometry<dim>::Geometry(const Element& element, std::vector<Manifold<dim>> manifolds,
                        std::optional<double> wall_tolerance)
    : degree_(element.degree()), manifolds_(std::move(manifolds)), wall_tolerance_(wall_tolerance) {
  for (int k = 1; k < dim; ++k)
    tables_.emplace_back(element.basis(k), /*is_strict=*/wall_tolerance.has_value());
}

template <int dim>
bool Geometry<dim>::flat(int manifold) const {
  const auto flat_itself = [&](int number) {
    const Manifold<dim>& own = manifolds_[number];
    return !own.deforms && own.surface->is_flat();
  };
  return flat_itself(manifold) && std::ranges::all_of(manifolds_[manifold].sides, flat_itself);
}

template <int dim>
bool Geometry<dim>::may_need_refining(int manifold) const {
  const Manifold<dim>& own = manifolds_[manifold];
  return !flat(manifold) && (own.deforms || own.dragged || own.crossed || wall_tolerance_);
}

template <int dim>
bool Geometry<dim>::has_own_volume(int manifold) const {
  const Manifold<dim>& own = manifolds_[manifold];
  return own.deforms || own.surface->is_exact();
}

template <int dim>
bool Geometry<dim>::lets_nodes_slide_straight() const {
  for (int manifold = 0; manifold < std::ssize(manifolds_); ++manifold) {
    if (!flat(manifold) || manifolds_[manifold].frame != still_frame) return false;
  }
  return true;
}

template <int dim>
double Geometry<dim>::tolerance(int manifold) const {
  const Manifold<dim>& own = manifolds_[manifold];
  if (own.surface->is_exact()) return geometry_tuning.exact_tolerance;
  // The input's faces only approximate the true wall, along which a body moves.
  return geometry_tuning.max_gaps[degree_] + geometry_tuning.point_roughness * own.roughness;
}

template <int dim>
Crossing<dim> Geometry<dim>::find_crossing(std::span<const int> manifolds,
                                           const Point<dim>& start) const {
  // This is a damped Gauss-Newton iteration on the distances from the tangent spaces.
  const double scale = manifolds_[manifolds.front()].scale;
  Crossing<dim> found{start};
  for (int iteration = 0;; ++iteration) {
    std::array<Point<dim>, dim> matrix{};
    Point<dim> residual;
    found.gap = 0;
    for (const int manifold : manifolds) {
      const ClosestPoint<dim> closest = project_in_frame(manifold, found.point).present;
      const auto normal_component = [&](const Point<dim>& vector) {
        const Point<dim> along = dot(vector, closest.direction) * closest.direction;
        return manifolds_[manifold].curve ? vector - along : along;
      };
      found.gap = std::max(found.gap, norm(closest.point - found.point));
      residual += normal_component(closest.point - found.point);
      for (int k = 0; k < dim; ++k) {
        Point<dim> axis;
        axis[k] = 1;
        matrix[k] += normal_component(axis) + geometry_tuning.crossing_damping * axis;
      }
    }
    if (!(norm(residual) > geometry_tuning.round_off * (scale + norm(found.point))) ||
        iteration == geometry_tuning.max_crossing_iterations)
      return found;
    found.point += solve<dim>(matrix, residual);
  }
}

template <int dim>
ClosestPoint<dim> Geometry<dim>::project(int manifold, const Point<dim>& point) const {
  if constexpr (dim == 3) {
    if (const std::vector<int>& sides = manifolds_[manifold].sides; !sides.empty()) {
      const Point<3> crossing = find_crossing(sides, point).point;
      const Point<3> normal = project_in_frame(sides.front(), crossing).present.direction;
      for (const int side : std::span(sides).subspan(1)) {
        const Point<3> tangent = cross(normal, project_in_frame(side, crossing).present.direction);
        if (norm(tangent) > geometry_tuning.min_crossing_sine) return {crossing, unit(tangent)};
      }
      // Tangent surfaces do not locate the ridge, so its own frame carries it.
      const ClosestPoint<3> carried = project_in_frame(manifold, point).present;
      return {find_crossing(sides, carried.point).point, carried.direction};
    }
  }
  return project_in_frame(manifold, point).present;
}

template <int dim>
MaterialPoint<dim> Geometry<dim>::project_in_frame(int manifold, const Point<dim>& point) const {
  if (!placed_.surfaces.empty() && placed_.surfaces[manifold])
    return placed_.surfaces[manifold]->project(point);
  const ClosestPoint<dim> closest = manifolds_[manifold].surface->project(point);
  return {closest, closest.point};
}

template <int dim>
Point<dim> Geometry<dim>::rest_position(int manifold, const Point<dim>& point) const {
  // A crossing leaves its own copy of the input behind, but stays on its sides.
  for (const int side : manifolds_[manifold].sides) {
    if (manifolds_[side].frame == manifolds_[manifold].frame)
      return project_in_frame(side, point).rest;
  }
  return project_in_frame(manifold, point).rest;
}

template <int dim>
MovedSurface<dim> Geometry<dim>::moved_by(int manifold, MovedFrame<dim> frame) const {
  const Manifold<dim>& own = manifolds_[manifold];
  return {own.surface, own.curve, own.scale, own.deforms ? own.rest_faces : nullptr,
          std::move(frame)};
}

template <int dim>
void Geometry<dim>::place(const std::function<std::vector<MovedFrame<dim>>()>& frames,
                          std::optional<double> key) {
  if (key && placed_.key == key) return;
  if (!key || earlier_.key != key) {
    const std::vector<MovedFrame<dim>> all = frames();
    earlier_ = {.surfaces = {}, .key = key};
    for (int m = 0; m < std::ssize(manifolds_); ++m) {
      const int frame = manifolds_[m].frame;
      // NOLINTNEXTLINE(modernize-make-shared): a MovedSurface cannot be moved into place.
      earlier_.surfaces.emplace_back(
          frame == still_frame ? nullptr : new MovedSurface<dim>(moved_by(m, all[frame])));
    }
  }
  std::swap(placed_, earlier_);
}

template <int dim>
Geometry<dim>::Tables::Tables(const Basis& basis, bool is_strict) {
  const Lattice& lattice = basis.lattice();
  for (int k = 0; k <= lattice.dim(); ++k) corners.push_back(lattice.corner(k));
  for (int i = 0; i < lattice.size(); ++i) {
    if (lattice.support(i) > lattice.dim()) inner.push_back(i);
  }
  const Quadrature rule = gauss_rule(lattice.dim(), lattice.degree() + 2);
  values = basis.values(rule.points);
  middle = basis.values(std::vector<Barycentric>{Lattice(lattice.dim(), 0).point(0)});
  Matrix plain(values.rows(), static_cast<int>(inner.size()));
  Matrix weighted(plain.columns(), plain.rows());
  for (int q = 0; q < plain.rows(); ++q) {
    for (int i = 0; i < plain.columns(); ++i) {
      plain(q, i) = values(q, inner[i]);
      weighted(i, q) = rule.weights[q] * plain(q, i);
    }
  }
  for (int i = 0; i < weighted.rows(); ++i) {
    const double mean = std::accumulate(weighted.row(i), weighted.row(i) + weighted.columns(), 0.0);
    for (int q = 0; q < weighted.columns(); ++q)
      weighted(i, q) += geometry_tuning.volume_weight * mean * rule.weights[q];
  }
  projection = inverse(weighted * plain) * weighted;

  samples = basis.values(deviation_samples(lattice.dim(), lattice.degree() + (is_strict ? 2 : 0)));
  means.resize(lattice.size());
  for (int q = 0; q < values.rows(); ++q) {
    for (int i = 0; i < values.columns(); ++i) means[i] += rule.weights[q] * values(q, i);
  }
  const int cone_degree = (lattice.dim() + 1) * lattice.degree() - lattice.dim();
  const Quadrature exact = gauss_rule(lattice.dim(), cone_degree / 2 + 1);
  cone_weights = exact.weights;
  cone_basis[0] = basis.values(exact.points);
  for (int axis = 0; axis < lattice.dim(); ++axis)
    cone_basis[axis + 1] = basis.derivatives(axis, exact.points);
}

template <int dim>
void Geometry<dim>::fit(int manifold, const Element& element, const LocalFace& face,
                        std::span<Point<dim>> points, NodeSpacing spacing) const {
  const Tables& tables = tables_[face.size - 2];
  if (spacing == NodeSpacing::even)
    element.blend(face, [&](int i) -> Point<dim>& { return points[i]; });
  if (tables.inner.empty()) return;
  if (flat(manifold)) {
    // A turning body leaves a bend in the faces beside it that their vertices do not show.
    for (const int i : element.nodes_inside(face)) {
      const Point<dim> closest = project(manifold, points[i]).point;
      if (norm(closest - points[i]) >
          geometry_tuning.round_off * (manifolds_[manifold].scale + norm(closest)))
        points[i] = closest;
    }
    return;
  }
  std::vector<Point<dim>> nodes = gather<dim>(points, element.nodes_on(face));
  const auto gap = [&](const Matrix& table, int row) {
    const Point<dim> point = evaluate<dim>(table, row, nodes);
    return project(manifold, point).point - point;
  };
  if (spacing == NodeSpacing::even && face.size == 2) bend_edge<dim>(nodes, gap(tables.middle, 0));
  const double size = norm(nodes.back() - nodes.front());
  std::vector<Point<dim>> gaps(tables.values.rows());
  const double tolerance = geometry_tuning.fit_tolerance * size;
  double largest = size;
  for (int pass = 0; pass < geometry_tuning.max_fit_iterations && largest > tolerance; ++pass) {
    largest = 0;
    for (int q = 0; q < tables.values.rows(); ++q) {
      gaps[q] = gap(tables.values, q);
      largest = std::max(largest, norm(gaps[q]));
    }
    for (int i = 0; i < tables.projection.rows(); ++i) {
      for (int q = 0; q < tables.values.rows(); ++q)
        nodes[tables.inner[i]] += tables.projection(i, q) * gaps[q];
    }
  }
  for (const int i : tables.inner) points[element.nodes_on(face)[i]] = nodes[i];
}

template <int dim>
double Geometry<dim>::misfit(int manifold, const Element& element, const LocalFace& face,
                             std::span<const Point<dim>> points) const {
  if (flat(manifold)) return 0;
  const int face_dim = face.size - 1;
  const std::vector<Point<dim>> nodes = gather<dim>(points, element.nodes_on(face));
  const Tables& tables = tables_[face_dim - 1];
  std::array<Point<dim>, 3> corners;
  Point<dim> centroid;
  double size = 0;
  for (int k = 0; k <= face_dim; ++k) {
    corners[k] = nodes[tables.corners[k]];
    centroid += (1.0 / (face_dim + 1)) * corners[k];
    for (int j = 0; j < k; ++j) size = std::max(size, norm(corners[k] - corners[j]));
  }
  const double slack = geometry_tuning.face_roughness * manifolds_[manifold].roughness;
  const double allowed = face_dim * size * (geometry_tuning.max_gaps[element.degree()] + slack);
  const Point<dim> middle = evaluate<dim>(tables.middle, 0, nodes);
  double worst = norm(middle - centroid) / (face_dim * geometry_tuning.max_bulge * size);
  const Deviation found = deviation(manifold, nodes);
  worst = std::max({worst, found.distance / allowed, found.excess()});
  if constexpr (dim == 3) {
    if (face_dim == 2) {  // A thin triangle can be near the surface and yet stand across it.
      const Point<3> normal = unit(cross(corners[1] - corners[0], corners[2] - corners[0]));
      worst = std::max(worst, norm(cross(normal, project(manifold, middle).direction)) /
                                  (geometry_tuning.max_tilt + slack));
    }
  }
  return worst;
}

template <int dim>
double Geometry<dim>::goal_at(int manifold, const MaterialPoint<dim>& point) const {
  if (wall_tolerance_) return geometry_tuning.goal_per_tolerance * *wall_tolerance_;
  const auto fidelity = [&](int number, const Point<dim>& rest) {
    return manifolds_[number].rest_faces ? manifolds_[number].rest_faces->fidelity_at(rest) : 0;
  };
  double goal = fidelity(manifold, point.rest);
  for (const int side : manifolds_[manifold].sides)
    goal = std::max(goal, fidelity(side, project_in_frame(side, point.present.point).rest));
  return goal;
}

template <int dim>
Deviation Geometry<dim>::deviation(int manifold, std::span<const Point<dim>> nodes) const {
  if (flat(manifold)) return {};
  const Manifold<dim>& own = manifolds_[manifold];
  const Tables& tables = tables_[std::ssize(nodes) == degree_ + 1 ? 0 : 1];
  // A surface ends at the input's rim, which a face at a curved ridge may pass a little.
  const auto distance = [&](const Point<dim>& point, const ClosestPoint<dim>& closest) {
    const Point<dim> gap = closest.point - point;
    return own.curve ? norm(gap) : std::abs(dot(gap, closest.direction));
  };
  const Point<dim> middle = evaluate<dim>(tables.middle, 0, nodes);
  const MaterialPoint<dim> under = project_in_frame(manifold, middle);
  Deviation found{.distance = own.sides.empty() ? distance(middle, under.present) : 0,
                  .goal = goal_at(manifold, under)};
  const auto distance_at = [&](const Point<dim>& point) {
    return distance(point, project(manifold, point));
  };
  // Under a straight face that spans little of a rigid surface, that is a parabola.
  const bool peaks_in_middle = degree_ == 1 && !own.curve && !own.deforms;
  for (int q = 0; q < tables.samples.rows() && !peaks_in_middle; ++q)
    found.distance = std::max(found.distance, distance_at(evaluate<dim>(tables.samples, q, nodes)));
  if (found.excess() <= geometry_tuning.harmless_excess) return found;
  for (const int corner : tables.corners)
    found.held_off = std::max(found.held_off, distance_at(nodes[corner]));
  return found;
}

template <int dim>
double Geometry<dim>::cone_volume(std::span<const Point<dim>> nodes, const Point<dim>& apex) const {
  const Tables& tables = tables_.back();
  double sum = 0;
  for (int q = 0; q < std::ssize(tables.cone_weights); ++q) {
    Simplex<dim> frame{};
    frame[1] = nodes[0] - apex;
    for (int i = 1; i < std::ssize(nodes); ++i) {
      for (int k = 0; k < dim; ++k)
        frame[k + 1] += tables.cone_basis[k](q, i) * (nodes[i] - nodes[0]);
    }
    sum += tables.cone_weights[q] * determinant(frame);
  }
  return sum * ideal_volume(dim - 1) / dim;
}

template struct Manifold<2>;
template struct Manifold<3>;
template class Geometry<2>;
template class Geometry<3>;

}  // namespace curvale
