#include "field/overlay.h"

#include "core/parallel.h"

namespace curvale {

template <int dim>
Overlay lay_over(const CellRule<dim>& rule, const Mesh<dim>& mesh, const Replacement& done) {
  // Everything is taken from one node, which keeps the digits of a small cavity far from the
  // origin.
  const double* origin = done.old_coordinates.data();
  const int width = mesh.element().size();
  Overlay overlay;
  std::vector<Matrix> old_cells(done.old_cells.size(), Matrix(width, dim));
  const double* coordinate = origin;
  for (Matrix& nodes : old_cells) {
    for (int i = 0; i < width * dim; ++i) nodes(i / dim, i % dim) = *coordinate++ - origin[i % dim];
    overlay.old_weights.push_back(rule.weights(nodes));
  }

  const Locator<dim> locator(mesh.element(), old_cells);
  overlay.cells.resize(done.cells.size());
  parallel_blocks(static_cast<int>(done.cells.size()), 1, [&](int c, int /*end*/) {
    std::vector<int> candidates;
    for (int old = 0; old < std::ssize(old_cells); ++old) {
      if (done.old_entities[old] == mesh.entity(done.cells[c])) candidates.push_back(old);
    }
    Matrix nodes = coordinates_of(mesh, done.cells[c]);
    for (int i = 0; i < width * dim; ++i) nodes(i / dim, i % dim) -= origin[i % dim];
    overlay.cells[c].weights = rule.weights(nodes);
    const Matrix points = rule.basis(mesh.degree()) * nodes;
    for (int q = 0; q < points.rows(); ++q) {
      Point<dim> point;
      std::copy_n(points.row(q), dim, point.x.begin());
      overlay.cells[c].sources.push_back(locator.locate(point, candidates));
    }
  });
  return overlay;
}

template Overlay lay_over(const CellRule<2>&, const Mesh<2>&, const Replacement&);
template Overlay lay_over(const CellRule<3>&, const Mesh<3>&, const Replacement&);

}  // namespace curvale
