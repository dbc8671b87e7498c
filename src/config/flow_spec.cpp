#include "config/flow_spec.h"

#include <fmt/format.h>

#include "core/text.h"
#include "element/lattice.h"

namespace curvale {
namespace {

void refuse_keys(const ConfigEntry& table, std::initializer_list<const char*> keys,
                 const char* equations) {
  for (const char* key : keys) {
    if (const auto* entry = table.find(key))
      throw InputError(
          fmt::format("{}: is only for flow.equations = \"{}\"", entry->place(), equations));
  }
}

StateSpec read_state(const ConfigEntry& table, Equations equations) {
  if (equations == Equations::advection) {
    refuse_keys(table, {"density", "velocity", "pressure"}, "euler");
    return {{table.require("value").expression()}, {}};
  }
  refuse_keys(table, {"value"}, "advection");
  return {{table.require("density").expression(), table.require("pressure").expression()},
          table.require("velocity").formulas()};
}

void read_equations(const ConfigEntry& table, FlowSpec& flow) {
  const ConfigEntry& equations = table.require("equations");
  if (lower_case(equations.text()) == "advection") {
    flow.plain.equations = Equations::advection;
    flow.velocity = table.require("velocity").formulas();
    return refuse_keys(table, {"gamma"}, "euler");
  }
  if (lower_case(equations.text()) != "euler") equations.reject();
  refuse_keys(table, {"velocity"}, "advection");
  if (const auto* entry = table.find("gamma")) {
    flow.plain.gamma = entry->number();
    if (flow.plain.gamma <= 1) entry->reject();
  }
}

}  // namespace

FlowSpec read_flow(const ConfigEntry& table) {
  FlowSpec flow;
  flow.place = table.place();
  read_equations(table, flow);
  if (const auto* entry = table.find("degree"))
    flow.degree = {entry->integer(0, max_degree), entry->place()};
  if (const auto* entry = table.find("cfl")) flow.plain.cfl = entry->positive();
  if (const auto* entry = table.find("limiter")) flow.plain.limiter = entry->flag();
  if (const auto* entry = table.find("far_field")) flow.far_field = entry->groups();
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

}  // namespace curvale
