#include "solvers/flow/summary.h"

#include <fmt/format.h>
#include <limits>

#include "solvers/flow/sound.h"
#include "solvers/flow/stepping.h"

namespace curvale::flow {
namespace {

/// The first names are those of the values of `FaceKind`.
constexpr std::array condition_names{"inner faces, through which the flow passes",
                                     "slip wall",
                                     "no-slip wall",
                                     "far field",
                                     "inflow",
                                     "outflow",
                                     "periodic"};
constexpr int conditions = condition_names.size();

/// Returns a column for each boundary group. It has a flag for each condition, and then the maxima
/// of the coordinates and of their negatives.
Eigen::MatrixXd survey_groups(const AleOperator& ale) {
  const Grid& grid = ale.grid();
  const std::vector<int>& tags = grid.boundary_tags();
  Eigen::MatrixXd survey = Eigen::MatrixXd::Constant(conditions + 6, std::ssize(tags),
                                                     std::numeric_limits<double>::lowest());
  const auto add_side = [&](const Face& face, int cell, int side) {
    for (const int tag : grid.mesh().facet_groups(grid.cell_ids()[cell], side)) {
      auto column = survey.col(std::ranges::find(tags, tag) - tags.begin());
      column[face.is_periodic ? conditions - 1 : static_cast<int>(face.kind)] = 1;
      for (int q = 0; q < grid.reference().face_points; ++q) {
        const Eigen::Vector3d point =
            ale.path().position(cell, grid.reference().first_point(side) + q);
        column.segment<3>(conditions) = column.segment<3>(conditions).cwiseMax(point);
        column.tail<3>() = column.tail<3>().cwiseMax(-point);
      }
    }
  };
  for (const Face& face : grid.faces()) {
    add_side(face, face.cell, face.side);
    if (face.is_periodic) add_side(face, face.neighbour, face.neighbour_side);
  }
  ale.shared().part().take_most({survey.data(), static_cast<std::size_t>(survey.size())});
  return survey;
}

std::string describe_fluid(const FlowSettings& settings, const Variation& flow, Lengths lengths) {
  if (settings.equations == Equations::advection) return "Advection";
  const bool is_viscous = settings.equations == Equations::navier_stokes;
  const std::string fluid = fmt::format("{} {}", is_viscous ? "A viscous" : "An inviscid",
                                        settings.sound_speed > 0 ? "liquid" : "gas");
  if (flow.speed == 0)
    return fmt::format("{} at rest, with a speed of sound of {:.4g}", fluid, flow.sound);
  std::string mach = fmt::format("{} at a speed of up to {:.3g}: Mach {:.2g}", fluid, flow.speed,
                                 flow.speed / flow.sound);
  if (!is_viscous) return mach;
  return fmt::format("{}, Reynolds {:.3g} across the domain", mach,
                     flow.density * flow.speed * lengths.domain / settings.viscosity);
}

std::string describe_stepping(const FlowSettings& settings, const Variation& flow,
                              Lengths lengths) {
  if (settings.stepping == Stepping::explicitly)
    return fmt::format("Steps are explicit, at a CFL number of {}.", settings.cfl);
  if (averages_sound(settings, flow, lengths, settings.end_time) &&
      impedance_for(settings, flow, lengths, 1) < 1)
    return fmt::format(
        "Steps are implicit, to a tolerance of {}. While the flow is slow, sound that rings in it "
        "is "
        "averaged out; flow.follow_sound = true follows it.",
        settings.tolerance);
  return fmt::format(
      "Steps are implicit, to a tolerance of {}{}.", settings.tolerance,
      settings.stepping == Stepping::cheaper ? ", or explicit where that is cheaper" : "");
}

}  // namespace

std::vector<std::string> summary_of(const AleOperator& ale) {
  const FlowSettings& settings = ale.settings();
  Drive drive = drive_of(ale);
  drive.speed = std::max(drive.speed, settings.wall_speed);
  const Variation flow = variation_of(ale, drive);
  const Lengths lengths = lengths_of(ale);
  std::vector<std::string> lines{describe_fluid(settings, flow, lengths) + "."};
  const Eigen::MatrixXd survey = survey_groups(ale);
  for (Eigen::Index group = 0; group < survey.cols(); ++group) {
    std::vector<std::string> names;
    for (int k = 0; k < conditions; ++k) {
      if (survey(k, group) > 0) names.emplace_back(condition_names[k]);
    }
    if (names.empty()) names = {"out of the fluid"};
    const double extent =
        (survey.col(group).segment<3>(conditions) + survey.col(group).tail<3>()).maxCoeff();
    if (survey(static_cast<int>(FaceKind::no_slip_wall), group) > 0 && flow.speed > 0)
      names.push_back(fmt::format("Reynolds {:.3g} along its {:.3g}",
                                  flow.density * flow.speed * extent / settings.viscosity, extent));
    lines.push_back(fmt::format(
        "  Group {}: {}", describe_group(ale.grid().mesh(), ale.grid().boundary_tags()[group]),
        fmt::join(names, "; ")));
  }
  lines.push_back(describe_stepping(settings, flow, lengths));
  return lines;
}

}  // namespace curvale::flow
