#include "flow/loads.h"

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <algorithm>
#include <cctype>
#include <limits>

#include "flow/ale_operator.h"

namespace curvale::flow {
namespace {

constexpr const char* sums_name = "flow: impulse and work";

/// For a column's name: letters, digits and underscores, and the tag unless that tells it apart.
std::string label_of(const MeshGroup& group, const std::vector<std::string>& taken) {
  std::string label = group.name;
  std::ranges::replace_if(
      label, [](unsigned char letter) { return std::isalnum(letter) == 0; }, '_');
  if (label.empty()) return std::to_string(group.tag);
  return std::ranges::count(taken, label) > 0 ? fmt::format("{}_{}", label, group.tag) : label;
}

Eigen::Vector3d in_space(const Vector3& vector) { return {vector[0], vector[1], vector[2]}; }

}  // namespace

template <int dim>
Loads<dim>::Loads(MovingMesh& mesh, Grid<dim>& grid) : mesh_(mesh), grid_(grid) {
  for (const MeshGroup& group : mesh.groups()) {
    if (group.dim == dim - 1) labels_.push_back(label_of(group, labels_));
  }
}

template <int dim>
void Loads<dim>::start() {
  mesh_.global_values(sums_name).assign((dim + 1) * labels_.size(), 0);
}

template <int dim>
Eigen::Map<Eigen::MatrixXd> Loads<dim>::sums() const {
  std::vector<double>& values = mesh_.global_values(sums_name);
  // A checkpoint of format 2 has a flow without them, and they cannot be known any more.
  values.resize((dim + 1) * labels_.size(), std::numeric_limits<double>::quiet_NaN());
  return {values.data(), dim + 1, std::ssize(labels_)};
}

template <int dim>
void Loads<dim>::add(const Eigen::MatrixXd& loads) {
  sums() += loads;
}

template <int dim>
Eigen::Matrix<double, 6, Eigen::Dynamic> Loads<dim>::wrenches(
    const std::function<double(int, int)>& pressure_at) const {
  Eigen::Matrix<double, 6, Eigen::Dynamic> all = Eigen::MatrixXd::Zero(6, std::ssize(labels_));
  if (!pressure_at) return all;
  const Reference<dim>& reference = grid_.reference();
  const std::vector<Placed<dim>> places = grid_.place(mesh_.points());
  const std::vector<int>& tags = grid_.boundary_tags();
  std::vector<Eigen::Vector3d> centers(tags.size());
  std::ranges::transform(tags, centers.begin(), [&](int tag) {
    return in_space(mesh_.rotation_center(tag).value_or(Vector3{}));
  });
  for (const Face& face : grid_.faces()) {
    for (const int tag : face.groups) {
      const auto group = std::ranges::find(tags, tag) - tags.begin();
      for (int q = reference.first_point(face.side); q < reference.first_point(face.side + 1);
           ++q) {
        const auto& [point, jacobian] =
            places[static_cast<std::size_t>(face.cell) * reference.points() + q];
        const Eigen::Vector3d force =
            in_space(to_vector3<dim>(pressure_at(face.cell, q) * reference.weights[q] *
                                     cofactors<dim>(jacobian) * reference.normals[face.side]));
        all.col(group).head<3>() += force;
        all.col(group).tail<3>() +=
            (in_space(to_vector3<dim>(point)) - centers[group]).cross(force);
      }
    }
  }
  return all;
}

template <int dim>
auto Loads<dim>::columns(const std::function<double(int, int)>& pressure_at) const
    -> std::pair<Columns, Columns> {
  const auto now = wrenches(pressure_at);
  const auto so_far = sums();
  Columns forces;
  Columns others;
  for (int group = 0; group < std::ssize(labels_); ++group) {
    const auto put = [&](Columns& columns, const std::string& name, double value) {
      columns.names.push_back(name + "_" + labels_[group]);
      columns.values.push_back(value);
    };
    for (int k = 0; k < dim; ++k) put(forces, fmt::format("force_{}", "xyz"[k]), now(k, group));
    for (int k = dim == 2 ? 2 : 0; k < 3; ++k)
      put(others, fmt::format("moment_{}", "xyz"[k]), now(3 + k, group));
    for (int k = 0; k < dim; ++k)
      put(others, fmt::format("impulse_{}", "xyz"[k]), so_far(k, group));
    put(others, "work", so_far(dim, group));
  }
  return {forces, others};
}

template class Loads<2>;
template class Loads<3>;

}  // namespace curvale::flow
