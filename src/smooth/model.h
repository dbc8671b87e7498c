#pragma once

#include "element/element.h"
#include "quality/determinant.h"
#include "quality/jacobian.h"
#include "quality/kernels.h"
#include "smooth/objective.h"
#include "smooth/sample_set.h"

namespace curvale {

/// An objective on one kind of cell, with the tables that smoothing needs. It never changes, so
/// any number of threads can share it.
struct SmoothingModel {
  SmoothingModel(Element reference, Objective objective);

  EnergyTerms terms(const SampleSet& samples) const {
    return {samples.penalty_weights.data(), linear_penalty, quadratic_penalty, bending_penalty, 0};
  }

  Element element;
  JacobianTables jacobian;
  DeterminantForm determinant;
  SampleSet normal;
  SampleSet fine;

  /// The factors of the penalties: see `EnergyTerms`. For `balanced`, the quadratic one holds the
  /// Jacobian ratio up, and the bending one keeps cells from curling to win a last percent of
  /// distortion, which would cost a solver its order. For `shape`, the quadratic one is so small
  /// that it acts only where σ has all but vanished.
  double linear_penalty;
  double quadratic_penalty;
  double bending_penalty;

  /// The inverse of the Laplacian on one cell's nodes, within a regular mesh and scaled to a unit
  /// diagonal. It is the preconditioner's local solve.
  Matrix local_inverse;
};

}  // namespace curvale
