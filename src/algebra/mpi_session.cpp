#include "algebra/mpi_session.h"

#include <mpi.h>

#include <array>
#include <cstdlib>
#include <mutex>
#include <utility>
#include <vector>

namespace curvale {
namespace {

bool has_ended() {
  int ended = 0;
  MPI_Finalized(&ended);
  return ended != 0;
}

/// Left to itself, Open MPI starts a daemon and probes the network, which takes ten times as long.
constexpr std::array<std::pair<const char*, const char*>, 3> lone_process{
    {{"OMPI_MCA_ess_singleton_isolated", "1"}, {"OMPI_MCA_pml", "ob1"}, {"OMPI_MCA_btl", "self"}}};

void start() {
  std::vector<const char*> added;
  for (const auto& [name, value] : lone_process) {
    if (std::getenv(name) != nullptr) continue;
    setenv(name, value, 0);
    added.push_back(name);
  }
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  for (const char* name : added) unsetenv(name);
  std::atexit([] {
    if (!has_ended()) MPI_Finalize();
  });
}

}  // namespace

bool start_mpi() {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  int started = 0;
  MPI_Initialized(&started);
  if (started == 0) start();
  return !has_ended();
}

}  // namespace curvale
