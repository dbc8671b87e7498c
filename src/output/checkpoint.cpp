#include "output/checkpoint.h"

#include <fmt/format.h>

#include <algorithm>

#include "core/archive.h"
#include "files/checksum.h"
#include "files/files.h"

namespace curvale {
namespace {

constexpr std::string_view magic = "curvale checkpoint ";
constexpr std::string_view version = "3";
constexpr std::size_t checksum_size = 8;

void pass(Archive& archive, Checkpoint& checkpoint) {
  archive(checkpoint.fingerprint, checkpoint.step, checkpoint.steps, checkpoint.step_size,
          checkpoint.log, checkpoint.state);
  if (!archive.at_end()) archive(checkpoint.journal);
  if (!archive.at_end()) archive(checkpoint.ignores_layers);
  if (!archive.at_end()) archive(checkpoint.is_section);
}

Checkpoint parse(const std::filesystem::path& path) {
  const std::string file = read_file(path);
  const std::size_t line_end = file.find('\n');
  const std::string damaged =
      path.string() + ": the checkpoint is damaged; run without --resume to start again";
  if (!file.starts_with(magic) || line_end > magic.size() + 9 ||
      file.size() <= line_end + checksum_size)
    throw InputError(damaged);
  if (const std::string found = file.substr(magic.size(), line_end - magic.size());
      found != version && found != "2" && found != "1") {
    throw InputError(
        fmt::format("{}: the checkpoint has format version {}, and this release reads up to {}",
                    path.string(), found, version));
  }
  const std::string body = file.substr(line_end + 1, file.size() - line_end - 1 - checksum_size);
  if (!file.ends_with(checksum(body))) throw InputError(damaged);
  Checkpoint checkpoint;
  checkpoint.format = file[magic.size()] - '0';
  Archive archive(body);
  pass(archive, checkpoint);
  return checkpoint;
}

[[noreturn]] void refuse(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("{}: cannot resume: {}", path.string(), cause));
}

/// A key whose value is in one and not in the other, or "".
std::string changed_key(const Fingerprint& one, const Fingerprint& other) {
  for (const auto& entry : one) {
    if (std::ranges::find(other, entry) == other.end()) return entry.first;
  }
  return "";
}

}  // namespace

Fingerprint with_mesh_checksum(Fingerprint fingerprint, const MeshData& mesh) {
  MeshData copy = mesh;
  Archive archive;
  archive(copy.points);
  for (ElementList& list : copy.elements) archive(list.nodes, list.entities);
  for (Entity& entity : copy.labels.entities) archive(entity.dim, entity.tag, entity.groups);
  for (Group& group : copy.labels.groups) archive(group.dim, group.tag, group.name);
  for (PeriodicLink& link : copy.periodic) archive(link.pairs);
  fingerprint.emplace_back("the mesh", checksum(archive.bytes()));
  return fingerprint;
}

void write_checkpoint(const std::filesystem::path& path, Checkpoint checkpoint,
                      std::optional<std::filesystem::perms> mode) {
  Archive archive;
  pass(archive, checkpoint);
  UnfinishedFile file(path, {.durable = true, .mode = mode});
  file.append(fmt::format("{}{}\n", magic, version));
  file.append(archive.bytes());
  file.append(checksum(archive.bytes()));
  file.finish();
}

Checkpoint read_checkpoint(const std::filesystem::path& path, Fingerprint fingerprint) {
  Checkpoint checkpoint = parse(path);
  if (checkpoint.format < 3)
    std::erase_if(fingerprint, [](const auto& entry) { return entry.first.starts_with(law_key); });
  std::string key = changed_key(fingerprint, checkpoint.fingerprint);
  if (key.empty()) key = changed_key(checkpoint.fingerprint, fingerprint);
  if (!key.empty())
    refuse(path, key + " has changed; only time.end and time.steps may, at the same step size");
  return checkpoint;
}

void require_same_steps(const std::filesystem::path& path, const Checkpoint& checkpoint,
                        const Settings& settings) {
  const double step_size = settings.end_time / settings.steps;
  if (std::abs(step_size / checkpoint.step_size - 1) > 1e-12) {
    refuse(path,
           fmt::format("the step size, time.end / time.steps, has changed from {:.12g} to {:.12g}",
                       checkpoint.step_size, step_size));
  }
  if (settings.steps < checkpoint.steps) {
    refuse(path,
           fmt::format("time.end is earlier than before; the run had {} steps", checkpoint.steps));
  }
}

}  // namespace curvale
