// Highway compiles this file once for each instruction set.
#include "solvers/flow/flux_kernels.h"

#include <limits>

#include "solvers/flow/geometry_kernel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "solvers/flow/flux_kernels.cpp"
#include <hwy/foreach_target.h>

// These must follow foreach_target.h.
#include "solvers/flow/viscosity_inl.h"

HWY_BEFORE_NAMESPACE();
namespace curvale::flow::HWY_NAMESPACE {
namespace {

struct VolumeTask {
  int batch;
};
struct FaceTask {
  FaceBatch& faces;
};
struct MarginTask {
  int batch;
  double* margins;
};

template <int dim, Equations equations>
class Fluxes {
 public:
  explicit Fluxes(const FluxWork& work)
      : work_(work),
        euler_(work.medium),
        viscosity_(work.settings, work.medium),
        slope_stride_(size * work.arrays.points),
        flux_stride_(size * work.arrays.flux_points),
        outflow_start_(size * work.arrays.outflow_row(0)),
        flux_start_(size * work.arrays.flux_row(0, 0)) {}

  void run(VolumeTask task) const {
    for (int cell = batch_size * task.batch; cell < batch_size * (task.batch + 1); cell += lanes) {
      for (int q = 0; q < work_.reference.volume_points; ++q) write_volume(cell, q);
    }
  }

  void run(FaceTask task) const {
    FaceBatch& faces = task.faces;
    for (int lane = 0; lane < batch_size; lane += lanes) {
      Waves all{0, 0, 0};
      for (int q = 0; q < work_.reference.face_points; ++q) {
        const Waves own = faces.kind == FaceKind::interior ? write_interior(faces, lane, q)
                                                           : write_boundary(faces, lane, q);
        all = {all.spectral_radius + own.spectral_radius, max(all.jump, own.jump),
               all.outflow + own.outflow};
      }
      write(Block<3>{{all.spectral_radius, all.jump, all.outflow}},
            Adjacent{faces.waves.batch() + lane});
    }
  }

  void run(MarginTask task) const {
    for (int lane = 0; lane < batch_size; lane += lanes) {
      Block<2> smallest{{std::numeric_limits<double>::max(), std::numeric_limits<double>::max()}};
      Block<2> largest = Block<2>::zero();
      Number sum = 0;
      for (int point = 0; point < work_.reference.points(); ++point) {
        const State state =
            read<size>(Adjacent{&work_.arrays.values(point, 0, batch_size * task.batch + lane)});
        Block<2> own{{1, 1}};
        if constexpr (is_fluid) own = {{state[0], euler_.pressure(state) + euler_.base_pressure}};
        smallest = {{min(smallest[0], own[0]), min(smallest[1], own[1])}};
        largest = {{max(largest[0], own[0]), max(largest[1], own[1])}};
        sum += state[0] + own[1];
      }
      const Mask is_physical =
          hn::And(0 < min(smallest[0], smallest[1]), abs(sum) < std::numeric_limits<double>::max());
      store(choose(is_physical, min(smallest[0] / largest[0], smallest[1] / largest[1]), -1),
            task.margins + lane);
    }
  }

 private:
  static constexpr bool is_fluid = equations != Equations::advection;
  static constexpr bool is_viscous = equations == Equations::navier_stokes;
  static constexpr int size = is_fluid ? dim + 2 : 1;
  static constexpr GeometryColumns columns{dim};
  using State = Block<size>;
  using Flux = Block<size, dim>;
  using Trace = typename Viscosity<dim>::Trace;

  /// See `FaceWaves`.
  struct Waves {
    Number spectral_radius;
    Number jump;
    Number outflow;
  };

  /// Access to one point of each face, in the arrays of the cells on one side.
  struct FaceAccess {
    Scattered<const double> geometry;
    Scattered<const double> values;
    Scattered<double> fluxes;
  };

  HWY_INLINE FaceAccess access_of(const FaceBatch::Side& side, int lane, int q) const {
    const int* cells = &side.cells[lane];
    const int* points = &side.points[q][lane];
    return {{work_.geometry, cells, points},
            {work_.arrays.values, cells, points},
            {work_.arrays.fluxes, cells, points}};
  }

  HWY_INLINE FacePoint<dim> face_at(const FaceAccess& own) const {
    const Block<dim> normal = read<dim>(own.geometry, columns.normal);
    return {normal, dot(read<dim>(own.geometry, columns.velocity), normal),
            own.geometry.read(columns.size)};
  }

