#pragma once

#include <curvale/distribution.h>
#include <curvale/export.h>

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// These hold for the whole process, so they are for a program to call, and not for a library.
namespace curvale {

/// The instruction sets that the kernels can use on this processor, best first.
/// The last is "portable", which is plain C++.
CURVALE_EXPORT std::vector<std::string> instruction_sets();

/// The one in use: the best, unless another was asked for.
CURVALE_EXPORT std::string instruction_set();

/// Makes every kernel in the process use the named set. No kernel may be running.
/// @throws InputError if it is not one of `instruction_sets()`.
CURVALE_EXPORT void use_instruction_set(std::string_view name);

/// Has the C library keep the large arrays that a step frees for the next one, and not hand them
/// back to the system only to fault them in again.
CURVALE_EXPORT void keep_freed_memory();

/// This process's rank, if a launcher such as `mpirun` has started it as one of several. It goes by
/// the environment, and does not start MPI.
CURVALE_EXPORT std::optional<int> launched_rank();

/// All of those ranks, for which MPI is started now and ended at exit. With no launcher, this
/// process alone.
CURVALE_EXPORT Communicator launched_ranks();

/// The optional part of the build, as docs/install.md names them, for whose lack a call has last
/// failed. Empty if none has.
CURVALE_EXPORT std::string missing_part();

/// Ends Curvale's child processes and removes its temporary files, whatever other threads are
/// doing. Those may then block, so the program must end with `std::_Exit`. Not for a signal handler
/// itself.
CURVALE_EXPORT void abandon_work();

}  // namespace curvale
