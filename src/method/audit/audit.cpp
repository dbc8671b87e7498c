#include "method/audit/audit.h"

#include <numbers>

#include <map>
#include "mesh/topology/id_set.h"
#include "mesh/topology/periodic.h"
#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "mesh/topology/whole_cells.h"
#include "method/audit/tuning.h"
#include "method/smooth/target_energy.h"
#include "model/geometry/facet_sides.h"
#include "model/geometry/tuning.h"

namespace curvale {
namespace {

/// Notes the distance of a vertex from its place. The limit is a fraction of its longest edge.
template <int dim>
void note_distance(const Mesh<dim>& mesh, NodeId vertex, double distance, Promise promise,
                   double fraction, Findings<dim>& findings) {
  const Point<dim>& point = mesh.point(vertex);
  const double round_off = audit_tuning.round_off * norm(point);
  if (distance <= round_off) return;
  findings.note(promise, distance, round_off + fraction * longest_edge_at(mesh, vertex), point);
}

/// Returns the Jacobian at each corner of a kept cell, over that of its target.
template <int dim>
std::vector<double> corner_jacobians(const Mesh<dim>& mesh, CellId cell,
                                     std::span<const CornerList> frames) {
  const std::vector<NodeId> vertices = whole_corners(mesh, cell);
  std::vector<double> jacobians;
  for (const CornerList& frame : frames) {
    Simplex<dim> present;
    Simplex<dim> target;
    for (int k = 0; k <= dim; ++k) {
      present[k] = mesh.point(vertices[frame[k]]);
      target[k] = mesh.target(cell)[frame[k]];
    }
    // A curved cell may be valid though its straight one is not, and then that says nothing.
    const double ratio = determinant(present) / determinant(target);
    if (ratio > 0 && ratio < infinity) jacobians.push_back(ratio);
  }
  return jacobians;
}

}  // namespace

template <int dim>
Findings<dim> Audit<dim>::run(std::span<const CellId> cells,
                              const VolumeLedger<dim>& volumes) const {
  Findings<dim> findings;
  std::vector<CellId> all = mesh.has_kept_cells() ? kept_pieces(mesh) : std::vector<CellId>();
  all.insert(all.end(), cells.begin(), cells.end());
  check_sliding_walls(owned_among(mesh, std::move(all)), findings);
  volumes.check(mesh, findings);
  check_held_vertices(findings);
  check_periodic_sides(findings);
  check_layers(findings);
  check_kept_cells(findings);
  findings.combine(ranks_of(mesh));
  return findings;
}

template <int dim>
std::string Audit<dim>::advice(const Findings<dim>& findings) const {
  const std::optional<Promise> broken = findings.broken_promise();
  if (broken == Promise::kept_cell) return Constraints<dim>::advice(mesh);
  if (broken != Promise::wall) return "";
  if (!may_split)
    return R"(. To refine it, adaptation.operations needs "split", and adaptation.max_cells must leave room)";
  return ". It could not be refined there; a larger adaptation.wall_tolerance would let the run go "
         "on";
}

template <int dim>
void Audit<dim>::check_sliding_walls(std::span<const CellId> cells, Findings<dim>& findings) const {
  const Geometry<dim>& geometry = domain.constraints.geometry;
  if (geometry.empty()) return;
  for (const NodeId vertex : vertices_of(mesh, cells)) {
    const int manifold =
        mesh.pinned(vertex) ? mesh.wall_manifold_of(Face(std::array{vertex})) : no_manifold;
    if (manifold < 0) continue;
    const double distance =
        norm(geometry.project(manifold, mesh.point(vertex)).point - mesh.point(vertex));
    note_distance(mesh, vertex, distance, Promise::wall, geometry.tolerance(manifold), findings);
  }

  for (const auto& [face, deviation] : measure_wall_faces(mesh, geometry, cells, WallChoice::all)) {
    const Point<dim> chord = mesh.point(face[1]) - mesh.point(face[0]);
    double limit = deviation.goal / geometry_tuning.goal_per_tolerance;
    if (!geometry.wall_tolerance()) {
      limit = audit_tuning.wall_limit * deviation.goal;
      if (!may_split || is_under_layer(mesh, face))
        limit = std::max(limit, audit_tuning.unsplit_wall_limit * longest_edge_at(mesh, face[0]));
    }
    findings.note(Promise::wall, deviation.distance, limit + deviation.held_off,
                  mesh.point(face[0]) + 0.5 * chord);
    if (may_split && deviation.excess() > audit_tuning.wall_mending)
      findings.ask_for_mending(face[0], deviation.excess());
  }
}

template <int dim>
void Audit<dim>::check_held_vertices(Findings<dim>& findings) const {
  for (const Body<dim>& body : domain.bodies) {
    // A program may have changed its answer since the body was placed.
    if (body.motion->traits().has_callback) continue;
    const Placement<dim> placement = body.motion->at(time);
    for (std::size_t i = 0; i < body.nodes.size(); ++i) {
      const NodeId node = body.nodes[i];
      if (mesh.cells_at(node).empty()) continue;
      note_distance(mesh, node, norm(placement(body.starts[i]) - mesh.point(node)), Promise::corner,
                    audit_tuning.held_vertex_limit, findings);
    }
  }
  const Geometry<dim>& geometry = domain.constraints.geometry;
  for (const auto& [vertex, manifolds] : domain.constraints.crossing_corners) {
    if (!owns(mesh, vertex)) continue;
    double fraction = 0;
    for (const int manifold : manifolds)
      fraction = std::max(fraction, geometry.tolerance(manifold));
    const double distance =
        norm(geometry.find_crossing(manifolds, mesh.point(vertex)).point - mesh.point(vertex));
    note_distance(mesh, vertex, distance, Promise::corner, fraction, findings);
  }
}

template <int dim>
void Audit<dim>::check_periodic_sides(Findings<dim>& findings) const {
  if (mesh.periodic().empty()) return;
  IdSet<NodeId> paired(mesh.node_capacity());
  const std::vector<double>& input_mismatches = domain.constraints.input_mismatches;
  for (std::size_t k = 0; k < mesh.periodic().size(); ++k) {
    const PeriodicLink& link = mesh.periodic()[k];
    for (const auto& [node, master] : link.pairs) {
      paired.insert(NodeId{node});
      paired.insert(NodeId{master});
    }
    if (link.pairs.empty() || !std::isfinite(input_mismatches[k])) continue;
    const LinkMismatch<dim> found = mismatch_of(mesh, link);
    findings.note(Promise::periodic_match, found.distance,
                  audit_tuning.input_mismatch_factor * input_mismatches[k] +
                      audit_tuning.periodic_limit * found.extent +
                      audit_tuning.round_off * norm(found.position),
                  found.position);
  }
  for (const Feature& feature : mesh.features()) {
    if (feature.vertices.size() != dim || !mesh.has_images(feature.manifold)) continue;
    for (const NodeId vertex : feature.vertices) {
      // A link need not list the rim of its side, where nothing slides, nor the axis of a sector.
      if (!paired.contains(vertex) && owns(mesh, vertex) &&
          mesh.wall_manifold_of(Face(std::array{vertex})) == feature.manifold)
        findings.note(Promise::periodic_partner, 1, 0, mesh.point(vertex));
    }
  }
}

template <int dim>
void Audit<dim>::check_layers(Findings<dim>& findings) const {
  const KeptRegion<dim>& layers = domain.constraints.layers;
  if (layers.empty()) return;
  // Each column is compared with one that stands upright at its full height, or at the height that
  // there is room for.
  const ColumnScales present = layers.scales(mesh.points());
  const bool has_given_way =
      ranks_of(mesh).any(std::ranges::any_of(present, [](double scale) { return scale < 1; }));
  ColumnScales scales = has_given_way ? layers.wanted_scales(mesh) : present;
  for (std::size_t c = 0; c < scales.size(); ++c) scales[c] = std::max(scales[c], present[c]);
  NodePoints<dim> upright = mesh.points();
  layers.place_vertices(domain.constraints.geometry, scales, upright);
  domain.constraints.images.match_nodes(mesh, upright);

  const std::vector<double> pending_turns = layers.pending_turns(mesh.points());
  for (std::size_t c = 0; c < scales.size(); ++c) {
    const Column& column = layers.columns()[c];
    if (!owns(mesh, column.foot)) continue;
    double height_error = 0;
    double cosine = 1;
    NodeId below = column.foot;
    for (const NodeId vertex : column.vertices) {
      if (mesh.find_cell({below, vertex}) == CellId::none)
        findings.note(Promise::layer_count, 1, 0, mesh.point(column.foot));
      const Point<dim> edge = mesh.point(vertex) - mesh.point(below);
      const Point<dim> wanted = upright[vertex] - upright[std::exchange(below, vertex)];
      if (!layers.is_carried(vertex)) continue;
      height_error = std::max(height_error, std::abs(norm(edge) / norm(wanted) - 1));
      cosine = std::min(cosine, dot(unit(edge), unit(wanted)));
    }
    const Point<dim>& foot = mesh.point(column.foot);
    findings.note(Promise::layer_height, height_error, audit_tuning.height_limit, foot);
    constexpr double degrees = 180 / std::numbers::pi;
    findings.note(Promise::layer_angle, degrees * std::acos(std::max(cosine, -1.0)),
                  audit_tuning.angle_limit + degrees * pending_turns[c], foot);
    if (height_error > audit_tuning.height_mending)
      findings.ask_for_mending(column.vertices.back(), height_error / audit_tuning.height_mending);
  }
}

template <int dim>
void Audit<dim>::check_kept_cells(Findings<dim>& findings) const {
  if (!mesh.has_kept_cells()) return;
  std::map<CellShape, std::vector<CornerList>> frames;
  // A simplex has one Jacobian, so it is compared with the kept simplices at its vertices.
  std::map<NodeId, std::pair<double, double>> simplex_ranges;
  const auto note = [&](const std::pair<double, double>& range, NodeId vertex) {
    findings.note(Promise::kept_cell, 1 - range.first / range.second, audit_tuning.unevenness_limit,
                  mesh.point(vertex));
  };
  for (const CellId cell : owned_among(mesh, kept_cells(mesh))) {
    const CellShape shape = mesh.shape(cell);
    if (!frames.contains(shape)) frames[shape] = corner_frames(shape);
    const std::vector<double> jacobians = corner_jacobians<dim>(mesh, cell, frames[shape]);
    if (jacobians.empty()) continue;
    const auto [least, largest] = std::ranges::minmax(jacobians);
    const Corners<dim>& corners = mesh.corners(cell);
    if (!is_simplex(shape)) {
      note({least, largest}, corners[0]);
    } else if (std::ranges::none_of(
                   corners, [&](NodeId vertex) { return domain.constraints.is_carried(vertex); })) {
      for (const NodeId vertex : corners) {
        auto& range = simplex_ranges.try_emplace(vertex, least, least).first->second;
        range = {std::min(range.first, least), std::max(range.second, least)};
      }
    }
  }
  for (const auto& [vertex, range] : simplex_ranges) note(range, vertex);
}

template struct Audit<2>;
template struct Audit<3>;

}  // namespace curvale
