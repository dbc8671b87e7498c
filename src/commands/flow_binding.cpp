#include "commands/flow_binding.h"

#include <fmt/format.h>

#include "core/expression.h"
#include "core/vectors.h"
#include "motion/selection.h"

namespace curvale {
namespace {

Formula compile(const Located<std::string>& text) {
  return {[expression = Expression(text, Expression::Variables::space_and_time)](
              double t, const Vector3& point) { return expression(t, {point}); },
          text.place};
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
  if (!mesh.periodic().empty())
    throw InputError(spec.place +
                     ": the mesh is periodic, and the solver has no periodic boundaries");
  FlowSettings settings = spec.plain;
  settings.degree = spec.degree ? spec.degree->value : mesh.degree();
  if (settings.degree > mesh.degree())
    spec.degree->reject(fmt::format(
        "must be at most the mesh's degree, {}; raise that with mesh.degree", mesh.degree()));
  append(spec.velocity, dim, settings.velocity);
  settings.initial = compile(spec.initial, dim);
  settings.outside = compile(spec.outside, dim);
  if (spec.exact) settings.exact = compile(*spec.exact, dim);
  settings.far_field = select_boundary_tags(mesh.labels(), dim, spec.far_field);
  return settings;
}

template FlowSettings bind_flow(const FlowSpec&, const Mesh<2>&);
template FlowSettings bind_flow(const FlowSpec&, const Mesh<3>&);

}  // namespace curvale
