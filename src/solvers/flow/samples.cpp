#include "solvers/flow/samples.h"

#include <fmt/format.h>
#include <Eigen/LU>
#include <limits>

#include "solvers/flow/grid_path.h"
#include "solvers/flow/locator.h"
#include "solvers/flow/tuning.h"

namespace curvale::flow {
namespace {

constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

/// Returns the nodes of a cell's side. The normal of a triangle in that order points out of the
/// cell.
std::vector<int> side_nodes(const MovingMesh& mesh, int side) {
  MeshFace::Side face{.cell = 0, .corner = side};
  for (int k = 0; k < mesh.dim(); ++k) face.corners[k] = face_corner(side, k);
  if (side % 2 == 1) std::swap(face.corners[0], face.corners[1]);
  return face_nodes(mesh.dim(), mesh.degree(), face);
}

/// Returns the tangential stress of a fluid on a wall. The columns of `state` are the conserved
/// variables, and its rows their values and their derivatives in the reference cell.
Eigen::Vector3d shear_on(int side, const Eigen::MatrixXd& state, const Eigen::Matrix3d& jacobian,
                         double viscosity) {
  const auto dim = state.cols() - 2;
  const Eigen::Matrix3d inverse = jacobian.inverse();
  const Eigen::RowVectorXd velocity = state.row(0).segment(1, dim) / state(0, 0);
  Eigen::Matrix3d gradient = Eigen::Matrix3d::Zero();
  gradient.topRows(dim) =
      (state.block(1, 1, 3, dim) - state.block(1, 0, 3, 1) * velocity).transpose() * inverse /
      state(0, 0);
  // The coordinate of the opposite corner grows into the fluid.
  const Eigen::Vector3d normal =
      (side == 0 ? -inverse.topRows(dim).colwise().sum().eval() : inverse.row(side - 1).eval())
          .normalized();
  const Eigen::Vector3d traction = viscosity * (gradient + gradient.transpose()) * normal;
  return traction - traction.dot(normal) * normal;
}

}  // namespace

std::vector<NodalArray> nodal_arrays(const Grid& grid, const Medium& medium,
                                     const Eigen::MatrixXd& coefficients) {
  const int components = medium.components();
  const Eigen::MatrixXd values = grid.reference().at_nodes * coefficients;
  std::vector<NodalArray> all{{medium.is_fluid() ? "density" : "value"}};
  if (medium.is_fluid()) all.insert(all.end(), {{"velocity", 3}, {"pressure"}});
  for (const int cell : grid.numbers()) {
    for (int node = 0; node < values.rows(); ++node) {
      State primitive = State::Constant(components, not_a_number);
      if (cell >= 0)
        primitive = medium.primitive(values.row(node).segment(components * cell, components));
      all[0].values.push_back(primitive[0]);
      if (!medium.is_fluid()) continue;
      for (int k = 0; k < 3; ++k)
        all[1].values.push_back(k < grid.reference().dim ? primitive[k + 1] : 0);
      all[2].values.push_back(primitive[components - 1]);
    }
  }
  return all;
}

std::vector<std::string> probe_columns(const FlowSettings& settings, int dim) {
  std::vector<std::string> quantities{"density"};
  for (int k = 0; k < dim; ++k) quantities.push_back(fmt::format("velocity_{}", "xyz"[k]));
  quantities.emplace_back("pressure");
  if (settings.equations == Equations::advection) quantities = {"value"};
  std::vector<std::string> names;
  for (std::size_t probe = 1; probe <= settings.probes.size(); ++probe) {
    for (const std::string& quantity : quantities)
      names.push_back(fmt::format("probe_{}_{}", probe, quantity));
  }
  return names;
}

std::vector<double> probe_values(const Grid& grid, const FlowSettings& settings,
                                 const Medium& medium, const Eigen::MatrixXd& coefficients) {
  if (settings.probes.empty()) return {};
  const int components = medium.components();
  const Locator locator(grid);
  const LagrangeBasis basis(grid.reference().dim, settings.degree);
  std::vector<double> values;
  for (const Vector3& probe : settings.probes) {
    const auto places = locator.places(to_eigen(probe), -tuning.location.probe_reach);
    double deepest = -1;
    for (const Locator::Place& place : places) deepest = std::max(deepest, place.depth);
    deepest = grid.shared().max(deepest);
    State sum = State::Zero(components);
    double count = 0;
    for (const Locator::Place& place : places) {
      if (place.depth < deepest - tuning.location.on_face) continue;
      sum += basis.at(place.reference_point).row(0) *
             coefficients.middleCols(components * place.cell, components);
      ++count;
    }
    count = grid.shared().sum(count);
    sum = grid.shared().summed(sum);
    const State state =
        count > 0 ? medium.primitive(sum / count) : State::Constant(components, not_a_number);
    values.insert(values.end(), state.begin(), state.end());
  }
  return values;
}

WallFaces wall_stresses(const Grid& grid, const FlowSettings& settings, const Medium& medium,
                        const Eigen::MatrixXd& coefficients) {
  if (!medium.is_fluid()) return {};
  const MovingMesh& mesh = grid.mesh();
  const int components = medium.components();
  const LagrangeBasis of_mesh(mesh.dim(), mesh.degree());
  const LagrangeBasis of_solution(mesh.dim(), settings.degree);
  std::vector<double> tags;
  std::vector<double> points;
  std::vector<double> pressures;
  std::vector<double> shears;
  for (const Face& face : grid.faces()) {
    if (!is_wall(face.kind)) continue;
    tags.push_back(face.groups.empty() ? 0 : face.groups.front());
    const CellMap map(grid, of_mesh, face.cell);
    const double viscosity = face.kind == FaceKind::no_slip_wall ? settings.viscosity : 0;
    for (const int node : side_nodes(mesh, face.side)) {
      const Eigen::MatrixXd state = of_solution.at(of_mesh.node(node)) *
                                    coefficients.middleCols(components * face.cell, components);
      const Eigen::Vector3d shear =
          shear_on(face.side, state, map.at(of_mesh.node(node)).jacobian, viscosity);
      points.insert(points.end(), map.nodes().col(node).begin(), map.nodes().col(node).end());
      pressures.push_back(medium.primitive(state.row(0))[components - 1]);
      shears.insert(shears.end(), shear.begin(), shear.end());
    }
  }
  const MeshPart& part = grid.shared().part();
  tags = part.gather(tags);
  WallFaces walls{
      .groups = {tags.begin(), tags.end()}, .points = part.gather(points), .arrays = {}};
  walls.arrays.push_back({"pressure", 1, part.gather(pressures)});
  walls.arrays.push_back({"shear", 3, part.gather(shears)});
  return walls;
}

}  // namespace curvale::flow
