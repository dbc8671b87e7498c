#include "api/input_extras.h"
#include <fmt/format.h>

namespace curvale {

InputExtras::InputExtras(const MeshData& input) : origin_(input.origin), plane_(input.plane) {
  if (!input.point_data.empty() || !input.cell_data.empty())
    data_ = std::make_shared<InputData>(input);
}

void InputExtras::give_to(Frame& frame, const CarriedCells& carried) const {
  MeshData& mesh = frame.mesh;
  mesh.origin = {.notes = origin_.notes};
  mesh.plane = plane_;
  if (const int outside = data_ ? data_->give_to(mesh, carried) : 0; outside > 0) {
    mesh.origin.warnings.push_back(
        fmt::format("{} nodes are where the input had no cells of their region; its arrays have "
                    "the nearest values there",
                    outside));
  }
  for (Point<3>& velocity : frame.velocity)
    velocity = plane_ ? plane_->to_space(velocity) : velocity;
  if (!frame.is_for_viewing) sort_by_tags(mesh);
}

}  // namespace curvale
