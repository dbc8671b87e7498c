// Prints the seconds of each step of a config, with its arrays fetched. steps.py does the same.
//   benchmark_steps CONFIG STEPS
#include <curvale/moving_mesh.h>

#include <chrono>
#include <iostream>

int main(int argc, char** argv) try {
  if (argc != 3) return 2;
  const int steps = std::stoi(argv[2]);
  curvale::MovingMesh mesh = curvale::MovingMesh::from_config(argv[1], {}, {.threads = 1});
  for (int step = 1; step <= steps; ++step) {
    const auto start = std::chrono::steady_clock::now();
    mesh.advance_to(static_cast<double>(step) / steps);
    if (mesh.points().empty() || mesh.connectivity().empty()) return 1;
    const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
    std::cout << seconds.count() << '\n';
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
