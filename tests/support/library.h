#pragma once

#include <curvale/moving_mesh.h>

#include "support/checks.h"

namespace curvale::test {

/// The box of `box_data` from arrays, under a map that bends its boundary unless `bend` is zero.
MeshArrays box_arrays(int dim, int degree, int n, int hole, double bend = 0.05);

/// A body that turns and shifts, in a box that is small enough for a test.
MovingMesh stirred_box(int dim, int degree);

/// Passes both calls on to functions.
struct Hooks : MeshObserver {
  std::function<void(const Stretch&)> stretch = [](const Stretch&) {};
  std::function<void(const CavityChange&)> cavity = [](const CavityChange&) {};

  void on_stretch(const Stretch& done) override { stretch(done); }
  void on_cavity(const CavityChange& change) override { cavity(change); }
};

/// Advances to t = 1 in that many steps, and gives the operations in all.
StepReport advance_to_one(MovingMesh& mesh, int steps, MeshObserver& observer);

/// The time, the cells, their nodes' places and all values of a field.
std::vector<double> everything(const MovingMesh& mesh, FieldId field);

}  // namespace curvale::test
