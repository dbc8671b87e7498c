#include "solvers/flow/problem_checks.h"

#include <fmt/format.h>

#include "solvers/flow/locator.h"
#include "solvers/flow/tuning.h"

namespace curvale::flow {
namespace {

/// The middle of a boundary face, in numbers that can be gathered from the ranks.
struct FaceMiddle {
  std::array<double, 3> position;
  double rank;
  double cell;
  double tag;
  double is_named_wall;
};

std::vector<FaceMiddle> boundary_middles(const Grid& grid, const FlowSettings& settings) {
  const int dim = grid.reference().dim;
  const LagrangeBasis basis(dim, grid.mesh().degree());
  const MeshPart& part = grid.shared().part();
  std::vector<double> own;
  for (const Face& face : grid.faces()) {
    if (face.neighbour >= 0) continue;
    Eigen::Vector3d middle = Eigen::Vector3d::Zero();
    for (int k = 0; k < dim; ++k) middle[k] = k + 1 == face.side ? 0 : 1.0 / dim;
    const Eigen::Vector3d position = CellMap(grid, basis, face.cell).at(middle).position;
    own.insert(own.end(), position.begin(), position.end());
    for (const int number : {part.rank(), face.cell, face.groups.empty() ? 0 : face.groups.front(),
                             face.is_named_wall(settings) ? 1 : 0})
      own.push_back(number);
  }
  const std::vector<double> all = part.gather(own);
  std::vector<FaceMiddle> middles;
  for (std::size_t i = 0; i < all.size(); i += 7)
    middles.push_back(
        {{all[i], all[i + 1], all[i + 2]}, all[i + 3], all[i + 4], all[i + 5], all[i + 6]});
  return middles;
}

}  // namespace

void require_valid_settings(const FlowSettings& settings, const MovingMesh& mesh) {
  const int dim = mesh.dim();
  const bool gas = settings.equations != Equations::advection;
  const auto has = [](const std::vector<Formula>& formulas, std::size_t count) {
    return formulas.size() == count && std::ranges::all_of(formulas, [](const Formula& formula) {
             return formula.evaluate != nullptr;
           });
  };
  const std::size_t count = gas ? dim + 2 : 1;

  if (!has(settings.initial, count) || !(is_closed(settings) || has(settings.outside, count)) ||
      !(settings.exact.empty() || has(settings.exact, count)) ||
      !(gas || has(settings.velocity, dim)))
    throw InputError(
        fmt::format("FlowSettings: a state needs {} formulas, and a velocity {}", count, dim));
  if (!(settings.cfl > 0 && settings.tolerance > 0 && settings.gamma > 1 &&
        settings.sound_speed >= 0) ||
      settings.degree < 0 || settings.degree > mesh.degree())
    throw InputError(
        "FlowSettings: cfl and tolerance must be positive, sound_speed not negative, gamma above "
        "1, and the degree from 0 to the mesh's");
  if (settings.equations == Equations::navier_stokes &&
      !(settings.viscosity > 0 && settings.prandtl > 0 && settings.degree > 0))
    throw InputError("FlowSettings: a viscous gas needs a positive viscosity, prandtl and degree");
  if (!gas && !(settings.inflow.empty() && settings.outflow.empty()))
    throw InputError(
        "FlowSettings: inflow and outflow are only for a gas; advection has far_field");
  std::vector<int> taken;
  for (const std::vector<int>& tags : {settings.far_field, settings.inflow, settings.outflow,
                                       settings.slip_walls, settings.walls}) {
    if (std::ranges::find_first_of(tags, taken) != tags.end())
      throw InputError(
          "FlowSettings: a group can be in only one of far_field, inflow, outflow, slip_walls and "
          "walls");
    taken.insert(taken.end(), tags.begin(), tags.end());
  }
}

// In a sound mesh, the middle of a boundary face is in no other cell.
void require_joined_zones(const Grid& grid, const FlowSettings& settings) {
  const Locator locator(grid);
  const std::vector<FaceMiddle> middles = boundary_middles(grid, settings);
  std::vector<double> depths(middles.size(), -1);
  for (std::size_t f = 0; f < middles.size(); ++f) {
    const FaceMiddle& face = middles[f];
    const double allowed =
        face.is_named_wall > 0 ? tuning.location.overlap_depth : -tuning.location.on_face;
    for (const Locator::Place& place : locator.places(to_eigen(face.position), allowed)) {
      if (face.rank != grid.shared().part().rank() || face.cell != place.cell)
        depths[f] = std::max(depths[f], place.depth);
    }
  }
  grid.shared().part().take_most(depths);
  const auto deepest = std::ranges::max_element(depths);
  if (deepest == depths.end() || *deepest == -1) return;
  const FaceMiddle& face = middles[deepest - depths.begin()];
  const std::string where = describe_position(to_eigen(face.position), grid.reference().dim);
  const std::string group = describe_group(grid.mesh(), static_cast<int>(face.tag));
  if (*deepest >= tuning.location.overlap_depth)
    throw InputError(fmt::format(
        "the flow cannot be solved on cells that overlap: at {}, boundary group {} lies within "
        "another part of the mesh. Cut the one part out of the other",
        where, group));
  throw InputError(fmt::format(
      "two parts of the mesh touch at {} but share no faces, so the flow could not pass. Mesh them "
      "together, as Gmsh does after Coherence; or, if boundary group {} is a wall, list it in "
      "flow.walls",
      where, group));
}

void require_no_advection_through_walls(const AleOperator& ale) {
  const Reference& reference = ale.grid().reference();
  const MovingMesh& mesh = ale.grid().mesh();
  double top_speed = 0;
  for (int cell = 0; cell < ale.grid().cells(); ++cell)
    top_speed = std::max(top_speed, ale.relative_velocity(cell, 0).norm());
  // The faces of a curved wall are not quite tangent to it, least of all flat triangles.
  const bool is_faceted = mesh.dim() == 3 && mesh.degree() == 1;
  const double allowed = ale.shared().max(top_speed) *
                         (is_faceted ? tuning.advection.facet_leak : tuning.advection.wall_leak);
  for (const Face& face : ale.grid().faces()) {
    if (!is_wall(face.kind)) continue;
    double area = 0;
    double flux = 0;
    for (int q = 0; q < reference.face_points; ++q) {
      const int point = reference.inner_point(face, q);
      const double size = ale.path().size(face.cell, point);
      area += size;
      flux +=
          size * ale.relative_velocity(face.cell, point).dot(ale.path().normal(face.cell, point));
    }
    if (std::abs(flux) <= allowed * area || !std::isfinite(flux)) continue;
    throw InputError(fmt::format(
        "{}: crosses the wall {} at t = {:.6g}, at {}, with a speed of {:.3g} relative to it. List "
        "the group in flow.far_field",
        ale.settings().velocity.front().place,
        describe_group(mesh, face.groups.empty() ? 0 : face.groups.front()), ale.time(),
        describe_position(ale.path().position(face.cell, reference.inner_point(face, 0)),
                          reference.dim),
        std::abs(flux) / area));
  }
}

}  // namespace curvale::flow
