// The files of formats 1 to 4. The states in them are converted in migrations_of_states.cpp.
#include "io/checkpoint/migrations.h"

#include "base/files/checksum.h"
#include "io/checkpoint/blocks.h"
#include "io/formats/gmsh/msh_layout.h"
#include "io/input/load.h"
#include "io/input/settle.h"

namespace curvale {
namespace {

constexpr int format_with_laws = 3;
constexpr int format_in_parts = 4;

struct OldCheckpoint {
  Checkpoint head;
  std::string whole_state;
  std::vector<std::string> parts;
  /// Formats 1 and 2 kept no stretched cell, and a run that was resumed from one went on so.
  bool ignores_layers = true;
};

/// Each format has added fields at the end.
void read_fields(Archive& archive, OldCheckpoint& old) {
  Checkpoint& head = old.head;
  archive(head.fingerprint, head.step, head.steps, head.step_size, head.log, old.whole_state);
  if (!archive.at_end()) archive(head.journal);
  if (!archive.at_end()) archive(old.ignores_layers);
  if (!archive.at_end()) archive(head.is_section);
  if (!archive.at_end()) archive(head.script);
}

OldCheckpoint read_old(const CheckpointFile& file, const Ranks& ranks) {
  OldCheckpoint old;
  if (file.format == format_in_parts) {
    BlockReader blocks(file.path, file.start);
    Archive first(blocks.read());
    first(old.head.state.part_count);
    read_fields(first, old);
    old.parts = blocks.read_parts(old.head.state.part_count, ranks.rank(), ranks.count());
    return old;
  }
  const std::string bytes = read_file(file.path);
  if (bytes.size() < file.start + checksum_size) refuse_as_damaged(file.path);
  std::string body = bytes.substr(file.start, bytes.size() - file.start - checksum_size);
  if (!bytes.ends_with(checksum(body))) refuse_as_damaged(file.path);
  Archive archive(std::move(body));
  read_fields(archive, old);
  return old;
}

/// These formats' releases read periodic links only from Gmsh's files.
bool has_links_that_were_not_read(const MeshData& mesh) {
  return !mesh.periodic.empty() && !mesh.origin.notes.contains(msh_layout_note);
}

/// The checksum of the mesh may be of its periodic pairs in the order that the file lists them.
bool has_mesh_as_listed(const Fingerprint& stored, const MeshData& mesh) {
  const PairOrder order =
      has_links_that_were_not_read(mesh) ? PairOrder::omitted : PairOrder::as_listed;
  return contains(stored, Fingerprint::value_type(mesh_key, mesh_checksum(mesh, order)));
}

/// What an old format did not store cannot be compared, so it is taken from the present input.
void update_fingerprint(int format, const Input& input, Fingerprint& stored) {
  const bool has_same_mesh = has_mesh_as_listed(stored, input.mesh);
  for (const auto& [key, value] : input.fingerprint) {
    const auto found = std::ranges::find(stored, key, &Fingerprint::value_type::first);
    if (found != stored.end() && key == mesh_key && has_same_mesh) found->second = value;
    if (found == stored.end() &&
        (key == arrays_key || (format < format_with_laws && key.starts_with(law_key))))
      stored.emplace_back(key, value);
  }
}

/// Binding asks only which bodies move and deform. A program's callbacks may be in the middle of
/// its run, and must not be asked about t = 0.
void replace_callbacks(Case& description) {
  std::vector<MotionSpec>& motions = description.settings.motions;
  const auto at_rest = [](double /*t*/) { return RigidPose(); };
  for (const FreeSpec& free : description.free_bodies) motions[free.motion].pose_at = at_rest;
  for (MotionSpec& motion : motions) {
    if (motion.pose_at) motion.pose_at = at_rest;
    if (motion.displacement_at)
      motion.displacement_at = [](double, const Vector3&) { return Vector3(); };
  }
}

template <int dim>
State<dim> step_zero_of(const OldCheckpoint& old, Mesh<dim> mesh, const Settings& settings) {
  const SmoothingModel model(mesh.element(), settings.objective);
  const Inspector<dim> inspector(mesh.element());
  Prepared prepared = old.ignores_layers ? curve_and_untangle(model, inspector, settings, mesh)
                                         : prepare(model, inspector, settings, mesh);
  return initial_state(std::move(mesh), settings, std::move(prepared.columns));
}

}  // namespace

Checkpoint convert_progress(const CheckpointFile& file, const Input& input) {
  Checkpoint head = read_old(file, Ranks()).head;
  update_fingerprint(file.format, input, head.fingerprint);
  return head;
}

Checkpoint convert_checkpoint(const CheckpointFile& file, const Case& description,
                              const Ranks& ranks) {
  OldCheckpoint old = read_old(file, ranks);
  Checkpoint& head = old.head;
  Input input = read_input(description, ranks,
                           EarlierMesh{head.script, [&](const MeshData& mesh) {
                                         return earlier_mesh(head).is_same(mesh) ||
                                                has_mesh_as_listed(head.fingerprint, mesh);
                                       }});
  update_fingerprint(file.format, input, head.fingerprint);
  require_unchanged_input(file.path, head, input.fingerprint);
  if (input.mesh.origin.script) head.script = *input.mesh.origin.script;

  if (has_links_that_were_not_read(input.mesh)) input.mesh.periodic.clear();
  Case settled = description;
  settled.may_take_section = head.is_section;
  replace_callbacks(settled);
  // The stored nodes and features are on the walls as they were read then.
  settled.settings.walls.reading = WallReading::literal;
  require_same_section(file.path, head, settle(settled, input.mesh).is_extruded());
  const int part_count = head.state.part_count;
  head.state = with_mesh(input.mesh, settled.degree, [&]<int dim>(Mesh<dim> mesh) {
    input = {};
    State<dim> state = step_zero_of(old, std::move(mesh), settled.settings);
    return file.format == format_in_parts
               ? convert_parts(std::move(state), std::move(old.parts), ranks)
               : convert_whole_state(std::move(state), std::move(old.whole_state));
  });
  head.state.part_count = part_count;
  if (file.format != format_in_parts && !ranks.is_first()) head.state.parts.clear();
  return std::move(head);
}

}  // namespace curvale
