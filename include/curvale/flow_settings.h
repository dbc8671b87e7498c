#pragma once

#include <curvale/vector3.h>

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace curvale {

/// A function of time and position, such as an expression of a config.
struct Formula {
  std::function<double(double t, const Vector3& point)> evaluate;  ///< It must be thread-safe.
  std::string place;  ///< The file, the line and the key, with which an error message begins.
  bool depends_on_time = true;  ///< One that does not is spared the search for events.
};

enum class Equations { advection, euler, navier_stokes };

/// The time integration: whichever method is estimated to be cheaper in each stretch, or a fixed
/// one.
enum class Stepping { cheaper, explicitly, implicitly };

/// The `[flow]` table of a config, after it has been checked against the mesh. What holds for a gas
/// holds for a liquid too.
struct FlowSettings {
  /// The advected value, or the density, the velocity components and the pressure of a gas.
  using State = std::vector<Formula>;

  Equations equations = Equations::euler;
  int degree = 1;
  double cfl = 0.8;
  double gamma = 1.4;

  /// Limits the transfer across a cavity; see `FieldSpec::limited`.
  bool limiter = false;

  std::vector<Formula> velocity = {};  ///< The advection velocity, which a gas does not use.
  State initial = {};
  State outside = {};  ///< The state outside the open boundaries.
  State exact = {};    ///< An optional exact solution, against which errors are measured.

  /// This, `slip_walls`, `inflow` and `outflow` list tags of boundary groups. A boundary that is
  /// not open is a wall.
  std::vector<int> far_field = {};

  int threads = 0;       ///< Zero means one for each core. No result depends on it.
  double viscosity = 0;  ///< The constant dynamic viscosity.
  double prandtl = 0.72;
  std::vector<int> slip_walls = {};  ///< For a viscous gas, any other wall is no-slip.
  std::vector<int> inflow = {};      ///< An inflow takes the velocity and temperature of `outside`.
  std::vector<int> outflow = {};     ///< An outflow takes the pressure of `outside`.
  std::vector<int> solid = {};       ///< The tags of groups of cells that the solver leaves out.
  Stepping stepping = Stepping::cheaper;
  double tolerance = 1e-4;    ///< The error of an implicit step, relative to the flow's variation.
  bool steady_start = false;  ///< First converges `initial` to a steady flow on the mesh at rest.

  /// Adds artificial viscosity at shocks, and a positivity limiter for a gas's density and
  /// pressure. It is ignored at a `cfl` above 1, where it would hide an instability.
  bool capture_shocks = true;

  /// Unless it is zero, the fluid is a liquid with this speed of sound, and `gamma` is not used.
  double sound_speed = 0;

  /// Whether sound that rings freely in a slow flow is followed. By default it is, unless it would
  /// cross the domain hundreds of times before `end_time`.
  std::optional<bool> follow_sound = {};

  /// The tags of groups of inner faces that are walls on both sides, as those in `slip_walls` are
  /// too. It also lists walls that may lie face to face, since those would else be refused.
  std::vector<int> walls = {};

  /// The fixed places at which the state is reported.
  std::vector<Vector3> probes = {};

  /// The largest speed that a wall will have, if it is known. The summary has it, and a flow that
  /// it will make fast is not taken for a slow one at its start.
  double wall_speed = 0;

  /// The end of the run. If it is not known, the end of each stretch stands for it.
  double end_time = 0;

  /// It receives the lines that sum up the problem, and the progress of a steady start.
  std::function<void(const std::string&)> on_message = {};
};

}  // namespace curvale
