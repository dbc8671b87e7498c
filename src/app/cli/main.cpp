#include <curvale/error.h>
#include <curvale/process_settings.h>
#include <curvale/run.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <fstream>
#include <iostream>

#include "app/cli/arguments.h"
#include "app/cli/progress.h"
#include "app/cli/signals.h"
#include "app/cli/solver.h"

namespace curvale {
namespace {

enum Status {
  done = 0,
  found_invalid = 1,
  bad_input = 2,
  invalid_mesh = 3,
  cannot_write = 4,
  unphysical_flow = 5,
  gap_too_narrow = 6,
  internal_fault = 70,
  interrupted = status_when_interrupted
};

/// Messages quote the user's files, so they are kept to one line that is safe on a terminal.
void say(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' ' || c == 127; }, '?');
  std::cerr << "curvale: " << text << '\n';
}

/// Discards this rank's output, since all ranks print the same.
void keep_silent() {
  static std::ofstream nowhere("/dev/null");
  std::cout.rdbuf(nowhere.rdbuf());
  std::cerr.rdbuf(nowhere.rdbuf());
}

void warn(const std::string& text) { say("warning: " + text); }

void run_config(const Arguments& arguments, char** argv) {
  std::ostream silence(nullptr);
  Progress progress(arguments.quiet ? silence : std::cout, isatty(STDOUT_FILENO) != 0);
  RunOptions options = arguments.run;
  add_solver(options);
  options.on_start = [&](const RunPlan& plan) {
    stop_gracefully();
    std::signal(SIGPIPE, SIG_IGN);  // A reader of the progress that goes away must not end the run.
    progress.start(plan);
  };
  options.on_step = [&](const StepReport& step) { progress.step(step); };
  options.on_warning = [&](const std::string& text) {
    progress.end_line();
    warn(text);
  };
  options.on_message = [&](const std::string& text) { progress.message(text); };
  options.should_stop = stop_requested;
  const auto summarise = [&] {
    progress.summarise();
    if (arguments.refusals) std::cout << refusal_table(progress.refusals()) << std::flush;
  };
  try {
    // The other program must take over before MPI is started.
    if (launched_rank() && !options.solver && needs_solver(arguments.file, options.overrides))
      run(arguments.file, options);
    options.communicator = launched_ranks();
    run(arguments.file, options);
  } catch (const SolverMissing& missing) {
    hand_over_to_solver(argv, missing);
  } catch (const Error&) {
    progress.end_line();
    std::cout.flush();
    hand_over_to_builder(argv, missing_part());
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
  // The other commands are for one rank.
  if (launched_rank() > 0 && arguments.command != Command::run &&
      arguments.command != Command::optimize)
    return done;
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
      arguments.optimize.communicator = launched_ranks();
      if (arguments.refusals)
        arguments.optimize.on_refusals = [](const Refusals& all) { print(refusal_table(all)); };
      print(optimize(arguments.file, arguments.output, arguments.optimize));
      break;
    case Command::convert:
      arguments.convert.on_warning = warn;
      print(convert(arguments.file, arguments.output, arguments.convert));
      break;
    case Command::init:
      print(initial_config(arguments.file, warn));
      break;
  }
  return done;
}

Status report(const std::exception& error, Status status) {
  say(error.what());
  // A batch system signals the children too, and their end is then no fault of the input.
  if (status == bad_input && stop_requested()) status = interrupted;
  settle_status(status);
  // This starts MPI, whose finalisation waits for all ranks. Otherwise the launcher could kill the
  // first rank before it has printed the message.
  launched_ranks();
  return status;
}

}  // namespace
}  // namespace curvale

int main(int argc, char** argv) {
  using namespace curvale;
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on the size of files then shows as a failed write.
  keep_freed_memory();
  catch_signals();
  if (launched_rank() > 0) keep_silent();
  try {
    return execute(parse_arguments(argc, argv), argv);
  } catch (const InputError& error) {
    return report(error, bad_input);
  } catch (const GapTooNarrow& error) {
    return report(error, gap_too_narrow);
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
