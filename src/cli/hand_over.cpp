#include <unistd.h>

#include "cli/solver.h"
#include "files/program_folder.h"

namespace curvale {

void hand_over_to_solver(char** argv, const SolverMissing& missing) {
  const std::filesystem::path program = program_folder() / "curvale-flow";
  if (program.is_absolute()) execv(program.c_str(), argv);
  throw SolverMissing(std::string(missing.what()) + ", and " + program.string() +
                      " cannot be started. That is built only where deal.II is installed (on "
                      "Debian, libdeal.ii-dev)");
}

}  // namespace curvale
