// The C functions that collect the input, the motions and the options of a mesh.
#include <curvale/topology.h>

#include "api/c/handles.h"
#include "base/core/numbers.h"

namespace curvale::c_api {
namespace {

GroupName group_named(const std::string& name) {
  const std::optional<int> tag = parse_number<int>(name);
  return tag ? GroupName(*tag) : GroupName(name);
}

std::optional<bool> flag_in(const std::string& text) {
  return text == "true" || text == "false" ? std::optional(text == "true") : std::nullopt;
}

void set_option(curvale_setup& setup, const std::string& key, const std::string& text) {
  const auto set = [&](auto& option, const auto& value) {
    if (!value) throw InputError(fmt::format("the option {} cannot be \"{}\"", key, text));
    const auto& parsed = *value;
    option = parsed;
  };
  MeshOptions& options = setup.options;
  if (key == "degree") return set(setup.degree, parse_number<int>(text));
  if (key == "objective") return set(options.objective, objective_named(text));
  if (key == "operations") return set(options.operations, operations_named(text));
  if (key == "size") return set(options.size, std::optional(text));
  if (key == "gradation") return set(options.gradation, parse_number<double>(text));
  if (key == "max_cells") return set(options.max_cells, parse_number<int>(text));
  if (key == "gap_cells") return set(options.gap_cells, parse_number<int>(text));
  if (key == "wall_tolerance") return set(options.wall_tolerance, parse_number<double>(text));
  if (const std::size_t comma = text.find(','); key == "periodic") {
    if (comma == std::string::npos)
      throw InputError("the option periodic needs two groups, with a comma between");
    options.periodic.emplace_back(group_named(text.substr(0, comma)),
                                  group_named(text.substr(comma + 1)));
    return;
  }
  if (key == "layers") return set(options.layers, layers_named(text));
  if (key == "simplices") return set(options.simplices, flag_in(text));
  if (key == "threads") return set(options.threads, parse_number<int>(text));
  if (key == "rebalance") return set(options.distribution.rebalance, flag_in(text));
  throw InputError(fmt::format("there is no option \"{}\"", key));
}

Motion motion_of(const char* group, int flags) {
  require_flags(flags, CURVALE_SLIDE | CURVALE_REGION);
  return {.groups = {group_named(text_of(group, "group"))},
          .region = (flags & CURVALE_REGION) != 0,
          .slide = (flags & CURVALE_SLIDE) != 0};
}

RigidPose ask_for_pose(curvale_pose_at pose_at, void* user, double t) {
  curvale_pose pose{.translation = {}, .degrees = 0, .center = {}, .axis = {0, 0, 1}};
  require_success(pose_at(user, t, &pose), "pose_at");
  return {.translation = std::to_array(pose.translation),
          .degrees = pose.degrees,
          .center = std::to_array(pose.center),
          .axis = std::to_array(pose.axis)};
}

template <class Value>
void append(std::vector<Value>& list, std::span<const Value> more) {
  list.insert(list.end(), more.begin(), more.end());
}

MeshArrays& arrays_with_points(curvale_setup* setup) {
  MeshArrays& arrays = required(setup, "setup").arrays;
  if (arrays.dim == 0) throw InputError("curvale_setup_points must come before cells and facets");
  return arrays;
}

}  // namespace
}  // namespace curvale::c_api

using namespace curvale;
using namespace curvale::c_api;

int curvale_setup_create(curvale_setup** setup) {
  return return_handle(setup, "setup", [] { return curvale_setup(); });
}

void curvale_setup_destroy(curvale_setup* setup) { delete setup; }

int curvale_setup_file(curvale_setup* setup, const char* file) {
  return guarded([&] { required(setup, "setup").file = text_of(file, "file"); });
}

int curvale_setup_points(curvale_setup* setup, int dim, int degree, int count,
                         const double* coordinates) {
  return guarded([&] {
    MeshArrays& arrays = required(setup, "setup").arrays;
    if (arrays.dim != 0) throw InputError("the setup has its points already");
    node_lattice(dim, degree);  // This call rejects a bad dimension or degree.
    append(arrays.points, given_list(std::int64_t{count} * dim, coordinates, "coordinates"));
    arrays.dim = dim;
    arrays.degree = degree;
  });
}

