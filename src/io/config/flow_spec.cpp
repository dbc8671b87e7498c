#include "io/config/flow_spec.h"

#include <fmt/format.h>
#include <cmath>
#include <utility>

#include "base/core/point.h"
#include "base/core/text.h"
#include "mesh/element/lattice.h"

namespace curvale {
namespace {

constexpr const char* advection = R"("advection")";
constexpr const char* any_gas = R"("euler" or "navier-stokes")";
constexpr const char* viscous_gas = R"("navier-stokes")";

void refuse_keys(const ConfigEntry& table, std::initializer_list<const char*> keys,
                 const char* equations) {
  for (const char* key : keys) {
    if (const auto* entry = table.find(key))
      throw InputError(
          fmt::format("{}: is only for flow.equations = {}", entry->place(), equations));
  }
}

StateSpec read_state(const ConfigEntry& table, Equations equations) {
  if (equations == Equations::advection) {
    refuse_keys(table, {"density", "velocity", "pressure"}, any_gas);
    return {{table.require("value").expression()}, {}};
  }
  refuse_keys(table, {"value"}, advection);
  return {{table.require("density").expression(), table.require("pressure").expression()},
          table.require("velocity").formulas()};
}

void read_equations(const ConfigEntry& table, FlowSpec& flow) {
  const ConfigEntry& equations = table.require("equations");
  const std::string name = lower_case(equations.text());
  if (name != "advection" && name != "euler" && name != "navier-stokes") equations.reject();
  if (name != "navier-stokes") refuse_keys(table, {"viscosity", "prandtl"}, viscous_gas);
  if (name == "advection") {
    flow.plain.equations = Equations::advection;
    flow.velocity = table.require("velocity").formulas();
    return refuse_keys(table,
                       {"gamma", "sound_speed", "follow_sound", "inflow", "outflow", "slip_walls"},
                       any_gas);
  }
  refuse_keys(table, {"velocity"}, advection);
  if (const auto* entry = table.find("gamma")) {
    flow.plain.gamma = entry->number();
    if (flow.plain.gamma <= 1) entry->reject();
  }
  if (const auto* entry = table.find("sound_speed")) {
    if (table.find("gamma") != nullptr)
      throw InputError(entry->place() + ": makes the fluid a liquid, which has no flow.gamma");
    flow.plain.sound_speed = entry->positive();
    constexpr double prandtl_of_water = 7;
    flow.plain.prandtl = prandtl_of_water;
  }
  if (name == "euler") return;
  flow.plain.equations = Equations::navier_stokes;
  flow.plain.viscosity = table.require("viscosity").positive();
  if (const auto* entry = table.find("prandtl")) flow.plain.prandtl = entry->positive();
}

void read_stepping(const ConfigEntry& table, FlowSettings& settings) {
  if (const auto* entry = table.find("stepping")) {
    const std::string name = lower_case(entry->text());
    if (name != "explicit" && name != "implicit") entry->reject();
    settings.stepping = name == "explicit" ? Stepping::explicitly : Stepping::implicitly;
  }
  if (const auto* entry = table.find("tolerance")) {
    settings.tolerance = entry->number(1e-10);
    if (settings.tolerance > 0.1) entry->reject();
  }
  if (const auto* entry = table.find("follow_sound")) settings.follow_sound = entry->flag();
  if (const auto* entry = table.find("steady_start")) settings.steady_start = entry->flag();
}

}  // namespace

FlowSpec read_flow(const ConfigEntry& table) {
  FlowSpec flow;
  flow.place = table.place();
  read_equations(table, flow);
  if (const auto* entry = table.find("degree"))
    flow.degree = {entry->integer(0, max_degree), entry->place()};
  if (const auto* entry = table.find("cfl")) flow.plain.cfl = entry->positive();
  read_stepping(table, flow.plain);
  if (const auto* entry = table.find("capture_shocks")) flow.plain.capture_shocks = entry->flag();
  if (const auto* entry = table.find("limiter")) flow.plain.limiter = entry->flag();
  if (const auto* entry = table.find("far_field")) flow.far_field = entry->groups();
  if (const auto* entry = table.find("inflow")) flow.inflow = entry->groups();
  if (const auto* entry = table.find("outflow")) flow.outflow = entry->groups();
  if (const auto* entry = table.find("slip_walls")) flow.slip_walls = entry->groups();
  if (const auto* entry = table.find("walls")) flow.walls = entry->groups();
  if (const auto* entry = table.find("interior")) flow.interior = entry->groups();
  if (const auto* entry = table.find("probes")) {
    for (const ConfigEntry& probe : entry->list()) flow.probes.push_back(probe.numbers());
  }
  if (const auto* entry = table.find("solid")) flow.solid = entry->groups();
  const auto state = [&](const char* key, const std::optional<StateSpec>& otherwise) {
    return table.find(key) == nullptr && otherwise
               ? *otherwise
               : read_state(table.require(key), flow.plain.equations);
  };
  if (table.find("exact") != nullptr) flow.exact = state("exact", {});
  flow.initial = state("initial", flow.exact);
  flow.outside = state("outside", flow.exact.value_or(flow.initial));
  return flow;
}

void bind_to_flow(const FlowSpec& flow, Located<SolutionOptions>& solution) {
  if (!flow.solid.value.empty())
    solution.reject("cannot go with flow.solid, whose cells have no solution");
  const std::string name = lower_case(std::exchange(solution.value.field, "flow"));
  if (flow.plain.equations == Equations::advection) {
    if (name != "value") solution.reject(R"(for advection, the field must be "value")");
    return;
  }
  if (name == "density") return;
  if (name != "pressure" && name != "speed" && name != "mach")
    solution.reject(R"(for a gas, the field must be "density", "pressure", "speed" or "mach")");
  // The solver's components are the density, the momentum and the energy.
  solution.value.quantity = [name, gamma = flow.plain.gamma,
                             liquid_sound = flow.plain.sound_speed](std::span<const double> state) {
    double square = 0;
    for (const double momentum : state.subspan(1, state.size() - 2))
      square += power<2>(momentum / state[0]);
    const double pressure = (gamma - 1) * (state.back() - state[0] * square / 2);
    if (name == "pressure") return pressure;
    if (name == "mach" && liquid_sound > 0) return std::sqrt(square) / liquid_sound;
    return std::sqrt(name == "speed" ? square : square * std::abs(state[0] / (gamma * pressure)));
  };
}

}  // namespace curvale
