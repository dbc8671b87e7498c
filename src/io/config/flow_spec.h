#pragma once

#include <curvale/flow_settings.h>

#include <curvale/mesh_options.h>
#include <optional>

#include "io/config/config_entry.h"
#include "model/motion/motion_spec.h"

namespace curvale {

/// The formulas of a state: `scalars` has the value, or the density and the pressure.
struct StateSpec {
  std::vector<Located<std::string>> scalars;
  std::optional<Formulas> velocity;
};

/// The `[flow]` table as the user gave it, not yet checked against a mesh.
struct FlowSpec {
  std::string place;
  FlowSettings plain;  ///< The settings that need no mesh.
  std::optional<Located<int>> degree;
  std::optional<Formulas> velocity;
  StateSpec initial;
  StateSpec outside;
  std::optional<StateSpec> exact;
  Located<std::vector<GroupName>> far_field;
  Located<std::vector<GroupName>> inflow;
  Located<std::vector<GroupName>> outflow;
  Located<std::vector<GroupName>> slip_walls;
  Located<std::vector<GroupName>> walls;
  Located<std::vector<GroupName>> interior;
  Located<std::vector<GroupName>> solid;
  std::vector<Located<std::vector<double>>> probes;
};

/// @throws InputError
FlowSpec read_flow(const ConfigEntry& table);

/// Replaces a quantity's name, such as "pressure", by the solver's field and a function of it.
/// @throws InputError if the flow has none of that name.
void bind_to_flow(const FlowSpec& flow, Located<SolutionOptions>& solution);

}  // namespace curvale
