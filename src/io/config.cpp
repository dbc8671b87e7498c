#include "io/config.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>

#include "element/lattice.h"
#include "io/config_keys.h"
#include "io/files.h"

namespace curvale {
namespace {

namespace fs = std::filesystem;

/// A value of the config, with the key that it stands under.
class Entry {
 public:
  Entry(const toml::node& node, std::string file, std::string path)
      : node_(&node), file_(std::move(file)), path_(std::move(path)) {}

  const toml::node& node() const { return *node_; }
  std::string place() const { return place_of(path_); }

  /// Where a key of this table is, or would be.
  std::string place_of(const std::string& path) const {
    const std::string line = path_.empty() ? "" : fmt::format(":{}", node_->source().begin.line);
    return fmt::format("{}{}: {}", file_, line, path);
  }

  [[noreturn]] void reject() const {
    std::ostringstream given;
    node_->visit(
        [&](const auto& value) { given << toml::toml_formatter(value, toml::format_flags::none); });
    const bool shown = !node_->is_table() && given.str().find('\n') == std::string::npos;
    throw InputError(fmt::format("{}: must be {}{}", place(), expected(path_),
                                 shown ? ", but is " + given.str() : ""));
  }

  /// This as a table that has only known keys.
  const Entry& table() const {
    if (!node_->is_table()) reject();
    for (const auto& [key, value] : *node_->as_table()) {
      const bool dotted = key.str().find('.') != std::string_view::npos;
      if (!dotted && !expected(child(key.str())).empty()) continue;
      throw InputError(fmt::format("{}:{}: {}: unknown key; did you mean {}?", file_,
                                   key.source().begin.line, child(key.str()),
                                   suggestion(key.str())));
    }
    return *this;
  }

  std::optional<Entry> find(std::string_view key) const {
    const toml::node* found = node_->as_table()->get(key);
    if (found == nullptr) return std::nullopt;
    return Entry(*found, file_, child(key));
  }

  Entry require(std::string_view key) const {
    if (std::optional<Entry> found = find(key)) return *found;
    throw InputError(
        fmt::format("{}: is missing; it must be {}", place_of(child(key)), expected(child(key))));
  }

  std::vector<Entry> list() const {
    if (!node_->is_array()) reject();
    std::vector<Entry> items;
    for (const toml::node& item : *node_->as_array()) items.emplace_back(item, file_, path_);
    return items;
  }

  std::string text() const {
    std::string value = node_->value_or(std::string());
    if (value.empty() || value.find('\0') != std::string::npos) reject();
    return value;
  }

  double number() const {
    const double value = node_->value_or(std::nan(""));
    if (!node_->is_number() || !std::isfinite(value)) reject();
    return value;
  }

  int integer(int least, int most = std::numeric_limits<int>::max()) const {
    const double value = number();
    if (value != std::floor(value) || value < least || value > most) reject();
    return static_cast<int>(value);
  }

  std::vector<double> numbers() const {
    std::vector<double> values;
    for (const Entry& item : list()) values.push_back(item.number());
    return values;
  }

  Located<std::string> expression() const {
    return {node_->is_number() ? fmt::format("{}", number()) : text(), place()};
  }

 private:
  std::string child(std::string_view key) const {
    return (path_.empty() ? "" : path_ + ".") + std::string(key);
  }

  static std::string_view expected(std::string_view path) {
    const auto* const key = std::ranges::find(config_keys, path, &ConfigKey::path);
    return key == config_keys.end() ? "" : key->expected;
  }

  /// The same key in another table, or else the most alike in this one.
  std::string suggestion(std::string_view key) const {
    std::vector<std::string> siblings;
    for (const ConfigKey& known : config_keys) {
      const std::string_view name = known.path.substr(known.path.rfind('.') + 1);
      if (name == key) return std::string(known.path);
      if (child(name) == known.path) siblings.emplace_back(name);
    }
    return child(nearest_name(key, siblings));
  }

