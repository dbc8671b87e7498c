#pragma once

#include "solvers/flow/discretisation.h"
#include "solvers/flow/scales.h"

namespace curvale::flow {

/// A sparse matrix with a dense block for each cell and each of its neighbours. Within a block, the
/// unknowns are ordered by component, and then by basis function.
struct BlockMatrix {
  struct Row {
    std::vector<int> cells;  ///< The block columns, with the diagonal first.
    Eigen::MatrixXd blocks;  ///< The blocks, side by side.
  };
  int block_size;
  std::vector<Row> rows;
};

/// Assembles I - factor M⁻¹ ∂R/∂u at the state that was last set, for unknowns in the units
/// `columns` and residuals in the units `rows`. R is the rate of the moments, and M the mass
/// matrix. The operator's fluxes are overwritten.
BlockMatrix stage_matrix(Discretisation& space, const Units& rows, const Units& columns,
                         double factor);

}  // namespace curvale::flow
