#include "model/sizing/metric_gradation.h"

#include <queue>
#include <stdexcept>

#include "base/core/parallel.h"
#include "mesh/topology/id_set.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "model/sizing/edge_bend.h"
#include "model/sizing/tuning.h"

namespace curvale {
namespace {

/// Lists the other corners of a vertex's unfrozen cells. `marks` is all false before and after.
template <int dim>
void list_neighbours(const Mesh<dim>& mesh, NodeId vertex, IdVector<NodeId, bool>& marks,
                     std::vector<NodeId>& neighbours) {
  neighbours.clear();
  for (const CellId cell : mesh.cells_at(vertex)) {
    if (mesh.frozen(cell)) continue;
    for (const NodeId other : mesh.corners(cell)) {
      if (other == vertex || marks[other]) continue;
      marks[other] = true;
      neighbours.push_back(other);
    }
  }
  for (const NodeId other : neighbours) marks[other] = false;
}

/// Returns the sliding edges, or else the fixed ones.
template <int dim>
std::vector<Face> edges_on_features(const Mesh<dim>& mesh, bool slides) {
  std::vector<NodeId> ends;
  for (const Feature& feature : mesh.features()) {
    if ((feature.manifold >= 0) == slides)
      ends.insert(ends.end(), feature.vertices.begin(), feature.vertices.end());
  }
  sort_unique(ends);
  std::vector<Face> found = edges<dim>(mesh, ends);
  std::erase_if(found, [&](const Face& edge) {
    const int manifold = mesh.manifold_of(edge);
    return slides ? manifold < 0 : manifold != fixed_manifold;
  });
  return found;
}

/// Propagates the bounds from some vertices, as far as this rank can.
template <int dim>
void grade_from(const Mesh<dim>& mesh, std::span<const NodeId> vertices, double gradation,
                Growth growth, VertexMetrics<dim>& metrics) {
  // The finest come first, so that most vertices are visited once.
  std::priority_queue<std::pair<double, NodeId>> queue;
  for (const NodeId vertex : vertices) queue.emplace(determinant(metrics[vertex]), vertex);
  IdSet<NodeId> waiting(mesh.node_capacity(), vertices);
  IdVector<NodeId, bool> marks(mesh.node_capacity());
  std::vector<NodeId> neighbours;
  while (!queue.empty()) {
    const NodeId vertex = queue.top().second;
    queue.pop();
    if (!waiting.contains(vertex)) continue;
    waiting.erase(vertex);
    const Metric<dim>& own = metrics[vertex];
    // No bound would ever be met, and the loop would not end.
    if (std::isnan(determinant(own))) throw std::logic_error("a metric is not a number");
    std::optional<Spectrum<dim>> axes;
    list_neighbours(mesh, vertex, marks, neighbours);
    for (const NodeId other : neighbours) {
      const Point<dim> edge = mesh.point(other) - mesh.point(vertex);
      const double length = std::sqrt(own.squared_length(edge));
      const auto is_met = [&](const Metric<dim>& bound) {
        return is_positive_definite(size_tuning.gradation_slack * metrics[other] - bound);
      };
      Metric<dim> grown = (1 / power<2>(1 + gradation * length)) * own;
      if (is_met(grown)) continue;
      if (growth == Growth::freely) {
        if (!axes) axes.emplace(own);
        grown = axes->mapped([&](double value) {
          return value / power<2>(1 + gradation * std::max(length, norm(edge) * std::sqrt(value)));
        });
        if (is_met(grown)) continue;
      }
      metrics[other] = intersection(metrics[other], grown);
      waiting.insert(other);
      queue.emplace(determinant(metrics[other]), other);
    }
  }
}

}  // namespace

template <int dim>
void grade(const Mesh<dim>& mesh, std::span<const NodeId> vertices, double gradation, Growth growth,
           VertexMetrics<dim>& metrics) {
  update_ghost_vertices(mesh, metrics);
  grade_from(mesh, vertices, gradation, growth, metrics);
  propagate_over_ranks(mesh, metrics, [&](std::span<const NodeId> changed) {
    grade_from(mesh, changed, gradation, growth, metrics);
  });
}

template <int dim>
void refine_to_fixed_edges(const Mesh<dim>& mesh, VertexMetrics<dim>& metrics) {
  for (const Face& fixed : edges_on_features(mesh, /*slides=*/false)) {
    const Point<dim> edge = mesh.point(fixed[1]) - mesh.point(fixed[0]);
    for (const NodeId end : fixed) {
      if (metrics[end].squared_length(size_tuning.fixed_tolerance * edge) < 1)
        set_length(edge, 1 / size_tuning.fixed_tolerance, metrics[end]);
    }
  }
}

template <int dim>
void refine_to_curved_walls(const Mesh<dim>& mesh, VertexMetrics<dim>& metrics) {
  if (mesh.degree() == 1) return;
  const VertexMetrics<dim> given = metrics;
  for (const Face& wall : edges_on_features(mesh, /*slides=*/true)) {
    const Point<dim> edge = mesh.point(wall[1]) - mesh.point(wall[0]);
    const Point<dim> sag = edge_midpoint(mesh, wall) - mesh.point(wall[0]) - 0.5 * edge -
                           bend_of(edge, given[wall[0]], given[wall[1]]);
    for (const NodeId end : wall) {
      // The sag grows with the square of the length, so this many edges should replace one.
      const double pieces =
          std::sqrt(std::sqrt(given[end].squared_length(sag)) / size_tuning.max_sag);
      if (metrics[end].squared_length(edge) < pieces * pieces)
        set_length(edge, pieces, metrics[end]);
    }
  }
}

template <int dim>
void coarsen_to_fixed_edges(const Mesh<dim>& mesh, double gradation, VertexMetrics<dim>& metrics) {
  struct LowerBound {
    double length;
    NodeId vertex;
    Point<dim> direction;

    bool operator<(const LowerBound& other) const {
      return std::pair(length, vertex) < std::pair(other.length, other.vertex);
    }
  };
  std::priority_queue<LowerBound> queue;
  const auto binds = [&](const LowerBound& bound) {
    return bound.length > 0 &&
           metrics[bound.vertex].squared_length(bound.length * bound.direction) >
               power<2>(size_tuning.coarsening_slack * size_tuning.fixed_tolerance);
  };
  const auto offer = [&](const LowerBound& bound) {
    if (binds(bound)) queue.push(bound);
  };
  for (const Face& fixed : edges_on_features(mesh, /*slides=*/false)) {
    const Point<dim> edge = mesh.point(fixed[1]) - mesh.point(fixed[0]);
    for (const NodeId end : fixed) offer({norm(edge), end, unit(edge)});
  }
  IdVector<NodeId, bool> marks(mesh.node_capacity());
  std::vector<NodeId> neighbours;
  const auto propagate = [&](const LowerBound& bound) {
    list_neighbours(mesh, bound.vertex, marks, neighbours);
    for (const NodeId other : neighbours)
      offer({bound.length - gradation * norm(mesh.point(other) - mesh.point(bound.vertex)), other,
             bound.direction});
  };
  // Other ranks receive the longest bound at each vertex.
  NodePoints<dim> longest(exchange_capacity(mesh));
  const auto settle = [&](std::span<const NodeId> received) {
    for (const NodeId vertex : received)
      propagate({norm(longest[vertex]), vertex, unit(longest[vertex])});
    while (!queue.empty()) {
      const LowerBound bound = queue.top();
      queue.pop();
      if (!binds(bound)) continue;
      set_length(bound.length * bound.direction, size_tuning.fixed_tolerance,
                 metrics[bound.vertex]);
      if (longest.size() > 0 && bound.length > norm(longest[bound.vertex]))
        longest[bound.vertex] = bound.length * bound.direction;
      propagate(bound);
    }
  };
  settle({});
  propagate_over_ranks(mesh, longest, settle);
}

template <int dim>
Metric<dim> implied_metric(const Mesh<dim>& mesh, NodeId vertex) {
  // Over the edges of an equilateral simplex, the mean of e eᵀ is the identity over dim. Their sum
  // is dim + 1 times the same over the corners, about their centre.
  Metric<dim> sum;
  int cells = 0;
  for (const CellId cell : mesh.cells_at(vertex)) {
    if (mesh.frozen(cell)) continue;
    Point<dim> arms;
    for (const NodeId corner : mesh.corners(cell)) {
      const Point<dim> arm = mesh.point(corner) - mesh.point(vertex);
      sum += Metric<dim>::outer(arm);
      arms += arm;
    }
    sum += (-1.0 / (dim + 1)) * Metric<dim>::outer(arms);
    ++cells;
  }
  return inverse((2.0 / cells) * sum);
}

template <int dim>
void limit_to_implied_metric(const Mesh<dim>& mesh, std::span<const NodeId> vertices,
                             VertexMetrics<dim>& metrics) {
  const double factor =
      mesh.degree() == 1 ? size_tuning.max_linear_change : size_tuning.max_curved_change;
  parallel_blocks(static_cast<int>(vertices.size()), 128, [&](int begin, int end) {
    for (const NodeId vertex : vertices.subspan(begin, end - begin)) {
      const Metric<dim> near =
          clamped(metrics[vertex], implied_metric(mesh, vertex), 1 / factor, factor);
      if (is_positive_definite(near)) metrics[vertex] = near;
    }
  });
  update_ghost_vertices(mesh, metrics);
}

CURVALE_INSTANTIATE(grade);
CURVALE_INSTANTIATE(refine_to_fixed_edges);
CURVALE_INSTANTIATE(refine_to_curved_walls);
CURVALE_INSTANTIATE(coarsen_to_fixed_edges);
CURVALE_INSTANTIATE(implied_metric);
CURVALE_INSTANTIATE(limit_to_implied_metric);

}  // namespace curvale