  const toml::node* node_;
  std::string file_;
  std::string path_;
};

Located<std::vector<GroupName>> read_groups(const Entry& entry) {
  Located<std::vector<GroupName>> groups{{}, entry.place()};
  for (const Entry& item : entry.node().is_array() ? entry.list() : std::vector{entry}) {
    groups.value.push_back(item.node().is_number() ? GroupName(item.integer(0))
                                                   : GroupName(item.text()));
  }
  if (groups.value.empty()) entry.reject();
  return groups;
}

RotationSpec read_rotation(const Entry& table) {
  const Entry center = table.require("center");
  RotationSpec rotation{{center.numbers(), center.place()},
                        {std::nullopt, table.place() + ".axis"},
                        table.require("degrees").expression()};
  if (const auto axis = table.find("axis")) rotation.axis = {axis->numbers(), axis->place()};
  return rotation;
}

MotionSpec read_motion(const Entry& table) {
  MotionSpec motion{read_groups(table.require("group")), {}, {}};
  if (const auto rotation = table.find("rotation"))
    motion.rotation = read_rotation(rotation->table());
  if (const auto translation = table.find("translation")) {
    motion.translation = {{}, translation->place()};
    for (const Entry& item : translation->list())
      motion.translation->value.push_back(item.expression());
  }
  return motion;
}

Operations read_operations(const Entry& entry) {
  Operations operations{false, false, false};
  for (const Entry& item : entry.list()) {
    const std::string name = item.text();
    if (name != "split" && name != "collapse" && name != "flip") item.reject();
    operations.split |= name == "split";
    operations.collapse |= name == "collapse";
    operations.flip |= name == "flip";
  }
  return operations;
}

/// A key of a table that may itself be absent.
std::optional<Entry> find_in(const Entry& root, std::string_view table, std::string_view key) {
  const std::optional<Entry> found = root.find(table);
  return found ? found->table().find(key) : std::nullopt;
}

Settings read_settings(const Entry& root) {
  Settings settings;
  const Entry time = root.require("time").table();
  settings.end_time = time.require("end").number();
  if (!(settings.end_time > 0) || !std::isnormal(settings.end_time)) time.require("end").reject();
  settings.steps = time.require("steps").integer(1, 10'000'000);
  if (const auto boundaries = root.find("boundary")) {
    for (const Entry& item : boundaries->list())
      settings.motions.push_back(read_motion(item.table()));
  }
  if (const auto objective = find_in(root, "smoothing", "objective")) {
    if (objective->text() != "balanced" && objective->text() != "shape") objective->reject();
    settings.objective = objective->text() == "shape" ? Objective::shape : Objective::balanced;
  }
  if (const auto operations = find_in(root, "adaptation", "operations")) {
    settings.operations = read_operations(*operations);
  }
  if (const auto size = find_in(root, "adaptation", "size")) {
    if (size->text() != "initial") size->reject();
  }
  return settings;
}

toml::table parse_toml(const fs::path& path) {
  try {
    return toml::parse(read_file(path), path.string());
  } catch (const toml::parse_error& error) {
    throw InputError(fmt::format("{}:{}: not valid TOML: {}", path.string(),
                                 error.source().begin.line, error.description()));
  }
}

}  // namespace

Config read_config(const fs::path& path) {
  const toml::table document = parse_toml(path);
  const Entry root = Entry(document, path, "").table();
  const Entry mesh = root.require("mesh").table();
  const Entry file = mesh.require("file");
  Config config{{path.parent_path() / file.text(), file.place()},
                std::nullopt,
                read_settings(root),
                "output" / path.stem()};
  if (const auto degree = mesh.find("degree")) config.degree = degree->integer(1, max_degree);
  if (const auto directory = find_in(root, "output", "directory")) {
    config.directory = path.parent_path() / directory->text();
  }
  if (const auto every = find_in(root, "output", "every")) config.every = every->integer(1);
  return config;
}

}  // namespace curvale
