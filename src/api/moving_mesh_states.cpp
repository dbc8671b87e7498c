// A MovingMesh in files and in snapshots.
#include <curvale/moving_mesh.h>
#include <fmt/format.h>

#include "api/engine.h"
#include "files/files.h"
#include "formats/mesh_file.h"
#include "output/checkpoint.h"

namespace curvale {
namespace {

/// Puts the stored fields in the order of those that were there before, whose ids the user holds.
void match_fields(const std::vector<FieldSpec>& before, std::vector<Field>& stored,
                  const std::filesystem::path& file) {
  for (std::size_t i = 0; i < before.size(); ++i) {
    const auto found = std::ranges::find(stored, before[i], &Field::spec);
    if (found == stored.end())
      throw InputError(fmt::format("{}: it lacks the field \"{}\", or has it in another form",
                                   file.string(), before[i].name));
    std::swap(stored[i], *found);
  }
}

}  // namespace

void MovingMesh::write(const std::filesystem::path& file) const {
  const MeshFormat& format = format_to_write(file);
  const Frame frame = format.holds_arrays
                          ? cell_by_cell(engine_->flat_mesh(), engine_->field_arrays())
                          : Frame{engine_->flat_mesh()};
  write_file(file, format.format(frame));
}

void MovingMesh::save(const std::filesystem::path& file) const {
  engine_->require_idle("save");
  Checkpoint checkpoint;
  checkpoint.fingerprint = engine_->fingerprint();
  checkpoint.state = engine_->state();
  checkpoint.ignores_layers = engine_->ignores_layers();
  write_checkpoint(file, std::move(checkpoint));
}

void MovingMesh::restore(const std::filesystem::path& file) {
  engine_->require_idle("restore");
  Checkpoint checkpoint = read_checkpoint(file, engine_->fingerprint());
  std::string backup = engine_->state();
  const bool ignored_layers = engine_->ignores_layers();
  std::vector<FieldSpec> specs;
  for (const Field& field : engine_->fields()) specs.push_back(field.spec);
  try {
    engine_->set_state(std::move(checkpoint.state), checkpoint.ignores_layers);
    match_fields(specs, engine_->fields(), file);
    engine_->visit([&](auto& simulation) { simulation.require_same_motions(file.string()); });
  } catch (...) {
    engine_->set_state(std::move(backup), ignored_layers);
    throw;
  }
}

struct Snapshot::State {
  std::int64_t mesh;
  std::int64_t revision;
  std::string bytes;
  bool ignores_layers;
};

Snapshot MovingMesh::snapshot() const {
  engine_->require_idle("snapshot");
  Snapshot made;
  made.state_ = std::make_shared<Snapshot::State>(
      Snapshot::State{.mesh = engine_->identity(),
                      .revision = revision(),
                      .bytes = engine_->state(),
                      .ignores_layers = engine_->ignores_layers()});
  return made;
}

void MovingMesh::roll_back(const Snapshot& snapshot) {
  engine_->require_idle("roll_back");
  if (!snapshot.state_ || snapshot.state_->mesh != engine_->identity())
    throw InputError("roll_back: the snapshot is not one of this mesh");
  const bool same_cells = revision() == snapshot.state_->revision;
  std::vector<Field> later = std::move(engine_->fields());
  engine_->set_state(snapshot.state_->bytes, snapshot.state_->ignores_layers);
  // Fields are only ever added, so those of the snapshot come first.
  for (std::size_t i = engine_->fields().size(); i < later.size(); ++i)
    engine_->fields().emplace_back(Field{later[i].spec, later[i].width}).make_room(cell_capacity());
  if (same_cells)
    engine_->visit([&](auto& simulation) { simulation.set_revision(snapshot.state_->revision); });
}

}  // namespace curvale
