#include "api/cpp/frames.h"

#include <numeric>

#include "api/cpp/piece_links.h"
#include "base/ranks/shared_values.h"
#include "io/formats/gmsh/msh_partition.h"
#include "io/formats/mesh_file.h"
#include "mesh/element/shape_lattice.h"
#include "mesh/field/whole_values.h"
#include "mesh/topology/flatten.h"
#include "mesh/topology/global_numbers.h"
#include "method/step/excerpt.h"
#include "method/step/node_tracks.h"

namespace curvale {
namespace {

/// Calls `use` with the simulation, and with a state that has those cells and no ghosts.
template <class Use>
void visit_cells(const Engine& engine, Cells cells, Use&& use) {
  engine.visit([&](auto& simulation) {
    with_cells(simulation.state(), cells, [&](const auto& state) { use(simulation, state); });
  });
}

template <int dim>
Frame measured_frame(const State<dim>& state, FlatMesh& flat, std::span<const CellRecord> records,
                     bool has_targets) {
  Frame frame{.mesh = std::move(flat.data), .is_for_viewing = true};
  for (const CellRecord& record : records) {
    frame.distortion.push_back(record.target_distortion);
    frame.jacobian_ratio.push_back(record.ratio);
    if (has_targets) frame.regular_distortion.push_back(record.distortion);
  }
  frame.velocity.reserve(flat.nodes.size());
  for (const Point<dim>& velocity : node_velocities(state, flat.nodes))
    frame.velocity.push_back(resized<3>(velocity));
  return frame;
}

/// Adds the input's arrays and form to a frame. `nodes` has the node of each of its points.
template <int dim>
Frame with_extras(Frame frame, const State<dim>& state, std::span<const NodeId> nodes,
                  const InputExtras& extras, const MeshOwnership& share = {}) {
  extras.give_to(frame, extras.has_arrays() ? provenance_of(state, nodes) : Provenance(), share);
  return frame;
}

/// Has each rank write its own part.
template <int dim>
std::vector<std::string> write_msh_in_parts(const State<dim>& state, const InputExtras& extras,
                                            const std::filesystem::path& file,
                                            const WriteOptions& options) {
  const Mesh<dim>& mesh = state.mesh;
  FlatMesh flat = flatten(mesh);
  const IdVector<NodeId, std::int64_t> numbers = global_node_numbers(mesh);
  MshPartition share{.ranks = ranks_of(mesh),
                     .own_cells = static_cast<int>(owned_among(mesh, mesh.whole_cells()).size())};
  for (const NodeId node : flat.nodes) {
    share.point_numbers.push_back(numbers[node]);
    share.owns_point.push_back(owns(mesh, node));
  }
  Frame part =
      with_extras({.mesh = std::move(flat.data), .is_for_viewing = true}, state, flat.nodes, extras,
                  {.ranks = ranks_of(mesh), .own_cells = share.own_cells});
  std::vector<std::string> warnings = part.mesh.origin.warnings;
  std::ranges::move(write_shared_msh(file, std::move(part.mesh), std::move(share), options),
                    std::back_inserter(warnings));
  return gather_texts(ranks_of(mesh), std::move(warnings));
}

}  // namespace

Frame own_frame(const Engine& engine, const std::function<void(const Frame&)>& in_own_coordinates) {
  Frame frame;
  visit_cells(engine, Cells::own, [&](auto& simulation, const auto& state) {
    FlatMesh flat = flatten(state.mesh);
    add_piece_links(simulation.mesh(), flat.data);
    frame = measured_frame(state, flat,
                           simulation.inspector().records(simulation.mesh(), simulation.measures()),
                           simulation.mesh().has_targets_anywhere());
    in_own_coordinates(frame);
    frame = with_extras(std::move(frame), state, flat.nodes, engine.extras(),
                        {.ranks = engine.ranks()});
  });
  mark_absent_masters(frame.mesh, engine.ranks());
  return frame;
}

Frame own_cells_with(const Engine& engine, std::vector<NodalArray> arrays) {
  MeshData mesh;
  visit_cells(engine, Cells::own, [&](auto& simulation, const auto& state) {
    mesh = flatten(state.mesh).data;
    add_piece_links(simulation.mesh(), mesh);
  });
  // The ghosts come last.
  for (NodalArray& array : arrays) {
    if (!engine.ranks().alone())
      array.values.resize(
          std::min(array.values.size(), mesh.cells().nodes.size() * array.components));
  }
  Frame frame = discontinuous_frame(std::move(mesh), std::move(arrays));
  frame.mesh.plane = engine.extras().plane();
  mark_absent_masters(frame.mesh, engine.ranks());
  return frame;
}

Frame wall_frame(const Engine& engine, WallFaces walls) {
  MeshData faces;
  engine.visit_mesh([&](const auto& mesh) {
    faces.dim = mesh.element().dim() - 1;
    faces.degree = mesh.degree();
    faces.labels.plane = mesh.labels().plane;
    std::ranges::copy_if(mesh.labels().groups, std::back_inserter(faces.labels.groups),
                         [&](const Group& group) { return group.dim == faces.dim; });
  });
  faces.plane = engine.extras().plane();
  for (std::size_t i = 0; i + 2 < walls.points.size(); i += 3)
    faces.points.push_back({{walls.points[i], walls.points[i + 1],
                             faces.dim == 1 ? faces.labels.plane : walls.points[i + 2]}});
  const CellShape shape = simplex_shape(faces.dim);
  std::vector<int> nodes(lattice_of(shape, faces.degree).size());
  if (faces.points.size() != nodes.size() * walls.groups.size())
    throw InputError("WallFaces: each face needs a point for each of its nodes");
  std::map<int, int> entities;
  for (int face = 0; face < std::ssize(walls.groups); ++face) {
    const int tag = walls.groups[face];
    const auto [entity, is_new] = entities.try_emplace(tag, std::ssize(entities));
    if (is_new) faces.labels.entities.push_back({.dim = faces.dim, .tag = tag, .groups = {tag}});
    std::iota(nodes.begin(), nodes.end(), face * std::ssize(nodes));
    faces.elements[faces.dim].add(shape, nodes, entity->second, face + 1);
  }
  return discontinuous_frame(std::move(faces), std::move(walls.arrays));
}

std::optional<Frame> whole_mesh(const Engine& engine, Content content) {
  std::optional<Frame> frame;
  visit_cells(engine, Cells::all, [&](auto& simulation, const auto& state) {
    QualityCache cache;
    FlatMesh flat = flatten(state.mesh);
    frame = with_extras(
        content == Content::measures
            ? measured_frame(state, flat, simulation.inspector().records(state.mesh, cache),
                             simulation.mesh().has_targets_anywhere())
            : Frame{.mesh = std::move(flat.data),
                    .is_for_viewing = content == Content::for_viewing},
        state, flat.nodes, engine.extras());
  });
  return frame;
}

std::optional<Frame> whole_with_fields(const Engine& engine) {
  std::optional<Frame> frame;
  visit_cells(engine, Cells::all, [&](auto& /*simulation*/, const auto& state) {
    std::vector<NodalArray> arrays;
    arrays.reserve(state.fields.size());
    for (const Field& field : state.fields)
      arrays.push_back(
          {field.spec.name, field.spec.components, values_at_nodes(state.mesh, field)});
    frame = discontinuous_frame(flatten(state.mesh).data, std::move(arrays));
    frame->mesh.plane = engine.extras().plane();
  });
  return frame;
}

std::vector<std::string> write_msh(const Engine& engine, const std::filesystem::path& file,
                                   const WriteOptions& options) {
  if (!engine.ranks().alone() && !engine.extras().is_extruded()) {
    return engine.visit([&](auto& simulation) {
      return write_msh_in_parts(simulation.state(), engine.extras(), file, options);
    });
  }
  std::optional<Frame> whole = whole_mesh(engine, Content::for_viewing);
  if (!whole) return {};
  std::vector<std::string> warnings = whole->mesh.origin.warnings;
  std::ranges::move(write_mesh_file(file, std::move(*whole), options),
                    std::back_inserter(warnings));
  return warnings;
}

}  // namespace curvale
