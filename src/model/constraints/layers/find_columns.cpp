#include "model/constraints/layers/find_columns.h"

#include <map>
#include <queue>

#include "mesh/topology/disjoint_sets.h"
#include "mesh/topology/id_set.h"
#include "mesh/topology/whole_cells.h"
#include "model/constraints/layers/column_table.h"
#include "model/constraints/layers/wall_facet.h"
#include "model/constraints/tuning.h"

namespace curvale {
namespace {

template <int dim>
class WallFinder {
 public:
  explicit WallFinder(const Mesh<dim>& mesh) : mesh_(mesh), facets_(wall_facets(mesh)) {
    for (int f = 0; f < std::ssize(facets_); ++f) {
      for (const NodeId vertex : facets_[f].vertices) feet_[vertex].facets.push_back(f);
    }
    for (auto& [vertex, foot] : feet_) foot.ends = edge_ends(mesh, vertex);
    for (const WallFacet<dim>& facet : facets_) linings_.push_back(measure(facet));
  }

  std::vector<FirstEdge> find() && {
    drop_lone_seeds();
    spread_from_seeds();
    std::vector<FirstEdge> edges;
    for (const auto& [vertex, foot] : feet_) add_first_edges(vertex, foot, edges);
    return edges;
  }

 private:
  struct Foot {
    std::vector<int> facets;
    std::vector<NodeId> ends;
  };

  /// The measures of the cells that stand on a facet.
  struct Lining {
    double width = infinity;   ///< The facet's shortest edge.
    double lowest = infinity;  ///< The range of the shortest edges that leave its corners.
    double highest = 0;
    bool seed = true;    ///< It is true if those are all short and upright.
    double spacing = 0;  ///< It is positive once the facet is known to be lined.
  };

  double length(NodeId a, NodeId b) const { return norm(mesh_.point(a) - mesh_.point(b)); }

  double cosine(const WallFacet<dim>& facet, NodeId foot, NodeId end) const {
    return dot(facet.inward_normal(mesh_.points()), unit(mesh_.point(end) - mesh_.point(foot)));
  }

  /// An edge may run up a wall that ends the layer, but not across a gap to another wall.
  bool can_stand_on(const WallFacet<dim>& facet, NodeId foot, NodeId end) const {
    const auto wall = feet_.find(end);
    if (wall == feet_.end()) return cosine(facet, foot, end) > layer_tuning.min_fan_cosine;
    return cosine(facet, foot, end) > layer_tuning.upright_cosine &&
           std::ranges::any_of(wall->second.facets,
                               [&](int f) { return contains(facets_[f].vertices, foot); });
  }

  Lining measure(const WallFacet<dim>& facet) const {
    Lining lining;
    for (int k = 0; k < dim; ++k) {
      const NodeId foot = facet.vertices[k];
      lining.width = std::min(lining.width, length(foot, facet.vertices[(k + 1) % dim]));
      double height = infinity;
      bool upright = false;
      for (const NodeId end : feet_.at(foot).ends) {
        if (length(foot, end) >= height || !can_stand_on(facet, foot, end)) continue;
        height = length(foot, end);
        upright = cosine(facet, foot, end) > layer_tuning.upright_cosine;
      }
      lining.lowest = std::min(lining.lowest, height);
      lining.highest = std::max(lining.highest, height);
      lining.seed &= upright;
    }
    lining.seed &= lining.highest < layer_tuning.stretched_ratio * lining.width;
    return lining;
  }

  void drop_lone_seeds() {
    DisjointSets components(static_cast<int>(facets_.size()));
    for (const auto& [vertex, foot] : feet_) {
      std::vector<int> seeds = foot.facets;
      std::erase_if(seeds, [&](int f) { return !linings_[f].seed; });
      for (const int f : seeds) components.join(f, seeds.front());
    }
    std::vector<int> sizes(facets_.size());
    for (int f = 0; f < std::ssize(facets_); ++f) ++sizes[components.lowest(f)];
    for (int f = 0; f < std::ssize(facets_); ++f) {
      if (is_simplex(mesh_.shape(facets_[f].cell)) &&
          sizes[components.lowest(f)] < layer_tuning.min_seeds_per_dim * dim)
        linings_[f].seed = false;
    }
  }

