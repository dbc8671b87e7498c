#include "api/plane_case.h"

#include <curvale/error.h>

#include <algorithm>

#include "mesh/box.h"
#include "mesh/sides.h"
#include "motion/in_plane.h"
#include "motion/selection.h"

namespace curvale {
namespace {

Slab slab_of(const MeshData& flat, const Plane& plane, const std::array<double, 2>& heights,
             const Settings& settings) {
  Slab slab{.plane = plane, .heights = heights, .samples = {}, .times = {}};
  Box<3> box;
  for (const int node : flat.cells().nodes) box.add(flat.points[node]);
  slab.extent = box.longest_side();
  const SideFinder sides(flat);
  const std::vector<Side> boundary = sides.boundary();
  for (std::size_t i = 0; i < boundary.size(); i += 1 + boundary.size() / 100)
    slab.samples.push_back(resized<2>(flat.points[sides.corners(boundary[i])[0]]));
  // Spaced irregularly, so that a periodic motion cannot look still at all of them.
  for (int i = 1; i <= 40; ++i) slab.times.push_back(settings.end_time * std::sqrt(i / 40.0));
  return slab;
}

void take_into(const Slab& slab, Settings& settings) {
  for (MotionSpec& motion : settings.motions) motion = in_plane(std::move(motion), slab);
  if (settings.size.formula && slab.takes_space_vectors)
    settings.size.formula = in_plane(*settings.size.formula, slab);
  if (std::optional<MetricSpec>& metric = settings.size.metric;
      metric && slab.takes_space_vectors) {
    metric->plane = slab.plane;
    metric->height = (slab.heights[0] + slab.heights[1]) / 2;
    metric->is_in_space = true;
  }
}

/// Takes the groups that are only caps off an entry.
void drop_caps(MotionSpec& motion, const Extrusion& extrusion) {
  if (motion.region) return;
  std::erase_if(motion.groups.value, [&](const GroupName& name) {
    std::vector<Group> groups = groups_named(extrusion.labels(), name);
    std::erase_if(groups, [](const Group& group) { return group.dim == 3; });
    if (groups.empty()) motion.groups.reject("it lists a group that is not one of the file's");
    const Group meant = std::ranges::max(groups, {}, &Group::dim);
    if (!extrusion.is_on_cap(meant)) return false;
    if (motion.moves() && !motion.slide.value)
      motion.groups.reject("it moves the front or the back of the mesh");
    return std::ranges::none_of(extrusion.section().labels.groups, [&](const Group& own) {
      return own.dim == 1 && own.tag == meant.tag;
    });
  });
}

Settings flattened(Settings settings, const Extrusion& extrusion) {
  const Slab slab = slab_of(extrusion.section(), extrusion.plane(), extrusion.heights(), settings);
  for (MotionSpec& motion : settings.motions) {
    drop_caps(motion, extrusion);
    if (motion.groups.value.empty()) motion.shape.reset();
  }
  take_into(slab, settings);
  std::erase_if(settings.motions,
                [](const MotionSpec& motion) { return motion.groups.value.empty(); });
  return settings;
}

}  // namespace

void settle_in_plane(const MeshData& data, Settings& settings) {
  const auto is_measured = [](const MotionSpec& motion) { return motion.measured.has_value(); };
  if (data.dim != 2 || (!data.plane && std::ranges::none_of(settings.motions, is_measured))) return;
  Slab slab = slab_of(data, data.plane.value_or(Plane::across({{0, 0, 1}})),
                      {data.labels.plane, data.labels.plane}, settings);
  slab.takes_space_vectors = data.plane.has_value();
  take_into(slab, settings);
}

void flatten_extrusion(MeshData& data, Settings& settings, InputExtras& extras) {
  std::optional<Extrusion> extrusion = Extrusion::find(data);
  if (!extrusion) return;
  try {
    if (!data.periodic.empty()) throw InputError("it has periodic links");
    settings = flattened(settings, *extrusion);
  } catch (const InputError& cause) {
    settings.warnings.push_back(data.source +
                                ": it is one cell thick, but is moved in three dimensions, and may "
                                "not stay an extrusion: " +
                                cause.what());
    return;
  }
  Origin origin = std::move(data.origin);
  data = extrusion->section();
  data.origin = std::move(origin);
  extras.set_extrusion(std::move(*extrusion));
}

}  // namespace curvale
