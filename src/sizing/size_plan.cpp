#include "sizing/size_plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "mesh/queries.h"

namespace curvale {
namespace {

/// About how many cells a size field calls for. Cells are bisected where the size varies, since a
/// few samples could miss a narrow band of tiny sizes.
template <int dim>
double count_cells(const Mesh<dim>& mesh, const SizeField<dim>& size) {
  std::deque<Simplex<dim>> pieces;
  for (const CellId cell : mesh.unfrozen_cells()) pieces.push_back(straight_cell(mesh, cell));
  double count = 0;
  for (int budget = 50'000; !pieces.empty(); pieces.pop_front()) {
    Simplex<dim> piece = pieces.front();
    std::array<double, dim + 2> sizes{};
    Point<dim> centre;
    std::pair<int, int> longest{0, 1};
    const auto length = [&](std::pair<int, int> edge) {
      return norm(piece[edge.first] - piece[edge.second]);
    };
    for (int k = 0; k <= dim; ++k) {
      sizes[k] = size(piece[k]);
      centre += (1.0 / (dim + 1)) * piece[k];
      for (int j = 0; j < k; ++j)
        longest = length({j, k}) > length(longest) ? std::pair(j, k) : longest;
    }
    sizes.back() = size(centre);
    const auto [least, most] = std::ranges::minmax(sizes);
    if (most < 2 * least || length(longest) < 2 * least || --budget < 0) {
      for (const double sample : sizes) count += cells_filling<dim>(piece, sample) / (dim + 2);
      continue;
    }
    const Point<dim> middle = 0.5 * (piece[longest.first] + piece[longest.second]);
    for (const int end : {longest.first, longest.second}) pieces.emplace_back(piece)[end] = middle;
  }
  return count;
}

}  // namespace

template <int dim>
SizePlan<dim>::SizePlan(const Mesh<dim>& mesh, const SizeSpec& spec, const Operations& operations,
                        std::span<const std::vector<NodeId>> bodies, std::span<const double> times)
    : spec_(spec), extent_(extent(mesh)) {
  if (spec.formula) {
    formula_.emplace(*spec.formula, Expression::Variables::space_and_time);
    formula_changes_ = formula_->depends_on_time();
    // Each check looks at the whole mesh, so a long run gets only some.
    const std::size_t steps = times.size() - 1;
    const std::size_t samples = std::min<std::size_t>(steps, 16);
    for (std::size_t i = 0; i <= samples; ++i)
      check_formula(mesh, times[steps * i / samples], operations.split);
  } else if (operations.split || operations.collapse) {
    initial_.emplace(mesh, bodies);
  }
}

template <int dim>
void SizePlan<dim>::check_formula(const Mesh<dim>& mesh, double t, bool may_split) const {
  const double count = count_cells<dim>(mesh, [&](const Point<dim>& point) {
    const double size = (*formula_)(t, resized<3>(point));
    if (size > 0 && std::isfinite(size)) return size;
    spec_.formula->reject(
        fmt::format("\"{}\" must be a positive length, but is {:.6g} at ({:.6g}) when t = {:.6g}",
                    spec_.formula->value, size, fmt::join(point.x, ", "), t));
  });
  if (!may_split || count <= std::max(spec_.max_cells, mesh.cell_count())) return;
  spec_.formula->reject(fmt::format(
      "\"{}\" calls for about {:.2g} cells at t = {:.6g}, more than adaptation.max_cells = {}",
      spec_.formula->value, count, t, spec_.max_cells));
}

template <int dim>
double SizePlan<dim>::formula_at(double t, const Point<dim>& point) const {
  // Where the mesh has moved out of the formula's domain, the gradation gives the size.
  const double size = (*formula_)(t, resized<3>(point));
  return size > 0 && size < 10 * extent_ ? size : 10 * extent_;
}

template <int dim>
auto SizePlan<dim>::change_between(const Mesh<dim>& mesh, double from, double to) const -> Change {
  Change change;
  if (!formula_changes()) return change;
  for (const NodeId vertex : mesh.vertices()) {
    const double before = formula_at(from, mesh.point(vertex));
    const double after = formula_at(to, mesh.point(vertex));
    const double logarithm = std::abs(std::log(after / before));
    change.logarithm = std::max(change.logarithm, logarithm);
    change.length = std::max(change.length, logarithm * std::min(before, after));
  }
  return change;
}

template <int dim>
Sizing<dim> SizePlan<dim>::at(double t, std::vector<PullBack<dim>> bodies) const {
  if (formula_) {
    const auto field = [this, t](const Point<dim>& point) { return formula_at(t, point); };
    return {.field = field, .gradation = spec_.gradation, .max_cells = spec_.max_cells};
  }
  return {.field = initial_ ? initial_->field(std::move(bodies)) : SizeField<dim>(),
          .max_cells = spec_.max_cells};
}

template class SizePlan<2>;
template class SizePlan<3>;

}  // namespace curvale
