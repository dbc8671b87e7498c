// The time for one cell in each kernel, on each instruction set.
//   build/benchmark_kernels
#include <benchmark/benchmark.h>

#include "algebra/instruction_set.h"
#include "quality/kernels.h"
#include "quality/validity.h"
#include "smooth/model.h"

namespace curvale {
namespace {

enum class Kernel { energy, gradient, proof };

template <int dim, Kernel kernel>
void time_kernel(benchmark::State& state) {
  const int degree = static_cast<int>(state.range(0));
  use_instruction_set(instruction_sets()[state.range(1)]);
  state.SetLabel(instruction_set());
  const SmoothingModel model(Element(dim, degree), Objective::balanced);
  std::vector<Point<dim>> nodes(model.element.size());
  for (int i = 0; i < model.element.size(); ++i) {
    const Barycentric place = model.element.lattice().point(i);
    for (int k = 0; k < dim; ++k) nodes[i][k] = place[k + 1] + 0.1 * place[k] * place[k];
  }
  const SampleSet& set = model.normal;
  CellJacobian jacobian(model.jacobian);
  AlignedVector stiffness(set.count);
  while (state.KeepRunning()) {
    jacobian.load([&](int i) { return nodes[i]; });
    if (kernel == Kernel::proof) {
      benchmark::DoNotOptimize(find_inversion(model.determinant, jacobian.coefficients()));
      continue;
    }
    const Samples samples{dim, set.count, jacobian.sample(set.table), set.weights.data()};
    if (kernel == Kernel::energy) {
      benchmark::DoNotOptimize(energy_kernel(samples, model.terms(set)));
    } else {
      gradient_kernel(samples, model.terms(set), stiffness.data());
      benchmark::DoNotOptimize(jacobian.pull_back(set.transposed_table));
    }
  }
}

void degrees_and_sets(benchmark::internal::Benchmark* family) {
  family->ArgNames({"degree", "set"});
  family->ArgsProduct(
      {{2, 4}, benchmark::CreateDenseRange(0, std::ssize(instruction_sets()) - 1, 1)});
}

BENCHMARK(time_kernel<2, Kernel::energy>)->Apply(degrees_and_sets);
BENCHMARK(time_kernel<2, Kernel::gradient>)->Apply(degrees_and_sets);
BENCHMARK(time_kernel<2, Kernel::proof>)->Apply(degrees_and_sets);
BENCHMARK(time_kernel<3, Kernel::energy>)->Apply(degrees_and_sets);
BENCHMARK(time_kernel<3, Kernel::gradient>)->Apply(degrees_and_sets);
BENCHMARK(time_kernel<3, Kernel::proof>)->Apply(degrees_and_sets);

}  // namespace
}  // namespace curvale

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
