#pragma once

#include "model/motion/domain.h"
#include "model/proximity/walls.h"

namespace curvale {

/// The times at which the walls' motions may be evaluated to foresee a contact.
struct Outlook {
  double now;
  double last_leg;  ///< The duration of the last leg, or zero between two advances.
  /// A time just before or after now, for the walls' speeds. If it is now, they are zero.
  double probe;
  double horizon;  ///< No motion is evaluated beyond this time.
};

/// A gap, and the time at which it closes.
template <int dim>
struct GapClosure {
  Gap<dim> gap;
  double time;
};

/// Extrapolates the walls of a mesh by their motions. It is valid until a node moves.
template <int dim>
class WallPaths {
 public:
  /// Gaps, each with the time that it would take to close at its present speed.
  using ClosingGaps = std::vector<std::pair<double, const Gap<dim>*>>;

  /// The domain and the walls must outlive this.
  WallPaths(const Mesh<dim>& mesh, const Domain<dim>& domain, Walls<dim>& walls,
            const Outlook& outlook);

  /// Returns the body that carries a wall, or `still_frame`.
  int body_of(const WallSide<dim>& wall) const {
    return wall.manifold >= 0 ? domain_->constraints.geometry[wall.manifold].frame
                              : owners_[wall.face[0]];
  }
  std::pair<int, int> bodies_of(const Gap<dim>& gap) const {
    return std::minmax({body_of(gap.from.facet), body_of(gap.to.facet)});
  }

  bool moves_rigidly(const WallSide<dim>& wall) const {
    const int body = body_of(wall);
    return body == still_frame || domain_->bodies[body].motion->is_rigid();
  }

  /// Returns true if a gap's closing may be no more than the wandering of a sharp corner. Within
  /// one body a corner stays, so only the gaps right beside it are in doubt.
  bool may_be_corner(const Gap<dim>& gap) const;

  /// Returns the mean speed at which a gap narrows between now and the outlook's probe.
  double closing_speed(const Gap<dim>& gap) const;

  /// Follows the gaps that would close soonest, and returns the first that does.
  std::optional<GapClosure<dim>> first_closure(ClosingGaps gaps) const;

 private:
  bool is_within_body(const Gap<dim>& gap) const {
    return body_of(gap.from.facet) == body_of(gap.to.facet);
  }

  /// Returns where a point of a wall will be.
  Point<dim> carried(const WallSide<dim>& wall, const Point<dim>& point, double t) const;

  /// Returns the material point of a wall that deforms, under a point of one of its facets.
  Point<dim> rest_position(const WallSide<dim>& wall, const Point<dim>& point) const;
  /// Returns where the gap's start will be, in the frame of the wall that it faces.
  Point<dim> seen_from_wall(const Gap<dim>& gap, double t) const;
  /// Returns when the gap's start reaches the wall that it faces, if it does by `limit`.
  std::optional<double> contact_time(const Gap<dim>& gap, double limit) const;

  const Mesh<dim>* mesh_;
  const Domain<dim>* domain_;
  Walls<dim>* walls_;
  Outlook outlook_;
  double contact_distance_ = 0;  ///< A smaller distance counts as none.
  IdVector<NodeId, int> owners_;
  std::unordered_map<NodeId, Point<dim>> starts_;  ///< It has the nodes that deforming bodies hold.
};

}  // namespace curvale
