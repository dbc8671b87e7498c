#include "model/geometry/rest_faces.h"

#include <unordered_map>

#include "model/geometry/tuning.h"

namespace curvale {
namespace {

/// Returns the points at which a face of the input is furthest from a smooth surface.
std::vector<Barycentric> error_samples(int face_dim, int degree) {
  if (degree > 1) return Lattice(face_dim, 2 * degree + 1).points();
  std::vector<Barycentric> samples = Lattice(face_dim, 2).points();
  samples.push_back(Lattice(face_dim, 0).point(0));
  return samples;
}

}  // namespace

template <int dim>
RestFaces<dim>::RestFaces(const Mesh<dim>& mesh, std::span<const Face> faces,
                          const Surface<dim>& surface, std::span<const double> kink_errors,
                          bool deforms) {
  const int face_dim = faces.front().size() - 1;
  const int degree = mesh.degree();
  const bool is_copy = degree > 1 && surface.kind() == SurfaceKind::input_faces;
  const std::vector<Barycentric> samples =
      is_copy ? std::vector<Barycentric>() : error_samples(face_dim, degree);
  std::unordered_map<NodeId, double> errors_at;
  for (std::size_t f = 0; f < faces.size(); ++f) {
    const CurvedFace<dim> face(mesh, faces[f].vertices());
    faces_.push_back(face.straight());
    double error = kink_errors[f];
    for (const Barycentric& sample : samples) {
      const Point<dim> point = face.at(sample).point;
      error = std::max(error, norm(surface.project(point).point - point));
    }
    for (const NodeId vertex : faces[f]) errors_at[vertex] = std::max(errors_at[vertex], error);
  }

  const double margin = degree > 1 ? geometry_tuning.curved_fidelity_margin
                                   : geometry_tuning.straight_fidelity_margins[face_dim - 1];
  const double floor = deforms && degree == 1 ? geometry_tuning.straight_bending_floor
                                              : geometry_tuning.fidelity_floors[degree];
  for (std::size_t f = 0; f < faces.size(); ++f) {
    double fidelity = floor * faces_[f].longest_edge();
    for (const NodeId vertex : faces[f]) fidelity = std::max(fidelity, margin * errors_at[vertex]);
    fidelities_.push_back(fidelity);
  }
  centroids_ = tree_of_centroids(faces_);
}

template <int dim>
double RestFaces<dim>::fidelity_at(const Point<dim>& point) const {
  return fidelities_[centroids_->nearest(point, 1).front()];
}

template <int dim>
void RestFaces<dim>::serialise(Archive& archive) {
  archive(faces_, fidelities_);
  if (archive.restoring()) centroids_ = tree_of_centroids(faces_);
}

template class RestFaces<2>;
template class RestFaces<3>;

}  // namespace curvale
