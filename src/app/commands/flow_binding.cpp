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
      names.reject(
          "a group can be in only one of far_field, inflow, outflow, slip_walls, walls and "
          "interior");
    taken.insert(taken.end(), tags.begin(), tags.end());
    return tags;
  };
  settings.far_field = tags_of(spec.far_field);
  settings.inflow = tags_of(spec.inflow);
  settings.outflow = tags_of(spec.outflow);
  settings.slip_walls = tags_of(spec.slip_walls);
  settings.walls = tags_of(spec.walls);
  tags_of(spec.interior);
  for (const Located<std::vector<double>>& probe : spec.probes)
    settings.probes.push_back(resized<3>(to_point<dim>(probe)).x);
  settings.solid = select_region_tags(mesh.labels(), dim, spec.solid);
  return settings;
}

CURVALE_INSTANTIATE(bind_flow);

void require_known_inner_faces(const MovingMesh& mesh, const Labels& labels, const FlowSpec& spec,
                               std::span<const MotionSpec> motions) {
  std::vector<int> named;
  for (const auto* names : {&spec.walls, &spec.slip_walls, &spec.interior})
    std::ranges::copy(select_boundary_tags(labels, mesh.dim(), *names), std::back_inserter(named));
  const std::vector<int> solid = select_region_tags(labels, mesh.dim(), spec.solid);
  const auto shares = [](const std::vector<int>& tags, const std::vector<int>& others) {
    return std::ranges::find_first_of(tags, others) != tags.end();
  };
  for (const MeshFace& face : mesh.faces()) {
    if (face.sides[1].cell < 0 || face.groups.empty() || shares(face.groups, named)) continue;
    const std::vector<int> regions = mesh.cell_groups(face.sides[0].cell);
    if (regions != mesh.cell_groups(face.sides[1].cell) || shares(regions, solid)) continue;
    for (const MotionSpec& motion : motions) {
      if (!motion.region && motion.moves() &&
          shares(face.groups, select_own_tags(labels, mesh.dim(), motion)))
        motion.groups.reject(
            "has fluid on both sides. List it in flow.walls or flow.slip_walls if it is a wall, or "
            "in flow.interior if the flow passes through it");
    }
  }
}

template <int dim>
double largest_wall_speed(const std::vector<Body<dim>>& bodies, double end_time) {
  constexpr int times = 64;
  constexpr std::size_t markers = 32;
  const double instant = 1e-6 * end_time;
  double largest = 0;
  for (const Body<dim>& body : bodies) {
    for (int k = 0; k < times && body.moves && !body.motion->traits().has_callback; ++k) {
      const double t = (k + 0.5) / times * end_time;
      const Placement<dim> before = body.motion->at(t);
      const Placement<dim> after = body.motion->at(t + instant);
      for (std::size_t m = 0; m < body.markers.size(); m += 1 + body.markers.size() / markers)
        largest = std::max(
            largest, norm(after(body.markers[m].start) - before(body.markers[m].start)) / instant);
    }
  }
  return largest;
}

CURVALE_INSTANTIATE(largest_wall_speed);

}  // namespace curvale
