#include "files/process.h"

// Boost.Process 1.74 uses these without including them.
#include <algorithm>
#include <utility>

#include <boost/process/args.hpp>
#include <boost/process/child.hpp>
#include <boost/process/io.hpp>
#include <boost/process/search_path.hpp>

namespace curvale {

std::optional<int> run_program(const std::string& program,
                               const std::vector<std::string>& arguments,
                               const std::filesystem::path& log) {
  namespace bp = boost::process;
  const boost::filesystem::path file =
      program.find('/') == std::string::npos ? bp::search_path(program) : program;
  if (file.empty()) return std::nullopt;
  std::error_code error;
  bp::child child(file, bp::args(arguments),
                  bp::std_in<bp::null, (bp::std_out & bp::std_err)> log.string(), error);
  if (!error) child.wait(error);
  if (error) return std::nullopt;
  return child.exit_code();
}

}  // namespace curvale
