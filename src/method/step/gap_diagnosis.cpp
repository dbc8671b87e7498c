#include "method/step/gap_diagnosis.h"

#include <fmt/format.h>
#include <algorithm>
#include <map>
#include <set>

#include "base/core/archive.h"
#include "base/ranks/shared_values.h"
#include "mesh/topology/id_set.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "method/adapt/straight_cost.h"
#include "method/step/tuning.h"

namespace curvale {
namespace {

template <int dim>
std::string name_of(const Mesh<dim>& mesh, const WallSide<dim>& facet) {
  for (const Feature& feature : mesh.features_on(facet.face)) {
    for (const Group& group : mesh.labels().groups) {
      if (mesh.labels().in_group(feature.entity, group)) return "group " + group.label();
    }
  }
  return facet.is_layer_top ? "a layer of kept cells" : "a region or rigid layer";
}

template <int dim>
std::string names_of(const Mesh<dim>& mesh, const Gap<dim>& gap) {
  const auto [one, other] =
      std::minmax({name_of(mesh, gap.from.facet), name_of(mesh, gap.to.facet)});
  return one == other ? "two parts of " + one : one + " and " + other;
}

/// Returns what, if anything, keeps the cells from following a gap, and the key that would help.
template <int dim>
std::string remedy(const GapDiagnosis<dim>& diagnosis, const Gap<dim>& gap) {
  std::set<std::string> fixed;
  for (const WallSide<dim>& side : {gap.from.facet, gap.to.facet}) {
    if (side.is_layer_top)
      return R"(kept cells do not change; mesh.layers = "smooth" would let them)";
    if (side.manifold < 0) fixed.insert(name_of(diagnosis.mesh, side));
  }
  if (!fixed.empty())
    return fmt::format(
        "the faces of {} may not change; slide = true in a [[boundary]] would let them",
        fmt::join(fixed, " and "));
  if (!diagnosis.operations.split || !diagnosis.operations.collapse || !diagnosis.operations.flip)
    return R"(adaptation.operations needs "split", "collapse" and "flip" to follow it)";
  if (diagnosis.cell_count >= diagnosis.spec.max_cells)
    return "a higher adaptation.max_cells would let the cells follow";
  return "";
}

/// Returns the gaps at the cells' vertices that are narrower than a fraction of the edges there.
template <int dim>
std::vector<Gap<dim>> gaps_at(const Mesh<dim>& mesh, Walls<dim>& walls,
                              std::span<const CellId> cells, double fraction) {
  const IdSet<NodeId> vertices(mesh.node_capacity(), vertices_of(mesh, cells));
  std::vector<Gap<dim>> gaps = find_gaps<dim>(
      mesh, walls,
      [&](NodeId vertex, const Point<dim>&) {
        return vertices.contains(vertex) ? fraction * longest_edge_at(mesh, vertex) : 0;
      },
      /*cells=*/2);
  std::erase_if(gaps, [](const Gap<dim>& gap) { return gap.width > gap.to.distance; });
  std::ranges::stable_sort(gaps, {}, &Gap<dim>::width);
  return gaps;
}

/// Looks for a contact of the true walls near a position, through layers and between vertices too.
template <int dim>
std::optional<GapClosure<dim>> contact_near(const GapDiagnosis<dim>& diagnosis,
                                            const Point<dim>& position) {
  const Mesh<dim>& mesh = diagnosis.mesh;
  Walls<dim> walls(mesh, diagnosis.domain.constraints.geometry, LayerTops::transparent);
  const auto distance = [&](const WallSide<dim>& facet) {
    return norm(mesh.point(std::ranges::min(facet.face, {}, [&](NodeId corner) {
      return squared_norm(mesh.point(corner) - position);
    })) - position);
  };
  std::vector<WallSide<dim>> near = walls.facets();
  std::ranges::stable_sort(near, {}, distance);
  near.resize(std::min<std::size_t>(
      near.size(), dim == 2 ? step_tuning.contact_edges : step_tuning.contact_triangles));
  std::vector<Gap<dim>> gaps;
  for (const WallSide<dim>& facet : near) {
    const auto found = walls.narrowest(facet, /*reach=*/facet.size + 2 * distance(facet));
    if (found)
      gaps.push_back({.from = {facet.face[0], facet.normal, facet},
                      .start = found->first,
                      .to = found->second,
                      .width = found->second.distance});
  }
  const WallPaths<dim> paths(mesh, diagnosis.domain, walls, diagnosis.outlook);
  typename WallPaths<dim>::ClosingGaps closing;
  for (const Gap<dim>& gap : gaps) {
    if (paths.may_be_corner(gap)) continue;
    const double speed = paths.closing_speed(gap);
    if (gap.width <= 0 && speed != 0) return GapClosure<dim>{gap, diagnosis.outlook.now};
    if (speed > 0) closing.emplace_back(gap.width / speed, &gap);
  }
  return paths.first_closure(closing);
}

/// Returns a vertex of some cells that is on a crease of a wall along which a body's rim slides.
template <int dim>
std::optional<NodeId> crease_near(const Mesh<dim>& mesh, const Geometry<dim>& geometry,
                                  std::span<const CellId> cells) {
  for (const NodeId vertex : vertices_of<dim>(mesh, cells)) {
    for (const Feature& joint : mesh.features_on(Face(std::array{vertex}))) {
      if (joint.vertices.size() != dim - 1 || joint.entity != no_entity) continue;
      std::set<int> walls;
      for (const Feature& facet : mesh.features_on(Face(joint.vertices))) {
        if (facet.vertices.size() == dim) walls.insert(facet.manifold);
      }
      // Unlike a sharper corner, a crease does not cut its manifold.
      const int wall = walls.size() == 1 ? *walls.begin() : no_manifold;
      if (wall >= 0 && (geometry[wall].crossed || geometry[wall].dragged)) return vertex;
    }
  }
  return std::nullopt;
}

/// The message about a gap that has stopped a run. Its prefix is empty if none has.
template <int dim>
struct Explanation {
  std::string prefix = {};
  Point<dim> position = {};
  std::string suffix = {};
  bool is_final = false;  ///< No finer mesh would get further, as after a contact.