  void spread_from_seeds() {
    std::priority_queue<std::pair<double, int>> queue;
    const auto offer = [&](int f, double spacing) {
      if (spacing <= linings_[f].spacing) return;
      linings_[f].spacing = spacing;
      queue.emplace(spacing, f);
    };
    for (int f = 0; f < std::ssize(facets_); ++f) {
      if (linings_[f].seed) offer(f, linings_[f].width);
    }
    while (!queue.empty()) {
      const auto [spacing, from] = queue.top();
      queue.pop();
      if (spacing < linings_[from].spacing) continue;
      for (const NodeId vertex : facets_[from].vertices) {
        for (const int f : feet_.at(vertex).facets) {
          const Lining& next = linings_[f];
          const double distance =
              norm(facets_[f].middle(mesh_.points()) - facets_[from].middle(mesh_.points()));
          const double wider =
              std::max(next.width, spacing - layer_tuning.spacing_decay * distance);
          const bool alike = next.highest < layer_tuning.height_jump *
                                                std::min(next.lowest, linings_[from].highest);
          if (next.seed || (alike && next.highest < layer_tuning.layer_ratio * wider))
            offer(f, wider);
        }
      }
    }
  }

  /// Adds the first edges at a vertex, of which a fan has several.
  void add_first_edges(NodeId vertex, const Foot& foot, std::vector<FirstEdge>& edges) const {
    FirstEdge edge{.foot = vertex, .end = vertex, .width = infinity, .spacing = 0};
    std::vector<NodeId> ends;
    for (const int f : foot.facets) {
      if (linings_[f].spacing == 0) continue;
      edge.width = std::min(edge.width, linings_[f].width);
      edge.spacing = std::max(edge.spacing, linings_[f].spacing);
      std::vector<NodeId> own = foot.ends;
      std::erase_if(own, [&](NodeId end) { return !can_stand_on(facets_[f], vertex, end); });
      const auto height = [&](NodeId end) { return length(vertex, end); };
      const NodeId nearest = std::ranges::min(own, {}, height);
      const double limit = std::min(layer_tuning.fan_spread * height(nearest),
                                    layer_tuning.fan_ratio * linings_[f].width);
      for (const NodeId end : own) {
        if ((end == nearest || height(end) < limit) && !contains(ends, end)) ends.push_back(end);
      }
    }
    for (const NodeId end : ends) edges.emplace_back(edge).end = end;
  }

  const Mesh<dim>& mesh_;
  std::vector<WallFacet<dim>> facets_;
  std::vector<Lining> linings_;  ///< It has an entry for each facet.
  std::map<NodeId, Foot> feet_;  ///< It holds every vertex of a wall.
};

template <int dim>
class ColumnFinder {
 public:
  ColumnFinder(const Mesh<dim>& mesh, std::vector<FirstEdge> first_edges)
      : mesh_(mesh),
        first_edges_(std::move(first_edges)),
        on_wall_(mesh.node_capacity()),
        seats_(mesh.node_capacity()) {
    for (const WallFacet<dim>& facet : wall_facets(mesh)) {
      for (const NodeId vertex : facet.vertices) on_wall_.insert(vertex);
    }
    for (const FirstEdge& edge : first_edges_) columns_.push_back({.foot = edge.foot});
  }

  std::vector<Column> find() && {
    grow();

    while (drop_lone_tops()) {
    }
    for (int c = 0; c < std::ssize(columns_); ++c) {
      Column& column = columns_[c];
      const double carried_height = std::min(
          layer_tuning.max_carried_height * first_edges_[c].spacing, obstacles_[c].height / 2);
      column.carried = static_cast<int>(std::ranges::count_if(column.vertices, [&](NodeId vertex) {
        return vertex == column.vertices.front() || height(c, vertex) <= carried_height;
      }));
      if (column.carried == 0) continue;

      column.claim = std::max(bears_pyramid(column) ? layer_tuning.claim_under_pyramids : 1,
                              obstacles_[c].claim / height(c, column.vertices[column.carried - 1]));
    }
    std::erase_if(columns_, [](const Column& column) { return column.vertices.empty(); });
    return std::move(columns_);
  }

 private:
  /// The wall or the other column that a column has run into, if any.
  struct Obstacle {
    double height = infinity;
    double claim = 0;  ///< The height up to which the gap counts as this column's.
    int level = 0;     ///< The number of vertices that the column had by then.
  };

  bool bears_pyramid(const Column& column) const {
    return std::ranges::any_of(mesh_.cells_at(column.vertices.back()), [&](CellId cell) {
      return mesh_.shape(mesh_.whole(cell)) == CellShape::pyramid;
    });
  }
  Point<dim> edge_vector(NodeId from, NodeId to) const {
    return mesh_.point(to) - mesh_.point(from);
  }
  double height(int column, NodeId vertex) const {
    return norm(edge_vector(columns_[column].foot, vertex));
  }

  /// Returns the top edge of a column, or the edge that is `lower` levels below it.
  Point<dim> top_edge(int column, int lower = 0) const {
    const std::vector<NodeId>& vertices = columns_[column].vertices;
    const int top = static_cast<int>(vertices.size()) - 1 - lower;
    return edge_vector(top == 0 ? columns_[column].foot : vertices[top - 1], vertices[top]);
  }

