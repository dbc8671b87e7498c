#include <curvale/error.h>
#include <curvale/run.h>
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <iostream>

#include "algebra/instruction_set.h"
#include "cli/progress.h"

namespace curvale {
namespace {

enum Status { done = 0, bad_input = 2, invalid_mesh = 3, cannot_write = 4, internal_fault = 70 };

struct RunArguments {
  std::string config;
  std::string output;
  std::string instructions;
  int threads = 0;
  bool quiet = false;
};

int report(const std::exception& error, Status status) {
  std::cerr << "curvale: " << error.what() << '\n';
  return status;
}

int run_command(const RunArguments& arguments) {
  std::ostream silence(nullptr);
  Progress progress(arguments.quiet ? silence : std::cout, isatty(STDOUT_FILENO) != 0);
  try {
    if (!arguments.instructions.empty()) use_instruction_set(arguments.instructions);
    run(arguments.config,
        {arguments.output, arguments.threads, [&](const RunPlan& plan) { progress.start(plan); },
         [&](const StepReport& step) { progress.step(step); }});
    progress.summarise();
    return done;
  } catch (const InputError& error) {
    return report(error, bad_input);
  } catch (const ValidityError& error) {
    progress.summarise();
    return report(error, invalid_mesh);
  } catch (const OutputError& error) {
    progress.end_line();
    return report(error, cannot_write);
  }
}

int dispatch(int argc, char** argv) {
  CLI::App app("Carries a curved simplex mesh through a motion, and keeps it valid.", "curvale");
  app.set_version_flag("--version", "curvale " CURVALE_VERSION);
  app.require_subcommand(0, 1);

  RunArguments arguments;
  CLI::App& command = *app.add_subcommand("run", "Run a config file and write a VTU series");
  command.add_option("CONFIG", arguments.config, "A TOML file; see docs/config.md")->required();
  command.add_option("--output", arguments.output, "The folder to write to")->type_name("DIR");
  command.add_option("--threads", arguments.threads, "At most this many; by default one a core")
      ->check(CLI::Range(1, 4096));
  command
      .add_option("--instructions", arguments.instructions, "For the kernels; by default the first")
      ->check(CLI::IsMember(instruction_sets()));
  command.add_flag("--quiet", arguments.quiet, "Print only errors");

  try {
    app.parse(argc, argv);
    if (!command) throw CLI::RequiredError("a command, such as \"run CONFIG\",");
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    std::cerr << "curvale: " << error.what() << "; see curvale --help\n";
    return bad_input;
  }
  return run_command(arguments);
}

}  // namespace
}  // namespace curvale

int main(int argc, char** argv) {
  try {
    return curvale::dispatch(argc, argv);
  } catch (const std::exception& error) {
    return curvale::report(error, curvale::internal_fault);
  }
}
