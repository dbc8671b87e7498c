#pragma once

#include <curvale/solver.h>

#include "solvers/flow/grid.h"
#include "solvers/flow/medium.h"

// The solution at the places that users look at. The coefficients have the medium's gauge.

namespace curvale::flow {

/// Returns the arrays of a frame, at the mesh's nodes. A solid cell's values are not a number.
std::vector<NodalArray> nodal_arrays(const Grid& grid, const Medium& medium,
                                     const Eigen::MatrixXd& coefficients);

/// Returns the names of the probes' columns.
std::vector<std::string> probe_columns(const FlowSettings& settings, int dim);

/// Returns the primitive variables at each probe in turn. On a face they are the mean of the cells
/// that meet there, and outside the fluid they are not a number.
std::vector<double> probe_values(const Grid& grid, const FlowSettings& settings,
                                 const Medium& medium, const Eigen::MatrixXd& coefficients);

/// Returns the pressure and the shear stress on the walls of a fluid.
WallFaces wall_stresses(const Grid& grid, const FlowSettings& settings, const Medium& medium,
                        const Eigen::MatrixXd& coefficients);

}  // namespace curvale::flow
