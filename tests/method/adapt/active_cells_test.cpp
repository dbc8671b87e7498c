#include "method/adapt/active_cells.h"

#include <gmock/gmock.h>

#include "support/shapes.h"

namespace curvale::test {
namespace {

TEST(OverlookedCells, AreTheUnseenOnesThatAreWorseThanAllSeenOnes) {
  Mesh<2> mesh = box<2>(/*degree=*/1, /*n=*/4);
  const std::vector<CellId> cells = mesh.cells();
  const CellId flat = cells.front();
  const Corners<2> corners = mesh.corners(flat);
  const Point<2> middle = 0.5 * (mesh.point(corners[1]) + mesh.point(corners[2]));
  mesh.point(corners[0]) += 0.95 * (middle - mesh.point(corners[0]));

  AdaptationMemory memory(mesh.cell_capacity(), {CellMemory::State::seen});
  memory[cells.back()] = {};
  EXPECT_THAT(overlooked_cells<2>(mesh, cells, memory), testing::IsEmpty());
  memory[flat] = {};
  const std::vector<CellId> some{flat, cells[cells.size() - 2], cells.back()};
  EXPECT_THAT(overlooked_cells<2>(mesh, some, memory), testing::ElementsAre(flat));
}

}  // namespace
}  // namespace curvale::test
