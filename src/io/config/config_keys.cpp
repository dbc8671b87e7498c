#include "io/config/config_keys.h"

#include <algorithm>
#include <array>

namespace curvale {
namespace {
namespace key_table {

constexpr std::string_view numbers = "a list of finite numbers";
constexpr std::string_view positive = "a positive number";
constexpr std::string_view not_negative = "a number of zero or more";
constexpr std::string_view by_axis = "a number of zero or more, or one for each axis";
constexpr std::string_view counting = "a whole number of 1 or more";
constexpr std::string_view flag = "true or false";
constexpr std::string_view groups = "a group's name or number, or a list of them";
constexpr std::string_view scalar = "an expression in x, y, z and t";
constexpr std::string_view vector = "a list of expressions in x, y, z and t";
constexpr std::string_view csv = "the path of a CSV file, in quotes";
constexpr std::string_view rotation =
    R"(a table such as { center = [0, 0], degrees = "90*t" }, or a list of them)";
constexpr std::string_view heading = "a column's heading, in quotes";
constexpr std::string_view columns = R"(a table such as { x = "Carriage" })";
constexpr std::string_view one_group = "the name or the number of a group";
constexpr std::string_view translation = R"(a list of expressions in t, such as ["2*t", "0"])";
constexpr std::string_view displacement =
    R"(a list of expressions in x, y, z and t, such as ["0.1*t*x", "0"])";
constexpr std::string_view state =
    "a table such as { density = 1, velocity = [0, 0], pressure = 1 }";

constexpr auto all_keys = std::to_array<ConfigKey>({
    {"mesh", "a table, written [mesh]", "required", "The mesh at t = 0."},
    {"mesh.file", "the path of a mesh or a .geo file, in quotes", "required",
     "See [the formats](formats.md)."},
    {"mesh.scale", positive, "`1`",
     "Multiplies the file's coordinates. The rest of the config, and the output, are at the new "
     "scale."},
    {"mesh.unit", R"(a unit of length, such as "m", "mm" or "in")", "none",
     "The unit of the mesh after `scale`. The lengths of [a table](#motion-tables) are converted "
     "to it."},
    {"mesh.degree", "a whole number from 1 to 8", "the file's",
     "A `.geo` is meshed at this degree; other cells are interpolated to it."},
    {"mesh.simplices", flag, "`false`",
     "Splits [cells of other shapes](layers.md#other-shapes) into simplices at step 0."},
    {"mesh.layers", R"("keep" or "smooth")", R"(`"keep"`)",
     "With `smooth`, [stretched cells](layers.md) are smoothed like any others."},

    {"time", "a table, written [time]", "required", "The span of the run."},
    {"time.end", positive, "required", "The end time. The run starts at t = 0."},
    {"time.steps", "a whole number from 1 to 10000000", "required",
     "The number of reported steps, of equal length. A step is subdivided where it must be."},

    {"boundary", "a list of tables, each written [[boundary]]", "none",
     "One for each boundary that [moves](#motion) or [slides](#sliding-and-shapes)."},
    {"boundary.group", groups, "required", "The boundaries, lines and points that move as one."},
    {"boundary.displacement", displacement, "none",
     "The displacement of each point, applied first."},
    {"boundary.displacement_file", "the path of a .pvd series, in quotes", "none",
     "[The displacement of a surface over time](#displacements-from-a-file), in place of "
     "`displacement`."},
    {"boundary.displacement_array", "the name of a point array, in quotes", "none",
     "The array of `displacement_file` that holds the displacement, if that is ambiguous."},
    {"boundary.displacement_scale", positive, "that of `mesh.scale`",
     "Multiplies the lengths in `displacement_file`, if they have another unit than the mesh's "
     "file."},
    {"boundary.rotation", rotation, "none",
     "The rotation, applied second. Those of a list are applied in order."},
    {"boundary.rotation.center", numbers, "required", "A point of the axis at t = 0."},
    {"boundary.rotation.axis", numbers, "required in 3D",
     "The turn follows the right-hand rule. In 2D it is anticlockwise."},
    {"boundary.rotation.degrees", "an expression in t, in quotes", "required without `table`",
     "The angle."},
    {"boundary.translation", translation, "none", "The translation, applied last."},
    {"boundary.table", csv, "none", "[Measured motion](#motion-tables)."},
    {"boundary.columns", columns, "none",
     "The table's own headings. Its other columns are then ignored."},
    {"boundary.columns.t", heading, "none",
     "The time. Without this, it is the column `t` or `time`."},
    {"boundary.columns.x", heading, "none", "The translation along x."},
    {"boundary.columns.y", heading, "none", "The translation along y."},
    {"boundary.columns.z", heading, "none", "The translation along z."},
    {"boundary.columns.surge", heading, "none", "Another name for `x`."},
    {"boundary.columns.sway", heading, "none", "Another name for `y`."},
    {"boundary.columns.heave", heading, "none", "Another name for `z`."},
    {"boundary.columns.degrees", heading, "none", "The angle about the rotation's axis."},
    {"boundary.columns.roll", heading, "none", "The rotation about x, applied first."},
    {"boundary.columns.pitch", heading, "none", "The rotation about y, applied second."},
    {"boundary.columns.yaw", heading, "none", "The rotation about z, applied last."},
    {"boundary.parent", one_group, "none",
     "A group of another entry, whose whole motion is applied after all of this one's."},
    {"boundary.free", R"(a table such as { mass = 2, directions = ["y"], spring = 4 })", "none",
     "Makes it a rigid body that [the flow moves](flow.md#free-bodies), in place of a prescribed "
     "motion."},
    {"boundary.free.mass", positive, "required unless it only turns",
     "The mass. In 2D it is per unit depth, like the other quantities."},
    {"boundary.free.directions", R"(a list out of "x", "y" and "z")", "all",
     "The axes along which the body can translate."},
    {"boundary.free.spring", by_axis, "none",
     "The stiffness of a spring that pulls the body back to where it starts."},
    {"boundary.free.damper", by_axis, "none", "The damping coefficient."},
    {"boundary.free.gravity", numbers, "none",
     "The gravitational acceleration. It acts on the body's mass less that of the displaced gas."},
    {"boundary.free.force", translation, "none", "An external force on the centre of mass."},
    {"boundary.free.velocity", numbers, "at rest", "The initial velocity."},
    {"boundary.free.turns", R"(true, false, or one axis such as "z")", "if it has an inertia",
     "The axes about which the body can rotate, through its centre of mass."},
    {"boundary.free.inertia", "a positive number, or in 3D also three, or three rows of three",
     "required if it turns", "The moment of inertia about the centre of mass, at t = 0."},
    {"boundary.free.center", numbers, "the middle of what it encloses, or else of its wall",
     "The centre of mass at t = 0."},
    {"boundary.free.torsion_spring", not_negative, "none",
     "The torsional stiffness, per radian, for a body that rotates about one axis."},
    {"boundary.free.torsion_damper", not_negative, "none",
     "The torsional damping coefficient, for an angular velocity in radians per unit time."},
    {"boundary.free.spin", "a number, or in 3D a list of three", "at rest",
     "The initial angular velocity, in degrees per unit time."},
    {"boundary.shape", R"(a table such as { type = "sphere", center = [0, 0], radius = 0.5 })",
     "the input's faces", "The exact geometry at t = 0. It moves with the boundary."},
    {"boundary.shape.type", R"("sphere", "cylinder" or "plane")", "required",
     "In 2D a sphere is a circle and a plane is a line, and there is no cylinder."},
    {"boundary.shape.center", numbers, "required",
     "The centre of a sphere, or any point of a cylinder's axis or of a plane."},
    {"boundary.shape.point", numbers, "none",
     "Another name for `center`, for a cylinder or a plane."},
    {"boundary.shape.radius", positive, "required but for a plane",
     "The radius of a sphere or a cylinder."},
    {"boundary.shape.axis", numbers, "required for a cylinder",
     "The direction of a cylinder's axis."},
    {"boundary.shape.normal", numbers, "required for a plane", "The normal of a plane."},
    {"boundary.slide", flag, "`false`",
     "Lets nodes slide on the boundary, and its faces be split, collapsed and flipped."},
    {"boundary.rigid_layer", "a length of zero or more", "`0`",
     "Vertices within this distance, and cells with only such vertices, move with the boundary "
     "untouched. The boundary under them does not slide."},

    {"region", "a list of tables, each written [[region]]", "none",
     "One for each set of cells that moves untouched. With no motion they are frozen."},
    {"region.group", groups, "required", "The groups of cells."},
    {"region.displacement", displacement, "none", "The displacement of each point, applied first."},
    {"region.rotation", rotation, "none", "The rotation, applied second.", "boundary.rotation"},
    {"region.translation", translation, "none", "The translation, applied last."},
    {"region.table", csv, "none", "[Measured motion](#motion-tables)."},
    {"region.columns", columns, "none", "The table's own headings.", "boundary.columns"},
    {"region.parent", one_group, "none",
     "A group of another entry, whose motion is applied after this one's."},

    {"periodic", "a list of tables, each written [[periodic]]", "none",
     "One for each pair of [periodic sides](meshes.md#periodic-sides) that the mesh file does not "
     "link."},
    {"periodic.groups", R"(a list of two groups, such as `["lower", "upper"]`)", "required",
     "The two sides. The translation or rotation between them is found from their nodes."},

    {"smoothing", "a table, written [smoothing]", "none", "See [the method](method.md#smoothing)."},
    {"smoothing.objective", R"("balanced", "shape" or "distortion")", R"(`"balanced"`)",
     "`shape` is distortion alone, which pinches the corners of cells. `distortion` also gives the "
     "worst cells no more weight, for the least aggregate."},

    {"adaptation", "a table, written [adaptation]", "none", "The changes of connectivity."},
    {"adaptation.operations", R"(a list of any of "split", "collapse" and "flip")",
     R"(`["split", "collapse", "flip"]`)", "`[]` keeps the connectivity."},
    {"adaptation.size", R"("initial", a positive length, or an expression in x, y, z and t)",
     R"(`"initial"`)",
     "The target edge length. `initial` keeps the input's local sizes, and the fine cells around a "
     "body travel with it."},
    {"adaptation.gradation", positive, "`0.5`",
     "The largest change of a given size per unit distance. Near a boundary that does not slide, "
     "the size blends into that of its edges at this rate."},
    {"adaptation.max_cells", counting, "`5000000`",
     "A size that calls for more cells is refused. A mesh that still gets there is not refined "
     "further."},

    {"adaptation.gap_cells", "a whole number from 1 to 1000", "`1`",
     "The minimum number of cells across [a gap](sizes.md#gaps) whose walls slide. Above 2, they "
     "are stretched along it."},
    {"adaptation.wall_tolerance", "a positive length", "about that of the input's faces",
     "The furthest that a wall which slides may be from [its surface](#sliding-and-shapes)."},
    {"adaptation.metric", "a table, written [adaptation.metric]", "none",
     "[A size along each direction](sizes.md#metrics), in place of `size`."},
    {"adaptation.metric.sizes", vector, "required without `file`",
     "The edge length along each direction."},
    {"adaptation.metric.directions", R"(a list of directions, such as [["x", "y"], ["-y", "x"]])",
     "the axes",
     "The principal directions, as expressions in x, y, z and t. They must be orthogonal, and may "
     "be of any length."},
    {"adaptation.metric.file", "the path of a Medit .sol or .solb file, in quotes", "none",
     "A size or a tensor at each vertex of the input."},
    {"adaptation.solution", "a table, written [adaptation.solution]", "none",
     "[A metric computed from a field](sizes.md#from-the-solution), in place of `size`."},
    {"adaptation.solution.field", "the name of a field, in quotes", "required",
     "The field to adapt to. Under `[flow]` it is `density`, `pressure`, `speed` or `mach` for a "
     "gas, and `value` for advection."},
    {"adaptation.solution.cells", counting, "required",
     "The approximate number of cells that the mesh is to have."},
    {"adaptation.solution.max_stretch", "a number of 1 or more", "100",
     "The largest aspect ratio of a cell: its longest size over its shortest."},
    {"adaptation.solution.min_size", "a length of zero or more", "none",
     "The smallest edge length. The smallest cells set a solver's time step."},

    {"flow", "a table, written [flow]", "none", "Turns on [the flow solver](flow.md)."},
    {"flow.equations", R"("navier-stokes", "euler" or "advection")", "required",
     "Advection is ∂u/∂t + ∇·(a u) = 0."},
    {"flow.velocity", vector, "required for advection", "The velocity a."},
    {"flow.gamma", "a number above 1", "`1.4`", "The ratio of specific heats of a gas."},
    {"flow.sound_speed", positive, "none",
     "Makes the fluid [a liquid](flow.md#liquids) with this speed of sound, in place of `gamma`."},
    {"flow.viscosity", positive, "required for Navier-Stokes",
     "The dynamic viscosity, which is constant."},
    {"flow.prandtl", positive, "`0.72`",
     "The Prandtl number, for Navier-Stokes. A liquid has 7 by default."},
    {"flow.initial", state, "the exact state", "The state at t = 0."},
    {"flow.initial.density", scalar, "required for a gas", "The density, which must be positive."},
    {"flow.initial.velocity", vector, "required for a gas",
     "The velocity, with a component for each coordinate."},
    {"flow.initial.pressure", scalar, "required for a gas",
     "The pressure, which must be positive."},
    {"flow.initial.value", scalar, "required for advection", "The quantity u."},
    {"flow.exact", state, "none", "A state to measure `l2_error` against.", "flow.initial"},
    {"flow.outside", state, "the exact state, or else the initial one",
     "The state beyond the open boundaries.", "flow.initial"},
    {"flow.far_field", groups, "none",
     "Boundary groups that are open to the outside state. One that is [not "
     "open](flow.md#boundaries) is a wall."},
    {"flow.inflow", groups, "none",
     "Boundary groups where a gas has the outside velocity and temperature."},
    {"flow.outflow", groups, "none", "Boundary groups where a gas has the outside pressure."},
    {"flow.slip_walls", groups, "none",
     "The walls with a slip condition in place of no slip, for Navier-Stokes."},
    {"flow.walls", groups, "none",
     "Groups of [inner faces](flow.md#inner-faces) that are walls on both sides."},
    {"flow.interior", groups, "none",
     "Groups of [inner faces](flow.md#inner-faces) that a `[[boundary]]` moves, and the flow "
     "passes through."},
    {"flow.probes", "a list of places, such as [[0.15, 0.2]]", "none",
     "The history gets [the state at each](flow.md#output)."},
    {"flow.solid", groups, "none", "Groups of cells that are left out. Their surface is a wall."},
    {"flow.degree", "a whole number from 0 to the mesh's degree", "the mesh's",
     "The polynomial degree of the solution."},
    {"flow.cfl", positive, "`0.8`",
     "The explicit time step, as a fraction of the estimated stability limit."},
    {"flow.stepping", R"("explicit" or "implicit")", "the cheaper, in each stretch of the motion",
     "See [steps in time](flow.md#steps-in-time)."},
    {"flow.tolerance", "a number from 1e-10 to 0.1", "`1e-4`",
     "The error allowed in an implicit step, relative to the flow's own variations of pressure and "
     "velocity."},
    {"flow.follow_sound", flag, "by the length of the run",
     "Whether [sound that rings in a slow flow](flow.md#slow-flows) is followed, or averaged out."},
    {"flow.steady_start", flag, "`false`",
     "Converges the flow on the mesh at rest before t = 0, from the initial state."},
    {"flow.capture_shocks", flag, "`true`",
     "[Damps shocks](flow.md#shocks) in a gas, and keeps the density and the pressure positive."},
    {"flow.limiter", flag, "`false`",
     "Keeps the transfer across a cavity [within its bounds](library.md#fields). It costs "
     "accuracy."},

    {"output", "a table, written [output]", "none", "See [the output files](output.md)."},
    {"output.directory", "the path of a folder, in quotes",
     "output/NAME under the working directory, for NAME.toml",
     "The output folder, which is created if it is missing."},
    {"output.every", counting, "`1`",
     "The number of steps between frames. The first and the last are always written."},
    {"output.formats", R"(a list of extensions, such as ["su2", "cgns"])", "none",
     "Further [formats](formats.md) for the last mesh, beside `final.msh`."},
});

const ConfigKey* declared(std::string_view path) {
  const auto* const found = std::ranges::find(all_keys, path, &ConfigKey::path);
  return found == all_keys.end() ? nullptr : found;
}

/// Returns the table under which the keys of this one are declared.
std::string declaring_table(std::string_view table) {
  const ConfigKey* key = declared(table);
  return std::string(key != nullptr && !key->same_keys_as.empty() ? key->same_keys_as : table);
}

}  // namespace key_table
}  // namespace

std::span<const ConfigKey> config_keys() { return key_table::all_keys; }

std::string_view expected_value(std::string_view path) {
  const std::size_t dot = path.rfind('.');
  const ConfigKey* key =
      dot == std::string_view::npos
          ? key_table::declared(path)
          : key_table::declared(
                child_path(key_table::declaring_table(path.substr(0, dot)), path.substr(dot + 1)));
  return key != nullptr ? key->expected : std::string_view();
}

std::vector<std::string> keys_of(std::string_view table) {
  std::vector<std::string> names;
  for (const ConfigKey& key : key_table::all_keys) {
    const std::string_view name = key.path.substr(key.path.rfind('.') + 1);
    if (child_path(key_table::declaring_table(table), name) == key.path) names.emplace_back(name);
  }
  return names;
}

std::string child_path(const std::string& table, std::string_view key) {
  return (table.empty() ? "" : table + ".") + std::string(key);
}

}  // namespace curvale
