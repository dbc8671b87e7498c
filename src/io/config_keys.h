#pragma once

#include <array>
#include <string>
#include <string_view>

namespace curvale {

struct ConfigKey {
  std::string_view path;      ///< With its tables, as in "boundary.rotation.center".
  std::string_view expected;  ///< What its value must be, worded to follow "must be".
};

/// Every key that a config may have. The parser takes its checks and its messages from here.
constexpr auto config_keys = std::to_array<ConfigKey>({
    {"mesh", "a table, written [mesh]"},
    {"mesh.file", "the path of a .msh, .vtu or .geo file, in quotes"},
    {"mesh.degree", "a whole number from 1 to 8"},
    {"time", "a table, written [time]"},
    {"time.end", "a positive number"},
    {"time.steps", "a whole number from 1 to 10000000"},
    {"boundary", "a list of tables, each written [[boundary]]"},
    {"boundary.group", "a group's name or number, or a list of them"},
    {"boundary.rotation", R"(a table such as { center = [0, 0], degrees = "90*t" })"},
    {"boundary.rotation.center", "a list of finite numbers"},
    {"boundary.rotation.axis", "a list of finite numbers"},
    {"boundary.rotation.degrees", "an expression in t, in quotes"},
    {"boundary.translation", R"(a list of expressions in t, such as ["2*t", "0"])"},
    {"boundary.displacement",
     R"(a list of expressions in x, y, z and t, such as ["0.1*t*x", "0"])"},
    {"boundary.table", "the path of a CSV file, in quotes"},
    {"boundary.shape", R"(a table such as { type = "sphere", center = [0, 0], radius = 0.5 })"},
    {"boundary.shape.type", R"("sphere", "cylinder" or "plane")"},
    {"boundary.shape.center", "a list of finite numbers"},
    {"boundary.shape.point", "a list of finite numbers"},
    {"boundary.shape.radius", "a positive number"},
    {"boundary.shape.axis", "a list of finite numbers"},
    {"boundary.shape.normal", "a list of finite numbers"},
    {"boundary.slide", "true or false"},
    {"boundary.rigid_layer", "a length of zero or more"},
    {"region", "a list of tables, each written [[region]]"},
    {"region.group", "a group's name or number, or a list of them"},
    {"region.rotation", R"(a table such as { center = [0, 0], degrees = "90*t" })"},
    {"region.rotation.center", "a list of finite numbers"},
    {"region.rotation.axis", "a list of finite numbers"},
    {"region.rotation.degrees", "an expression in t, in quotes"},
    {"region.translation", R"(a list of expressions in t, such as ["2*t", "0"])"},
    {"region.displacement", R"(a list of expressions in x, y, z and t, such as ["0.1*t*x", "0"])"},
    {"region.table", "the path of a CSV file, in quotes"},
    {"smoothing", "a table, written [smoothing]"},
    {"smoothing.objective", R"("balanced" or "shape")"},
    {"adaptation", "a table, written [adaptation]"},
    {"adaptation.operations", R"(a list of any of "split", "collapse" and "flip")"},
    {"adaptation.size", R"("initial", a positive length, or an expression in x, y, z and t)"},
    {"adaptation.gradation", "a positive number"},
    {"adaptation.max_cells", "a whole number of 1 or more"},
    {"flow", "a table, written [flow]"},
    {"flow.equations", R"("euler" or "advection")"},
    {"flow.degree", "a whole number from 0 to the mesh's degree"},
    {"flow.cfl", "a positive number"},
    {"flow.gamma", "a number above 1"},
    {"flow.limiter", "true or false"},
    {"flow.velocity", "a list of expressions in x, y, z and t"},
    {"flow.far_field", "a group's name or number, or a list of them"},
    {"flow.initial", R"(a table such as { density = 1, velocity = [0, 0], pressure = 1 })"},
    {"flow.initial.value", "an expression in x, y, z and t"},
    {"flow.initial.density", "an expression in x, y, z and t"},
    {"flow.initial.velocity", "a list of expressions in x, y, z and t"},
    {"flow.initial.pressure", "an expression in x, y, z and t"},
    {"flow.outside", R"(a table such as { density = 1, velocity = [0, 0], pressure = 1 })"},
    {"flow.outside.value", "an expression in x, y, z and t"},
    {"flow.outside.density", "an expression in x, y, z and t"},
    {"flow.outside.velocity", "a list of expressions in x, y, z and t"},
    {"flow.outside.pressure", "an expression in x, y, z and t"},
    {"flow.exact", R"(a table such as { density = 1, velocity = [0, 0], pressure = 1 })"},
    {"flow.exact.value", "an expression in x, y, z and t"},
    {"flow.exact.density", "an expression in x, y, z and t"},
    {"flow.exact.velocity", "a list of expressions in x, y, z and t"},
    {"flow.exact.pressure", "an expression in x, y, z and t"},
    {"output", "a table, written [output]"},
    {"output.directory", "the path of a folder, in quotes"},
    {"output.every", "a whole number of 1 or more"},
});

/// Empty for a key that is not known.
constexpr std::string_view expected_value(std::string_view path) {
  for (const ConfigKey& key : config_keys) {
    if (key.path == path) return key.expected;
  }
  return {};
}

inline std::string child_path(const std::string& table, std::string_view key) {
  return (table.empty() ? "" : table + ".") + std::string(key);
}

}  // namespace curvale