int curvale_setup_cells(curvale_setup* setup, int shape, int tag, int count, const int* nodes) {
  return guarded([&] {
    MeshArrays& arrays = arrays_with_points(setup);
    const std::int64_t width = std::ssize(shape_lattice(shape_numbered(shape), arrays.degree));
    append(arrays.cells, given_list(count * width, nodes, "nodes"));
    arrays.cell_groups.insert(arrays.cell_groups.end(), count, tag);
    arrays.cell_shapes.insert(arrays.cell_shapes.end(), count, shape_numbered(shape));
  });
}

int curvale_setup_facets(curvale_setup* setup, int shape, int tag, int count, const int* corners) {
  return guarded([&] {
    MeshArrays& arrays = arrays_with_points(setup);
    const std::int64_t width = std::ssize(shape_corners(shape_numbered(shape)));
    const std::span<const int> all = given_list(count * width, corners, "corners");
    if (tag == 0) return;
    append(arrays.facets, all);
    arrays.facet_groups.insert(arrays.facet_groups.end(), count, tag);
    arrays.facet_shapes.insert(arrays.facet_shapes.end(), count, shape_numbered(shape));
  });
}

int curvale_setup_group_name(curvale_setup* setup, int dim, int tag, const char* name) {
  return guarded([&] {
    arrays_with_points(setup).names.push_back({dim, tag, text_of(name, "name")});
  });
}

int curvale_setup_option(curvale_setup* setup, const char* key, const char* value) {
  return guarded(
      [&] { set_option(required(setup, "setup"), text_of(key, "key"), text_of(value, "value")); });
}

int curvale_setup_rigid_motion(curvale_setup* setup, const char* group, int flags,
                               curvale_pose_at pose_at, void* user) {
  return guarded([&] {
    Motion motion = motion_of(group, flags);
    if (pose_at != nullptr)
      motion.pose_at = [=](double t) { return ask_for_pose(pose_at, user, t); };
    required(setup, "setup").options.motions.push_back(std::move(motion));
  });
}

int curvale_setup_deformation(curvale_setup* setup, const char* group, int flags,
                              curvale_shift_at shift_at, void* user) {
  return guarded([&] {
    Motion motion = motion_of(group, flags);
    if (shift_at != nullptr) {
      motion.displacement_at = [=](double t, const Vector3& start) {
        Vector3 shift{};
        require_success(shift_at(user, t, start.data(), shift.data()), "shift_at");
        return shift;
      };
    }
    required(setup, "setup").options.motions.push_back(std::move(motion));
  });
}

int curvale_setup_metric(curvale_setup* setup, curvale_metric_at metric_at, void* user) {
  return guarded([&] {
    required(metric_at, "metric_at");
    required(setup, "setup").options.metric = {.tensor_at = [=](double t, const Vector3& point) {
      MetricTensor tensor{};
      require_success(metric_at(user, t, point.data(), tensor.data()), "metric_at");
      return tensor;
    }};
  });
}

int curvale_setup_ranks(curvale_setup* setup, int communicator, int count, const int* cell_ranks) {
  return guarded([&] {
    Distribution& distribution = required(setup, "setup").options.distribution;
    const std::span<const int> ranks = given_list(count, cell_ranks, "cell_ranks");
    distribution.cell_ranks.assign(ranks.begin(), ranks.end());
    distribution.communicator = {communicator};
  });
}

int curvale_gmsh_node_order(int shape, int degree, int64_t room, int* values, int64_t* count) {
  return return_list([&] { return gmsh_node_order(shape_numbered(shape), degree); }, room, values,
                     count);
}

int curvale_vtk_node_order(int shape, int degree, int64_t room, int* values, int64_t* count) {
  return return_list([&] { return vtk_node_order(shape_numbered(shape), degree); }, room, values,
                     count);
}