  template <class Access>
  HWY_INLINE Flux gradient(const Access& values, const Block<dim, dim>& inverse) const {
    Block<dim, size> slopes;
    CURVALE_UNROLLED
    for (int k = 0; k < dim; ++k)
      slopes.set_slice(k, read<1, size>(values, (k + 1) * slope_stride_));
    return slopes.transposed() * inverse;
  }

  /// Writes the flux that multiplies the test functions' derivatives along the reference axes.
  template <class Access>
  HWY_INLINE void write_flux(const Flux& flux, const Block<dim, dim>& inverse,
                             const Access& fluxes) const {
    const Block<dim, size> by_axis = inverse * flux.transposed();
    CURVALE_UNROLLED
    for (int k = 0; k < dim; ++k)
      write(by_axis.template slice<1>(k), fluxes, flux_start_ + k * flux_stride_);
  }

  HWY_INLINE void write_volume(int cell, int q) const {
    const Adjacent geometry{&work_.geometry(q, 0, cell)};
    const Adjacent values{&work_.arrays.values(q, 0, cell)};
    const State state = read<size>(values);
    const Block<dim> mesh_velocity = read<dim>(geometry, columns.velocity);
    const Block<dim, dim> inverse = read<dim, dim>(geometry, columns.inverse);
    Flux flux;
    if constexpr (is_fluid) {
      flux = euler_.flux(state, mesh_velocity);
    } else {
      flux =
          state *
          (read<dim>(Adjacent{&work_.advection_velocity(q, 0, cell)}) - mesh_velocity).transposed();
    }
    if constexpr (is_viscous) flux = flux - viscosity_.flux(state, gradient(values, inverse));
    write_flux(flux, geometry.read(columns.size) * inverse,
               Adjacent{&work_.arrays.fluxes(q, 0, cell)});
  }

  HWY_INLINE FaceFlux<size> convective_flux(const State& inner, const State& outer,
                                            const FacePoint<dim>& face, const FaceBatch& faces,
                                            int lane, int q) const {
    if constexpr (is_fluid) {
      // Sound leaves through a far field only if that has the true impedance.
      return euler_.hllc_flux(inner, outer, face,
                              faces.kind == FaceKind::far_field ? 1 : work_.impedance);
    } else {
      const Scattered<const double> advection_velocity(
          work_.advection_velocity, &faces.inner.cells[lane], &faces.inner.points[q][lane]);
      const Number speed = dot(read<dim>(advection_velocity), face.normal) - face.speed;
      return {speed * choose(0 < speed, inner, outer), abs(speed)};
    }
  }

  /// Rotates the momentum of a gas's state, or of each column of its flux.
  template <int width>
  static HWY_INLINE Block<size, width> rotated(const Block<dim, dim>& rotation,
                                               Block<size, width> states) {
    if constexpr (is_fluid) states.set_slice(1, rotation * states.template slice<dim>(1));
    return states;
  }

  /// This and `write_boundary` write the fluxes at point `q` of the faces.
  HWY_INLINE Waves write_interior(const FaceBatch& faces, int lane, int q) const {
    const FaceAccess own = access_of(faces.inner, lane, q);
    const FaceAccess other = access_of(faces.outer, lane, q);
    const Eigen::Matrix3d* face_rotation = faces.faces[0]->rotation.get();
    Block<dim, dim> rotation = Block<dim, dim>::zero();
    const FacePoint<dim> face = face_at(own);
    const State inner = read<size>(own.values);
    State outer = read<size>(other.values);
    if (face_rotation != nullptr) {
      CURVALE_UNROLLED
      for (int e = 0; e < dim * dim; ++e) rotation[e] = (*face_rotation)(e / dim, e % dim);
      outer = rotated(rotation, outer);
    }
    const FaceFlux<size> convected = convective_flux(inner, outer, face, faces, lane, q);
    State outflow = face.area * convected.flux;
    Number speed = convected.speed;
    if constexpr (is_viscous) {
      const Block<dim, dim> own_inverse = read<dim, dim>(own.geometry, columns.inverse);
      Block<dim, dim> other_inverse = read<dim, dim>(other.geometry, columns.inverse);
      if (face_rotation != nullptr) other_inverse = other_inverse * rotation.transposed();
      Flux other_gradient = gradient(other.values, other_inverse);
      if (face_rotation != nullptr) other_gradient = rotated(rotation, other_gradient);
      auto terms = viscosity_.at_interior(
          {inner, gradient(own.values, own_inverse), own.geometry.read(columns.inverse_height)},
          {outer, other_gradient, other.geometry.read(columns.inverse_height)}, face);
      if (face_rotation != nullptr)
        terms.outer_lift = rotated(rotation.transposed(), terms.outer_lift);
      write_flux(terms.inner_lift, own_inverse, own.fluxes);
      write_flux(terms.outer_lift, other_inverse, other.fluxes);
      outflow = outflow + terms.outflow;
      speed += terms.speed;
    }
    write(outflow, own.fluxes, outflow_start_);
    if (face_rotation != nullptr) outflow = rotated(rotation.transposed(), outflow);
    write(-1 * outflow, other.fluxes, outflow_start_);
    return {face.area * speed, convected.jump, face.area * convected.gas_speed};
  }

