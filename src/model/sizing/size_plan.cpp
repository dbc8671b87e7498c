#include "model/sizing/size_plan.h"

#include <fmt/format.h>

#include <deque>

#include "mesh/topology/queries.h"
#include "mesh/topology/sharing.h"
#include "model/sizing/metric_gradation.h"
#include "model/sizing/solution_metric.h"

namespace curvale {
namespace {

/// Estimates how many cells a size field calls for. Cells are bisected where the size varies, since
/// a few samples could miss a narrow band of tiny sizes.
template <int dim>
double count_cells(const Mesh<dim>& mesh, const SizeField<dim>& size) {
  std::deque<Simplex<dim>> pieces;
  for (const CellId cell : mesh.unfrozen_cells()) pieces.push_back(straight_cell(mesh, cell));
  double count = 0;
  for (int budget = size_tuning.max_bisections; !pieces.empty(); pieces.pop_front()) {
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
    const double limit = size_tuning.max_count_ratio * std::ranges::min(sizes);
    if (std::ranges::max(sizes) < limit || length(longest) < limit || --budget < 0) {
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
                        std::span<const double> times)
    : spec_(spec), extent_(extent(mesh)) {
  if (spec.formula) {
    changes_ =
        formula_.emplace(*spec.formula, Expression::Variables::space_and_time).depends_on_time();
  } else if (follows_field()) {
    changes_ = spec.solution.has_value();
  } else if (spec.metric) {
    changes_ = metric_.emplace(*spec.metric, mesh).changes();
    spec_.metric->samples.reset();
  }
  if (!formula_ && !metric_) return;
  // A callback may be asked only for the present time.
  const bool looks_ahead = changes_ && !(metric_ && metric_->has_callback());
  const std::size_t steps = times.size() - 1;
  const auto samples = std::min<std::size_t>(steps, looks_ahead ? size_tuning.checked_times : 0);
  for (std::size_t i = 0; i <= samples; ++i)
    check(mesh, times[i == 0 ? 0 : steps * i / samples], operations.split);
}

template <int dim>
void SizePlan<dim>::read_field(const Mesh<dim>& mesh, std::span<const Field> fields) {
  const std::string& name = spec_.solution ? spec_.solution->value.field : spec_.metric->field;
  const std::string& place = spec_.solution ? spec_.solution->place : spec_.metric->place;
  const auto field =
      std::ranges::find_if(fields, [&](const Field& own) { return own.spec.name == name; });
  if (field == fields.end())
    throw InputError(fmt::format("{}: the mesh has no field \"{}\"", place, name));
  if (const std::vector<CellId> cells = mesh.unfrozen_cells(); ranks_of(mesh).any(!cells.empty()))
    from_field_.emplace(mesh, cells,
                        spec_.solution
                            ? solution_metric(mesh, *field, *spec_.solution, spec_.gradation)
                            : field_metric(mesh, *field, place));
}

template <int dim>
VertexMetrics<dim> SizePlan<dim>::field_at_vertices(const Mesh<dim>& mesh) const {
  VertexMetrics<dim> metrics(mesh.node_capacity());
  for (const NodeId vertex : vertices_of<dim>(mesh, owned_among(mesh, mesh.unfrozen_cells())))
    metrics[vertex] = (*from_field_)(mesh.point(vertex));
  return metrics;
}

template <int dim>
void SizePlan<dim>::set_field(const Mesh<dim>& mesh, VertexMetrics<dim> metrics) {
  const std::vector<CellId> cells = mesh.unfrozen_cells();
  // A vertex on top of a layer may have come only from a rank that had no metric there.
  for (const NodeId vertex : vertices_of<dim>(mesh, cells)) {
    if (metrics[vertex] == Metric<dim>()) metrics[vertex] = implied_metric(mesh, vertex);
  }
  from_field_.emplace(mesh, cells, metrics);
}

template <int dim>
void SizePlan<dim>::check(const Mesh<dim>& mesh, double t, bool may_split) const {
  const double count = count_cells<dim>(mesh, [&](const Point<dim>& point) {
    if (metric_) return mean_size(metric_->at(t, point));
    const double size = (*formula_)(t, resized<3>(point));
    if (size > 0 && std::isfinite(size)) return size;
    spec_.formula->reject(
        fmt::format("\"{}\" must be a positive length, but is {:.6g} at ({:.6g}) when t = {:.6g}",
                    spec_.formula->value, size, fmt::join(point.x, ", "), t));
  });
  if (!may_split || count <= std::max(spec_.max_cells, mesh.cell_count())) return;
  const std::string excess =
      fmt::format("calls for about {:.2g} cells at t = {:.6g}, more than adaptation.max_cells = {}",
                  count, t, spec_.max_cells);
  if (metric_) throw InputError(fmt::format("{}: it {}", spec_.metric->place, excess));
  spec_.formula->reject(fmt::format("\"{}\" {}", spec_.formula->value, excess));
}

template <int dim>
double SizePlan<dim>::formula_at(double t, const Point<dim>& point) const {
  // Where the mesh has moved out of the formula's domain, the gradation gives the size.
  const double size = (*formula_)(t, resized<3>(point));
  const double max_size = size_tuning.max_formula_size * extent_;
  return size > 0 && size < max_size ? size : max_size;
}

template <int dim>
auto SizePlan<dim>::change_between(const Mesh<dim>& mesh, double from, double to) const -> Change {
  Change change;
  if (!changes_ || !(formula_ || metric_)) return change;
  const auto note = [&](double before, double after) {
    const double logarithm = std::abs(std::log(after / before));
    change.logarithm = std::max(change.logarithm, logarithm);
    change.length = std::max(change.length, logarithm * std::min(before, after));
  };
  for (const NodeId vertex : vertices_of<dim>(mesh, mesh.unfrozen_cells())) {
    const Point<dim>& point = mesh.point(vertex);
    if (formula_) {
      note(formula_at(from, point), formula_at(to, point));
      continue;
    }
    const Spectrum<dim> before(metric_->at(from, point));
    const Metric<dim> after = metric_->at(to, point);
    for (int k = 0; k < dim; ++k)
      note(1 / std::sqrt(before.values[k]),
           1 / std::sqrt(after.squared_length(before.directions[k])));
  }
  return {.length = ranks_of(mesh).max(change.length),
          .logarithm = ranks_of(mesh).max(change.logarithm)};
}

template <int dim>
Sizing<dim> SizePlan<dim>::at(double t, SizeField<dim> input_sizes) const {
  if (!follows_field() && !metric_ && !formula_) return {.field = std::move(input_sizes)};
  Sizing<dim> sizing{.field = {}, .gradation = spec_.gradation};
  if (follows_field()) {
    if (from_field_) sizing.metric = std::cref(*from_field_);
  } else if (metric_) {
    sizing.metric = [this, t](const Point<dim>& point) { return metric_->at(t, point); };
    sizing.metric_needs_one_thread = metric_->has_callback();
  } else {
    sizing.field = [this, t](const Point<dim>& point) { return formula_at(t, point); };
  }
  return sizing;
}

template class SizePlan<2>;
template class SizePlan<3>;

}  // namespace curvale
