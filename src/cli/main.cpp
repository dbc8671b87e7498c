#include <curvale/error.h>
#include <curvale/process_settings.h>
#include <curvale/run.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <iostream>

#include "cli/arguments.h"
#include "cli/progress.h"
#include "cli/solver.h"

namespace curvale {
namespace {

enum Status {
  done = 0,
  found_invalid = 1,
  bad_input = 2,
  invalid_mesh = 3,
  cannot_write = 4,
  unphysical_flow = 5,
  internal_fault = 70,
  interrupted = 130
};

volatile std::sig_atomic_t stop_requested = 0;

/// The first signal asks for a checkpoint; a second one ends the program at once.
void request_stop(int signal) {
  stop_requested = 1;
  std::signal(signal, SIG_DFL);
}

/// Messages quote the user's files, so they are kept to one line that is safe on a terminal.
void say(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  std::cerr << "curvale: " << text << '\n';
}

void warn(const std::string& text) { say("warning: " + text); }

void run_config(const Arguments& arguments, char** argv) {
  std::ostream silence(nullptr);
  Progress progress(arguments.quiet ? silence : std::cout, isatty(STDOUT_FILENO) != 0);
  RunOptions options = arguments.run;
  add_solver(options);
  options.on_start = [&](const RunPlan& plan) {
    std::signal(SIGINT, request_stop);
    std::signal(SIGTERM, request_stop);
    std::signal(SIGPIPE, SIG_IGN);  // A reader of the progress that goes away must not end the run.
    progress.start(plan);
  };
  options.on_step = [&](const StepReport& step) { progress.step(step); };
  options.on_warning = [&](const std::string& text) {
    progress.end_line();
    warn(text);
  };
  options.should_stop = [] { return stop_requested != 0; };
  const auto summarise = [&] {
    progress.summarise();
    if (arguments.refusals) std::cout << refusal_table(progress.refusals()) << std::flush;
  };
  try {
    run(arguments.file, options);
  } catch (const SolverMissing& missing) {
    hand_over_to_solver(argv, missing);
  } catch (const Error&) {
    summarise();
    throw;
  }
  summarise();
}

void print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw OutputError("the standard output cannot be written");
}

Status execute(Arguments arguments, char** argv) {
  if (!arguments.instructions.empty()) use_instruction_set(arguments.instructions);
  switch (arguments.command) {
    case Command::none:
      break;
    case Command::run:
      run_config(arguments, argv);
      break;
    case Command::check: {
      const CheckResult result = check(arguments.file, arguments.json);
      print(result.report);
      std::ranges::for_each(result.warnings, warn);
      return result.invalid_cells > 0 ? found_invalid : done;
    }
    case Command::optimize:
      arguments.optimize.on_warning = warn;
      if (arguments.refusals)
        arguments.optimize.on_refusals = [](const Refusals& all) { print(refusal_table(all)); };
      print(optimize(arguments.file, arguments.output, arguments.optimize));
      break;
    case Command::init:
      print(initial_config(arguments.file));
      break;
  }
  return done;
}

Status report(const std::exception& error, Status status) {
  say(error.what());
  return status;
}

}  // namespace
}  // namespace curvale

int main(int argc, char** argv) {
  using namespace curvale;
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on the size of files then shows as a failed write.
  keep_freed_memory();
  try {
    return execute(parse_arguments(argc, argv), argv);
  } catch (const InputError& error) {
    return report(error, bad_input);
  } catch (const ValidityError& error) {
    return report(error, invalid_mesh);
  } catch (const SolutionError& error) {
    return report(error, unphysical_flow);
  } catch (const OutputError& error) {
    return report(error, cannot_write);
  } catch (const Interrupted& error) {
    return report(error, interrupted);
  } catch (const std::exception& error) {
    return report(error, internal_fault);
  }
}
