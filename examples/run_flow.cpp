// Runs a config with [flow] from a program, and prints the mass after each step.
//   example_run_flow configs/flow_stirrer.toml time.end=0.1 time.steps=2
#include <curvale/flow.h>
#include <curvale/run.h>

#include <iostream>

int main(int argc, char** argv) try {
  if (argc < 2) throw curvale::InputError("usage: example_run_flow CONFIG [KEY=VALUE]...");
  curvale::RunOptions options;
  options.overrides.assign(argv + 2, argv + argc);
  options.solver = curvale::make_flow_solver;
  options.on_step = [](const curvale::StepReport& step) {
    if (!step.solver_values.empty())
      std::cout << "t = " << step.time << ", mass " << step.solver_values.front() << '\n';
  };
  curvale::run(argv[1], options);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
