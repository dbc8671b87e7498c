#pragma once

#include <array>
#include <string_view>

namespace curvale {

struct ConfigKey {
  std::string_view path;      ///< With its tables, as in "boundary.rotation.center".
  std::string_view expected;  ///< What its value must be, worded to follow "must be".
};

/// Every key that a config may have. The parser takes its checks and its messages from here.
constexpr auto config_keys = std::to_array<ConfigKey>({
    {"mesh", "a table, written [mesh]"},
    {"mesh.file", "the path of a .msh or .geo file, in quotes"},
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
    {"smoothing", "a table, written [smoothing]"},
    {"smoothing.objective", R"("balanced" or "shape")"},
    {"adaptation", "a table, written [adaptation]"},
    {"adaptation.operations", R"(a list of any of "split", "collapse" and "flip")"},
    {"adaptation.size", R"("initial")"},
    {"output", "a table, written [output]"},
    {"output.directory", "the path of a folder, in quotes"},
    {"output.every", "a whole number of 1 or more"},
});

}  // namespace curvale
