#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/config.h"
#include "io/run_folder.h"
#include "mesh/mesh_data.h"

namespace curvale {

/// All that a run needs, beside its config and its input mesh, to go on from a step.
/// docs/output.md gives the format.
struct Checkpoint {
  Fingerprint fingerprint;
  int step = 0;
  int steps = 0;
  double step_size = 0;
  RunLog log;
  std::string state;  ///< What `Simulation::serialise` stores.
};

/// The config's own, with a checksum of the mesh.
Fingerprint fingerprint_of(const Config& config, const MeshData& mesh);

/// @throws OutputError
void write_checkpoint(const std::filesystem::path& path, Checkpoint checkpoint);

/// @throws InputError if the file is damaged or from a later release, or if the run that wrote it
/// differs from this one in anything but a later end at the same step size.
Checkpoint read_checkpoint(const std::filesystem::path& path, const Fingerprint& fingerprint,
                           const Settings& settings);

}  // namespace curvale
