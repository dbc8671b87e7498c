#pragma once

#include <curvale/vector3.h>

#include <functional>
#include <string>
#include <vector>

namespace curvale {

/// An expression of a config.
struct Formula {
  std::function<double(double t, const Vector3& point)> evaluate;  ///< For any number of threads.
  std::string place;  ///< The file, the line and the key, to begin a message with.
};

enum class Equations { advection, euler };

/// The `[flow]` table of a config, checked against the mesh.
struct FlowSettings {
  /// For advection the value; for Euler the density, the components of the velocity, the pressure.
  using State = std::vector<Formula>;

  Equations equations = Equations::euler;
  int degree = 1;
  double cfl = 0.8;
  double gamma = 1.4;
  bool limiter = false;
  std::vector<Formula> velocity = {};  ///< Of advection.
  State initial = {};
  State outside = {};               ///< Beyond the far field.
  State exact = {};                 ///< May be empty.
  std::vector<int> far_field = {};  ///< Tags of groups. The rest of the boundary is a wall.
  int threads = 0;                  ///< Zero for one a core. No result depends on it.
};

}  // namespace curvale
