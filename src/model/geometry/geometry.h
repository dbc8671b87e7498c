#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include <optional>
#include "mesh/element/element.h"
#include "model/geometry/moved_surface.h"
#include "model/geometry/surface.h"

namespace curvale {

/// The frame number of something that stays still.
constexpr int still_frame = -1;

/// A surface on which nodes slide, with the body that carries it and how it meets others.
template <int dim>
struct Manifold {
  bool curve = true;
  std::shared_ptr<Surface<dim>> surface;
  std::shared_ptr<const RestFaces<dim>> rest_faces;  ///< A flat wall that stays so has none.
  int frame = still_frame;
  bool deforms = false;  ///< Its frame is not rigid.
  double scale = 1;      ///< The length of one of its input edges.
  double roughness = 0;  ///< The largest angle between its input faces, in radians.

  /// This is true if something that moves in another way touches it and drags its nodes along it.
  bool dragged = false;

  /// This is true if it ends at its moving intersection with a manifold in another frame.
  bool crossed = false;

  /// The surfaces whose present intersection defines this ridge. Other manifolds have none.
  std::vector<int> sides = {};

  void serialise(Archive& archive);
};

/// The least-squares intersection of some manifolds.
template <int dim>
struct Crossing {
  Point<dim> point;
  double gap = 0;  ///< The distance from the furthest of them.
};

/// The distance of a face from its manifold.
struct Deviation {
  double distance = 0;
  double goal = infinity;  ///< A face that is further off is to be refined, and is not to be made.
  double held_off = 0;     ///< No refinement removes this much, since a corner is as far off.

  double excess() const { return std::max(0.0, distance - held_off) / goal; }
};

/// The initial positions of a face's interior nodes when it is fitted to its manifold.
enum class NodeSpacing {
  even,  ///< They are spread evenly first.
  kept,  ///< They keep their parametrisation, so the fit is continuous in the face's boundary.
};

/// The manifolds that the sliding features of a mesh lie on. `Feature::manifold` indexes them.
template <int dim>
class Geometry {
 public:
  Geometry() = default;
  /// Without a `wall_tolerance`, faces are to follow their manifolds as closely as the input's do.
  Geometry(const Element& element, std::vector<Manifold<dim>> manifolds,
           std::optional<double> wall_tolerance = {});

  bool empty() const { return manifolds_.empty(); }
  int size() const { return static_cast<int>(manifolds_.size()); }
  const Manifold<dim>& operator[](int manifold) const { return manifolds_[manifold]; }

  bool flat(int manifold) const;
  std::optional<double> wall_tolerance() const { return wall_tolerance_; }

  /// Returns false if only sliding and operations can take a face away from this manifold. They
  /// check the faces that they make, so there is then nothing to refine.
  bool may_need_refining(int manifold) const;

  /// Returns true if the volume behind a surface need not be that behind the mesh's faces. It is
  /// false for a rigid copy of the input's faces.
  bool has_own_volume(int manifold) const;

  /// Returns true if a split may give up the volume behind a face: to follow a surface that has its
  /// own, or to meet the user's tolerance.
  bool may_give_up_volume(int manifold) const {
    return has_own_volume(manifold) || wall_tolerance_;
  }

  /// Returns true if all manifolds are flat and stay still.
  bool lets_nodes_slide_straight() const;

  /// Moves the manifolds with their bodies. A placement is reused if it is one of the last two, and
  /// was given the same `key`.
  void place(const std::function<std::vector<MovedFrame<dim>>()>& frames,
             std::optional<double> key);

  ClosestPoint<dim> project(int manifold, const Point<dim>& point) const;

  /// Returns the position at t = 0 of the material point of a manifold that is closest to a point.
  Point<dim> rest_position(int manifold, const Point<dim>& point) const;

  /// Returns a manifold as another frame would place it.
  MovedSurface<dim> moved_by(int manifold, MovedFrame<dim> frame) const;

  /// Searches from `start` for the nearest point that lies on all of the manifolds.
  Crossing<dim> find_crossing(std::span<const int> manifolds, const Point<dim>& start) const;

  /// Returns how far from a manifold, in local edge lengths, a point still counts as on it.
  double tolerance(int manifold) const;

  /// Moves the interior nodes of a cell's edge or triangle to the L² best fit of the manifold, with
  /// its boundary fixed (projection-based interpolation). `points` are the cell's nodes.
  void fit(int manifold, const Element& element, const LocalFace& face,
           std::span<Point<dim>> points, NodeSpacing spacing) const;

  /// Measures the inside of an edge or a triangle with these nodes. Its goal is widened by the
  /// distance of any corner that something else holds off the manifold.
  Deviation deviation(int manifold, std::span<const Point<dim>> nodes) const;

  /// Returns the signed volume of the cone from `apex` to a facet whose normal points outwards.
  double cone_volume(std::span<const Point<dim>> nodes, const Point<dim>& apex) const;

  /// Returns the mean over a facet of the basis function of each node.
  std::span<const double> basis_means() const { return tables_.back().means; }

  /// Returns how badly a face approximates its manifold. A new face is acceptable up to 1.
  double misfit(int manifold, const Element& element, const LocalFace& face,
                std::span<const Point<dim>> points) const;

  void serialise(Archive& archive) {
    archive(manifolds_);
    if (archive.restoring()) placed_ = earlier_ = {};
  }

 private:
  /// The tables for fitting faces of one dimension.
  struct Tables {
    /// A tolerance that the user has given is strict, and is checked at more samples.
    Tables(const Basis& basis, bool is_strict);
    std::vector<int> inner;
    std::vector<int> corners;
    Matrix values;      ///< The basis at the Gauss points.
    Matrix projection;  ///< The map from values there to the inner nodes of their best fit.
    Matrix middle;      ///< The basis at the centroid.
    Matrix samples;     ///< The basis at the points where the deviation is measured.
    std::vector<double> means;

    /// A rule that is exact for the volume of a cone, with the basis and its derivatives.
    std::vector<double> cone_weights;
    std::array<Matrix, 3> cone_basis;
  };

  struct Placed {
    std::vector<std::shared_ptr<const MovedSurface<dim>>> surfaces;  ///< A still one is null.
    std::optional<double> key;
  };

  /// Projects onto the manifold as its own frame carries it, ignoring its `sides`.
  MaterialPoint<dim> project_in_frame(int manifold, const Point<dim>& point) const;

  double goal_at(int manifold, const MaterialPoint<dim>& point) const;

  int degree_ = 1;
  std::vector<Tables> tables_;
  std::vector<Manifold<dim>> manifolds_;
  std::optional<double> wall_tolerance_;
  Placed placed_;
  Placed earlier_;
};

/// Bends an edge by a parabola so that its middle moves by `offset`.
template <int dim>
void bend_edge(std::span<Point<dim>> nodes, const Point<dim>& offset) {
  const int degree = static_cast<int>(nodes.size()) - 1;
  for (int i = 1; i < degree; ++i)
    nodes[i] += (4.0 * i * (degree - i) / (degree * degree)) * offset;
}

}  // namespace curvale
