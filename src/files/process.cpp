#include "files/process.h"

// Boost.Process 1.74 uses these without including them.
#include <algorithm>
#include <utility>

#include <sys/prctl.h>
#include <sys/wait.h>
#include <atomic>
#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/env.hpp>
#include <boost/process/environment.hpp>
#include <boost/process/extend.hpp>
#include <boost/process/io.hpp>
#include <boost/process/search_path.hpp>
#include <csignal>

#include "files/leftovers.h"

namespace curvale {

std::optional<int> run_program(const std::string& program,
                               const std::vector<std::string>& arguments,
                               const std::filesystem::path& log,
                               const std::map<std::string, std::string>& variables) {
  namespace bp = boost::process;
  const boost::filesystem::path file =
      program.find('/') == std::string::npos ? bp::search_path(program) : program;
  if (file.empty()) return std::nullopt;
  bp::environment environment = boost::this_process::environment();
  for (const auto& [name, value] : variables) environment[name] = value;
  const auto tie_to_parent = [](auto& /*executor*/) {
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
  };
  std::error_code error;
  bp::child child;
  std::atomic<pid_t> running = 0;
  const Leftover leftover(
      [&] {
        child = bp::child(file, bp::args(arguments), environment,
                          bp::std_in<bp::null, (bp::std_out & bp::std_err)> log.string(),
                          bp::extend::on_exec_setup = tie_to_parent, error);
        if (!error) running = child.id();
      },
      [&] {
        const pid_t id = running;
        if (id > 0 && kill(-id, SIGKILL) == 0) waitpid(id, nullptr, 0);
      });
  if (!error) child.wait(error);
  running = 0;
  if (error) return std::nullopt;
  return child.exit_code();
}

}  // namespace curvale
