#include "solvers/flow/jacobian.h"

#include <algorithm>
#include <array>

#include "solvers/flow/parallel.h"

namespace curvale::flow {
namespace {

using Eigen::MatrixXd;

/// The neighbour across one side of a cell.
struct Link {
  int neighbour = -1;
  int role = 0;             ///< It is 1 if the cell is the `Face::neighbour`, and otherwise 0.
  std::vector<int> points;  ///< The neighbour's number for each point of the side.
};

/// Assembles the Jacobian by finite differences, so that no term needs an analytic derivative. A
/// flux depends only on the values at its own point, so one evaluation with a value perturbed at
/// all points yields that derivative everywhere. The two sides of the faces take an evaluation
/// each.
class Assembler {
 public:
  explicit Assembler(Discretisation& space)
      : space_(space),
        arrays_(space.ale().arrays()),
        reference_(space.reference()),
        components_(space.components()),
        functions_(static_cast<int>(arrays_.tests.rows())),
        kinds_(static_cast<int>(arrays_.trials.rows()) / reference_.points()),
        links_(space.cells(), std::vector<Link>(reference_.sides())),
        side_rows_(reference_.sides()) {
    for (const Face& face : space.ale().grid().faces()) {
      if (face.neighbour >= 0) link(face);
    }
    for (int row = 0; row < std::ssize(arrays_.flux_row_points); ++row) {
      const int point = arrays_.flux_row_points[row];
      if (point >= reference_.volume_points)
        side_rows_[(point - reference_.volume_points) / reference_.face_points].push_back(row);
    }
    for (int kind = 0; kind < kinds_; ++kind)
      own_trials_.emplace_back(arrays_.trials.middleRows(
          kind * reference_.points(), reference_.points())(arrays_.flux_row_points, Eigen::all));
  }

  /// Returns M⁻¹ ∂R/∂u, with the columns multiplied by the scales.
  BlockMatrix run(const Eigen::VectorXd& scales) {
    BlockMatrix matrix{.block_size = components_ * functions_, .rows = {}};
    matrix.rows.resize(space_.cells());
    for (int cell = 0; cell < space_.cells(); ++cell) {
      BlockMatrix::Row& row = matrix.rows[cell];
      row.cells = {cell};
      for (const Link& side : links_[cell]) {
        if (side.neighbour >= 0 && std::ranges::count(row.cells, side.neighbour) == 0)
          row.cells.push_back(side.neighbour);
      }
      row.blocks.setZero(matrix.block_size, matrix.block_size * std::ssize(row.cells));
    }
    space_.ale().compute_fluxes();
    fluxes_ = arrays_.fluxes;
    weigh_tests();
    for (int component = 0; component < components_; ++component) {
      differentiate(component, tuning.newton.assembly_epsilon * scales[component]);
      for_cells(space_.cells(), [&](int cell) { add_columns(cell, component, matrix.rows[cell]); });
    }
    return matrix;
  }

 private:
  void link(const Face& face) {
    Link& inner = links_[face.cell][face.side] = {face.neighbour, 0,
                                                  std::vector<int>(reference_.face_points)};
    Link& outer = links_[face.neighbour][face.neighbour_side] = {face.cell, 1, inner.points};
    for (int q = 0; q < reference_.face_points; ++q) {
      inner.points[q] = reference_.outer_point(face, q);
      outer.points[reference_.matches[face.match][q]] = reference_.inner_point(face, q);
    }
  }

  /// Perturbs one value on the sides with that role. The volume points count as role 0.
  void shift_values(int kind, int component, int role, double step) {
    for (int cell = 0; cell < space_.cells(); ++cell) {
      auto values = arrays_.values.matrix(cell)
                        .col(component)
                        .segment(kind * reference_.points(), reference_.points())
                        .array();
      if (role == 0) values.head(reference_.volume_points) += step;
      for (int side = 0; side < reference_.sides(); ++side) {
        if (links_[cell][side].role == role)
          values.segment(reference_.first_point(side), reference_.face_points) += step;
      }
    }
  }

  void weigh_tests() {
    const int count = static_cast<int>(arrays_.tests.cols());
    tests_ = BatchArray(functions_, count, space_.cells());
    const BatchArray plain = BatchArray::of(arrays_.tests, count, 0);
    for_batches(space_.cells(), [&](int batch) {
      BatchArray own = plain;
      space_.mass().solve(batch, own);
      std::copy_n(own.batch(), functions_ * count * batch_size, tests_.batch(batch));
    });
  }

