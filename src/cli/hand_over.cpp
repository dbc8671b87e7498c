#include <unistd.h>

#include "cli/solver.h"

namespace curvale {

void hand_over_to_solver(char** argv, const SolverMissing& missing) {
  std::error_code unknown;
  const std::filesystem::path program =
      std::filesystem::read_symlink("/proc/self/exe", unknown).replace_filename("curvale-flow");
  if (!unknown) execv(program.c_str(), argv);
  throw SolverMissing(std::string(missing.what()) + ", and " + program.string() +
                      " cannot be started. That is built only where deal.II is installed (on "
                      "Debian, libdeal.ii-dev)");
}

}  // namespace curvale