  /// Grows all columns together, lowest first, so that two walls divide a corner or a gap fairly.
  void grow() {
    using Offer = std::tuple<double, int, NodeId>;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> queue;
    for (int c = 0; c < std::ssize(columns_); ++c)
      queue.emplace(height(c, first_edges_[c].end), c, first_edges_[c].end);
    while (!queue.empty()) {
      const auto [reached, c, vertex] = queue.top();
      queue.pop();
      if (is_blocked(c, vertex)) continue;
      columns_[c].vertices.push_back(vertex);
      seats_[vertex] = {.column = c, .level = static_cast<int>(columns_[c].vertices.size())};
      if (const NodeId next = next_vertex(c); next != NodeId::none)
        queue.emplace(height(c, next), c, next);
    }
  }

  /// A column that runs into a wall, or head on into another column, carries only its lower half.
  /// The rest is left to take up changes of the gap.
  bool is_blocked(int column, NodeId vertex) {
    const Column& own = columns_[column];
    const int rival = seats_[vertex].column;
    const bool meets_wall = !own.vertices.empty() && on_wall_.contains(vertex) &&
                            !mesh_.constrained(Face(own.vertices.back(), vertex));
    const bool head_on = rival >= 0 && dot(unit(edge_vector(own.foot, vertex)),
                                           unit(top_edge(rival))) < layer_tuning.head_on_cosine;
    if (meets_wall || head_on) {
      const double top = own.vertices.empty() ? 0 : height(column, own.vertices.back());
      obstacles_[column] = {.height = height(column, vertex),
                            .claim = (top + height(column, vertex)) / 2,
                            .level = static_cast<int>(own.vertices.size())};
    }
    return meets_wall || rival >= 0;
  }

  NodeId next_vertex(int column) const {
    const NodeId top = columns_[column].vertices.back();
    const Point<dim> last = top_edge(column);
    const auto cosine = [&](NodeId end) { return dot(unit(edge_vector(top, end)), unit(last)); };
    const NodeId next = std::ranges::max(edge_ends(mesh_, top), {}, cosine);
    const double length = norm(edge_vector(top, next));
    if (length < layer_tuning.stretched_ratio * first_edges_[column].width)
      return cosine(next) > layer_tuning.stretched_cosine ? next : NodeId::none;
    const double growth = length / norm(last);
    const bool is_second = columns_[column].vertices.size() == 1;
    const double expected =
        is_second ? layer_tuning.first_growth : norm(last) / norm(top_edge(column, /*lower=*/1));
    const bool fits = cosine(next) > layer_tuning.straight_cosine &&
                      growth > layer_tuning.min_growth &&
                      growth < layer_tuning.growth_margin * expected;
    return fits && length < layer_tuning.layer_ratio * first_edges_[column].spacing ? next
                                                                                    : NodeId::none;
  }

  bool drop_lone_tops() {
    bool any = false;
    for (int c = 0; c < std::ssize(columns_); ++c) {
      Column& column = columns_[c];
      if (column.vertices.empty()) continue;
      const NodeId top = column.vertices.back();
      const auto is_level = [&](NodeId end) { return seats_[end].level == seats_[top].level; };
      if (std::ranges::any_of(edge_ends(mesh_, top), is_level)) continue;
      seats_[top] = {};
      column.vertices.pop_back();
      // A column that has reached a wall alone, through vertices that happen to line up, is no
      // film.
      if (std::ssize(column.vertices) + 1 < obstacles_[c].level) obstacles_[c] = {};
      any = true;
    }
    return any;
  }

  const Mesh<dim>& mesh_;
  std::vector<FirstEdge> first_edges_;  ///< These three have an entry for each column.
  std::vector<Obstacle> obstacles_ = std::vector<Obstacle>(first_edges_.size());
  std::vector<Column> columns_;
  IdSet<NodeId> on_wall_;
  IdVector<NodeId, ColumnTable::Seat> seats_;
};

}  // namespace

template <int dim>
std::vector<FirstEdge> find_lined_walls(const Mesh<dim>& mesh) {
  return WallFinder<dim>(mesh).find();
}

template <int dim>
std::vector<Column> find_columns(const Mesh<dim>& mesh) {
  std::vector<FirstEdge> first_edges = find_lined_walls(mesh);
  if (first_edges.empty()) return {};
  return ColumnFinder<dim>(mesh, std::move(first_edges)).find();
}

CURVALE_INSTANTIATE(find_lined_walls);
CURVALE_INSTANTIATE(find_columns);

}  // namespace curvale
