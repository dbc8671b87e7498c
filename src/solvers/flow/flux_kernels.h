#pragma once

#include "solvers/flow/face_batches.h"
#include "solvers/flow/medium.h"
#include "solvers/flow/point_arrays.h"

namespace curvale::flow {

/// The inputs and outputs of the flux kernels.
struct FluxWork {
  const FlowSettings& settings;
  const Medium& medium;
  double impedance;  ///< See `AleOperator::impedance`.
  const Reference& reference;
  const BatchArray& geometry;            ///< See `GridPath::geometry`.
  const BatchArray& advection_velocity;  ///< It has a row for each point, and none for a gas.
  PointArrays& arrays;
};

// Each face and each cell writes its own rows, so these calls can run concurrently.
void write_volume_fluxes(const FluxWork& work, int batch);
void write_face_fluxes(const FluxWork& work, FaceBatch& faces);

/// Measures how far each cell of a batch is from a vacuum: the ratio of minimum to maximum of its
/// density or its pressure, whichever is smaller. An unphysical state has a negative margin.
void measure_margins(const FluxWork& work, int batch, double* margins);

}  // namespace curvale::flow
