#include "solvers/flow/cell_map.h"

#include <fmt/format.h>
#include <Eigen/LU>

#include "solvers/flow/tuning.h"

namespace curvale::flow {

LagrangeBasis::LagrangeBasis(int dim, int degree)
    : dim_(dim),
      degree_(degree),
      lattice_(shape_lattice(dim == 2 ? CellShape::triangle : CellShape::tetrahedron, degree)) {}

Eigen::Vector3d LagrangeBasis::node(int number) const {
  return Eigen::Vector3i(lattice_[number].data()).cast<double>() / degree_;
}

// A function is the product of the planes of the lattice that lie between its node and the faces.
Eigen::Matrix4Xd LagrangeBasis::at(const Eigen::Vector3d& reference_point) const {
  Eigen::Matrix4Xd all(4, lattice_.size());
  for (Eigen::Index f = 0; f < all.cols(); ++f) {
    Eigen::Vector4d product(1, 0, 0, 0);
    const auto multiply = [&](double coordinate, const Eigen::Vector3d& slope, int planes) {
      for (int j = 0; j < planes; ++j) {
        const double value = product[0];
        product *= (degree_ * coordinate - j) / (planes - j);
        product.tail<3>() += value * degree_ / (planes - j) * slope;
      }
    };
    const std::array<int, 3>& index = lattice_[f];
    for (int k = 0; k < dim_; ++k) multiply(reference_point[k], Eigen::Vector3d::Unit(k), index[k]);
    multiply(1 - reference_point.sum(), -Eigen::Vector3d(1, 1, dim_ == 3 ? 1 : 0),
             degree_ - index[0] - index[1] - index[2]);
    all.col(f) = product;
  }
  return all;
}

CellMap::CellMap(const Grid& grid, const LagrangeBasis& basis, int cell)
    : dim_(grid.reference().dim), basis_(&basis) {
  const std::vector<int> ids = grid.mesh().nodes(grid.cell_ids()[cell]);
  nodes_.setZero(3, std::ssize(ids));
  for (Eigen::Index n = 0; n < nodes_.cols(); ++n)
    std::ranges::copy(grid.mesh().points().subspan(dim_ * ids[n], dim_), nodes_.col(n).begin());
}

CellMap::Point CellMap::at(const Eigen::Vector3d& reference_point) const {
  // A thin cell far from the origin would else lose its digits.
  const Eigen::Matrix<double, 3, 4> sums =
      (nodes_.colwise() - nodes_.col(0)) * basis_->at(reference_point).transpose();
  Point point{.position = nodes_.col(0) + sums.col(0), .jacobian = sums.rightCols<3>()};
  if (dim_ == 2) point.jacobian(2, 2) = 1;
  return point;
}

std::optional<Eigen::Vector3d> CellMap::invert(const Eigen::Vector3d& position) const {
  Eigen::Vector3d guess = Eigen::Vector3d::Zero();
  guess.head(dim_).setConstant(1.0 / (dim_ + 1));
  for (int count = 0; count < tuning.location.max_iterations; ++count) {
    const Point point = at(guess);
    const Eigen::Vector3d step = point.jacobian.inverse() * (position - point.position);
    guess += step;
    if (step.norm() < tuning.location.converged_step) return guess;
  }
  return std::nullopt;
}

std::string describe_position(const Eigen::Vector3d& position, int dim) {
  return fmt::format("({:.6g})", fmt::join(position.begin(), position.begin() + dim, ", "));
}

}  // namespace curvale::flow