  void differentiate(int component, double step) {
    for (int role = 0; role < 2; ++role) {
      perturbed_[role].resize(kinds_, fluxes_);
      for (int kind = 0; kind < kinds_; ++kind) {
        shift_values(kind, component, role, step);
        space_.ale().compute_fluxes();
        std::swap(perturbed_[role][kind], arrays_.fluxes);
        shift_values(kind, component, role, -step);
      }
    }
  }

  /// Applies the chain rule from the coefficients through one kind of value to the fluxes.
  void add_chain(const MatrixXd& slopes, const MatrixXd& trials, MatrixXd& chain) const {
    for (int n = 0; n < functions_; ++n)
      chain.middleCols(components_ * n, components_).array() +=
          slopes.array().colwise() * trials.col(n).array();
  }

  void add_columns(int cell, int component, BlockMatrix::Row& row) const {
    const int size = components_ * functions_;
    const auto columns_of = [&](int other) {
      const auto block = std::ranges::find(row.cells, other) - row.cells.begin();
      return Eigen::Map<MatrixXd>(&row.blocks(0, block * size + component * functions_), functions_,
                                  size);
    };
    const auto derivative = [&](int role, int kind) {
      return (1 / tuning.newton.assembly_epsilon) *
             (perturbed_[role][kind].matrix(cell) - fluxes_.matrix(cell));
    };
    const MatrixXd tests = tests_.matrix(cell);

    MatrixXd chain = MatrixXd::Zero(arrays_.tests.cols(), size);
    for (int kind = 0; kind < kinds_; ++kind) {
      MatrixXd slopes = derivative(0, kind);
      for (int side = 0; side < reference_.sides(); ++side) {
        if (links_[cell][side].role == 0) continue;
        for (const int flux : side_rows_[side]) slopes.row(flux) = derivative(1, kind).row(flux);
      }
      add_chain(slopes, own_trials_[kind], chain);
    }
    columns_of(cell).noalias() += tests * chain;

    for (int side = 0; side < reference_.sides(); ++side) {
      const Link& across = links_[cell][side];
      if (across.neighbour < 0) continue;
      const std::vector<int>& rows = side_rows_[side];
      chain.setZero(std::ssize(rows), size);
      MatrixXd trials(rows.size(), functions_);
      for (int kind = 0; kind < kinds_; ++kind) {
        for (int i = 0; i < std::ssize(rows); ++i)
          trials.row(i) = arrays_.trials.row(kind * reference_.points() +
                                             across.points[i % reference_.face_points]);
        add_chain(derivative(1 - across.role, kind)(rows, Eigen::all), trials, chain);
      }
      columns_of(across.neighbour).noalias() += MatrixXd(tests(Eigen::all, rows)) * chain;
    }
  }

  Discretisation& space_;
  PointArrays& arrays_;
  const Reference& reference_;
  int components_;
  int functions_;
  int kinds_;  ///< The kinds of value are the solution and, for a viscous gas, its derivatives.
  std::vector<std::vector<Link>> links_;
  std::vector<std::vector<int>> side_rows_;  ///< The rows of the fluxes on each side.
  std::vector<MatrixXd> own_trials_;         ///< By kind, the basis at each flux's point.
  BatchArray tests_;  ///< The test functions, premultiplied by each cell's inverse mass matrix.
  BatchArray fluxes_;
  std::array<std::vector<BatchArray>, 2> perturbed_;  ///< The perturbed fluxes, by role and kind.
};

}  // namespace

BlockMatrix stage_matrix(Discretisation& space, const Units& rows, const Units& columns,
                         double factor) {
  BlockMatrix matrix = Assembler(space).run(columns.sizes);
  const Eigen::Index functions = matrix.block_size / space.components();
  for_cells(space.cells(), [&](int cell) {
    MatrixXd own = MatrixXd::Identity(functions, functions);
    if (const double strength = space.damping().strength(cell); strength != 0) {
      BatchArray damping =
          BatchArray::of(space.damping().stiffness(), static_cast<int>(functions), 0);
      space.mass().solve(cell / batch_size, damping);
      own += factor * strength * damping.matrix(cell % batch_size);
    }
    MatrixXd& blocks = matrix.rows[cell].blocks;
    for (int k = 0; k < space.components(); ++k) {
      blocks.middleRows(k * functions, functions) *= -factor / rows.sizes[k];
      blocks.block(k * functions, k * functions, functions, functions) +=
          std::max(columns.sizes[k] / rows.sizes[k], tuning.preconditioner.min_diagonal) * own;
    }
  });
  return matrix;
}

}  // namespace curvale::flow