  HWY_INLINE Waves write_boundary(FaceBatch& faces, int lane, int q) const {
    const FaceAccess own = access_of(faces.inner, lane, q);
    const Adjacent prescribed{&faces.prescribed(q, 0, lane)};
    const FacePoint<dim> face = face_at(own);
    const State inner = read<size>(own.values);
    const bool at_wall = is_wall(faces.kind);
    State exterior = at_wall ? State::zero() : read<size>(prescribed);
    if constexpr (is_fluid) {
      if (faces.kind == FaceKind::inflow) exterior = euler_.inflow_state(inner, exterior, face);
      if (faces.kind == FaceKind::outflow) exterior = euler_.outflow_state(inner, exterior, face);
    }
    FaceFlux<size> convected =
        convective_flux(inner, at_wall ? inner : exterior, face, faces, lane, q);
    if (at_wall) convected.flux = State::zero();
    Block<dim> force = Block<dim>::zero();
    if constexpr (is_fluid) {
      if (at_wall) convected = euler_.at_wall(inner, face, work_.impedance);
      force = face.area * euler_.pressure(inner) * face.normal;
    }
    State outflow = face.area * convected.flux;
    if constexpr (is_viscous) {
      const Block<dim, dim> inverse = read<dim, dim>(own.geometry, columns.inverse);
      const Trace trace{inner, gradient(own.values, inverse),
                        own.geometry.read(columns.inverse_height)};
      const auto terms = at_wall
                             ? viscosity_.at_wall(trace, read<dim>(prescribed), face, faces.kind)
                             : viscosity_.at_open(trace, exterior, face, faces.kind);
      write_flux(terms.inner_lift, inverse, own.fluxes);
      outflow = outflow + terms.outflow;
      convected.speed += terms.speed;
      force = force + viscosity_.force(trace, face, faces.kind);
    }
    write(outflow, own.fluxes, outflow_start_);
    write(force, Adjacent{&faces.forces(q, 0, lane)});
    return {face.area * convected.speed, at_wall ? convected.jump : 0,
            face.area * convected.gas_speed};
  }

  const FluxWork& work_;
  Euler<dim> euler_;
  Viscosity<dim> viscosity_;

  // These offsets count entries from the row with a point's number.
  int slope_stride_;
  int flux_stride_;
  int outflow_start_;
  int flux_start_;
};

template <int dim, class Task>
HWY_INLINE void run_in(const FluxWork& work, Task task) {
  switch (work.settings.equations) {
    case Equations::advection:
      return Fluxes<dim, Equations::advection>(work).run(task);
    case Equations::euler:
      return Fluxes<dim, Equations::euler>(work).run(task);
    case Equations::navier_stokes:
      return Fluxes<dim, Equations::navier_stokes>(work).run(task);
  }
}

/// Dispatches a task on the dimension and the equations.
template <class Task>
void run(const FluxWork& work, Task task) {
  work.reference.dim == 2 ? run_in<2>(work, task) : run_in<3>(work, task);
}

void volume_kernel(const FluxWork& work, int batch) { run(work, VolumeTask{batch}); }
void face_kernel(const FluxWork& work, FaceBatch& faces) { run(work, FaceTask{faces}); }
void margin_kernel(const FluxWork& work, int batch, double* margins) {
  run(work, MarginTask{batch, margins});
}

}  // namespace
}  // namespace curvale::flow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace curvale::flow {

HWY_EXPORT(volume_kernel);
HWY_EXPORT(face_kernel);
HWY_EXPORT(margin_kernel);

void write_volume_fluxes(const FluxWork& work, int batch) {
  HWY_DYNAMIC_DISPATCH(volume_kernel)(work, batch);
}

void write_face_fluxes(const FluxWork& work, FaceBatch& faces) {
  HWY_DYNAMIC_DISPATCH(face_kernel)(work, faces);
}

void measure_margins(const FluxWork& work, int batch, double* margins) {
  HWY_DYNAMIC_DISPATCH(margin_kernel)(work, batch, margins);
}

}  // namespace curvale::flow
#endif
