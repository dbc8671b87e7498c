#include <curvale/moving_mesh.h>
#include <fmt/format.h>

#include "api/engine.h"
#include "core/text.h"
#include "files/files.h"
#include "formats/gmsh/msh_write.h"
#include "formats/vtu/vtu_write.h"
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
  const std::string extension = lower_case(file.extension().string());
  if (extension != ".msh" && extension != ".vtu")
    throw InputError(file.string() + " must end in .msh or .vtu");
  MeshData data = engine_->flat_mesh();
  write_file(file, extension == ".msh"
                       ? format_msh(data)
                       : format_vtu(cell_by_cell(std::move(data), engine_->field_arrays())));
}

void MovingMesh::save(const std::filesystem::path& file) const {
  engine_->require_idle("save");
  Checkpoint checkpoint;
  checkpoint.fingerprint = engine_->fingerprint();
  checkpoint.state = engine_->state();
  write_checkpoint(file, std::move(checkpoint));
}

void MovingMesh::restore(const std::filesystem::path& file) {
  engine_->require_idle("restore");
  Checkpoint checkpoint = read_checkpoint(file, engine_->fingerprint());
  std::string backup = engine_->state();
  std::vector<FieldSpec> specs;
  for (const Field& field : engine_->fields()) specs.push_back(field.spec);
  try {
    engine_->set_state(std::move(checkpoint.state));
    match_fields(specs, engine_->fields(), file);
  } catch (...) {
    engine_->set_state(std::move(backup));
    throw;
  }
}

}  // namespace curvale