  void serialise(Archive& archive) { archive(prefix, position, suffix, is_final); }
};

template <int dim>
Explanation<dim> explanation_at(const GapDiagnosis<dim>& diagnosis, NodeId nearest,
                                const Point<dim>& position, bool expects_contact) {
  const Mesh<dim>& mesh = diagnosis.mesh;
  const Geometry<dim>& geometry = diagnosis.domain.constraints.geometry;
  Walls<dim> walls(mesh, geometry);
  const std::vector<CellId> around = surroundings(mesh, mesh.cells_at(nearest), 2);
  const std::vector<Gap<dim>> gaps = gaps_at<dim>(mesh, walls, around, step_tuning.failing_gap);
  if (const auto contact =
          gaps.empty() && !expects_contact ? std::nullopt : contact_near(diagnosis, position)) {
    return {.prefix =
                fmt::format("{} touch at t = {:.4g},", names_of(mesh, contact->gap), contact->time),
            .position = contact->gap.to.place,
            .is_final = true};
  }
  if (expects_contact) return {};
  if (const std::optional<NodeId> crease = crease_near(mesh, geometry, around)) {
    return {.prefix = "the rim of a body has reached a crease",
            .position = mesh.point(*crease),
            .suffix =
                ". It can pass only if that is known at the start, from formulas or a table in a "
                "config whose time.end covers the pass",
            .is_final = true};
  }
  // In a coarse mesh, the rings of cells reach gaps that have nothing to do with the failure.
  const auto gap = std::ranges::find_if(gaps, [&](const Gap<dim>& own) {
    return norm(own.start - position) <= own.width + longest_edge_at(mesh, nearest);
  });
  if (gap == gaps.end()) return {};
  const std::string advice = remedy(diagnosis, *gap);
  return {.prefix = fmt::format("{} are only {:.2g} apart", names_of(mesh, *gap), gap->width),
          .position = position,
          .suffix = ", but do not touch" + (advice.empty() ? "" : ": " + advice)};
}

}  // namespace

template <int dim>
std::vector<std::string> GapDiagnosis<dim>::warnings(std::span<const CellId> cells) const {
  std::vector<CellId> poor;
  std::ranges::copy_if(cells, std::back_inserter(poor), [&](CellId cell) {
    return owns(mesh, cell) && straight_energy<dim>(straight_cell(mesh, cell)) >
                                   power<dim>(step_tuning.squeezed_distortion);
  });
  if (poor.empty()) return gather_texts(ranks_of(mesh), {});
  Walls<dim> walls(mesh, domain.constraints.geometry);
  const WallPaths<dim> paths(mesh, domain, walls, outlook);
  std::vector<std::string> texts;
  for (const Gap<dim>& gap : gaps_at<dim>(mesh, walls, poor, step_tuning.squeezing_gap)) {
    const std::string advice = remedy(*this, gap);
    // A gap that the input has, and that stays as it is, is intended.
    if (advice.empty() || (paths.bodies_of(gap).second == still_frame && spec.gap_cells == 1))
      continue;
    texts.push_back(
        fmt::format("the cells between {} are squeezed: {}", names_of(mesh, gap), advice));
  }
  return gather_texts(ranks_of(mesh), std::move(texts));
}

template <int dim>
void GapDiagnosis<dim>::explain(const ValidityError& failure, bool expects_contact) const {
  if (!failure.place()) return;
  const Point<dim> position = resized<dim>(Point<3>{*failure.place()});
  const std::optional<NodeId> nearest = nearest_vertex(mesh, position);
  Explanation<dim> found;
  if (nearest) found = explanation_at(*this, *nearest, position, expects_contact);

  // Only the rank of that vertex has the cells to look at.
  const Ranks& ranks = ranks_of(mesh);
  const auto finder = static_cast<int>(ranks.total(nearest ? ranks.rank() : 0));
  Archive(ranks.broadcast(to_bytes(found), finder))(found);
  if (found.prefix.empty()) return;
  const std::string text =
      fmt::format("the mesh cannot be kept valid beyond t = {:.6g}: {} {}{}", outlook.now,
                  found.prefix, describe_position(mesh, found.position), found.suffix);
  if (found.is_final) throw ValidityError(text, failure.place());
  throw GapTooNarrow(text, failure.place());
}

template struct GapDiagnosis<2>;
template struct GapDiagnosis<3>;

}  // namespace curvale
