#include "app/commands/flow_binding.h"

#include <fmt/format.h>

#include "base/core/expression.h"
#include "base/core/vectors.h"
#include "model/motion/selection.h"

namespace curvale {
namespace {

Formula compile(const Located<std::string>& text) {
  const Expression expression(text, Expression::Variables::space_and_time);
  return {
      .evaluate = [expression](double t, const Vector3& point) { return expression(t, {point}); },
      .place = text.place,
      .depends_on_time = expression.depends_on_time()};
}

void append(const std::optional<Formulas>& vector, int dim, std::vector<Formula>& formulas) {
  if (!vector) return;
  require_length(*vector, dim);
  for (const Located<std::string>& text : vector->value) formulas.push_back(compile(text));
}

FlowSettings::State compile(const StateSpec& spec, int dim) {
  FlowSettings::State state{compile(spec.scalars.front())};
  append(spec.velocity, dim, state);
  if (spec.scalars.size() > 1) state.push_back(compile(spec.scalars.back()));
  return state;
}

}  // namespace

template <int dim>
FlowSettings bind_flow(const FlowSpec& spec, const Mesh<dim>& mesh) {
  FlowSettings settings = spec.plain;
  settings.degree = spec.degree ? spec.degree->value : mesh.degree();
  if (settings.degree > mesh.degree())
    spec.degree->reject(fmt::format(
        "must be at most the mesh's degree, {}; raise that with mesh.degree", mesh.degree()));
  if (settings.degree == 0 && settings.equations == Equations::navier_stokes)
    spec.degree->reject("must be at least 1 for a viscous gas, whose stress needs a gradient");
  append(spec.velocity, dim, settings.velocity);
  settings.initial = compile(spec.initial, dim);
  settings.outside = compile(spec.outside, dim);
  if (spec.exact) settings.exact = compile(*spec.exact, dim);
  std::vector<int> taken;
  const auto tags_of = [&](const Located<std::vector<GroupName>>& names) {
    std::vector<int> tags = select_boundary_tags(mesh.labels(), dim, names);
    if (std::ranges::find_first_of(tags, taken) != tags.end())
      names.reject("a group can be in only one of far_field, inflow, outflow and slip_walls");
    taken.insert(taken.end(), tags.begin(), tags.end());
    return tags;
  };
  settings.far_field = tags_of(spec.far_field);
  settings.inflow = tags_of(spec.inflow);
  settings.outflow = tags_of(spec.outflow);
  settings.slip_walls = tags_of(spec.slip_walls);
  settings.solid = select_region_tags(mesh.labels(), dim, spec.solid);
  return settings;
}

CURVALE_INSTANTIATE(bind_flow);

}  // namespace curvale
