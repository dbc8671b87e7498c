#include <fmt/format.h>

#include "files/files.h"
#include "parts.h"
#include "runs.h"

namespace curvale::benchmarks {

void start_up(const Options& /*options*/, Report& report) {
  const ScratchFolder folder;
  std::vector<double> own;
  std::vector<double> empty;
  for (int round = 0; round < 21; ++round) {
    own.push_back(program_seconds(program_path("curvale"), {"--version"}, folder.path() / "log"));
    empty.push_back(program_seconds(program_path("benchmark_empty"), {}, folder.path() / "log"));
  }
  report.add({"curvale --version / an empty program", median(own) / median(empty), at_most(2),
              fmt::format("{:.3f} s against {:.3f} s", median(own), median(empty))});
}

}  // namespace curvale::benchmarks
