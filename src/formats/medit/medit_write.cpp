#include "formats/medit/medit_write.h"

#include <bit>

#include "core/numbers.h"
#include "formats/blocks.h"
#include "formats/element_kind.h"
#include "formats/medit/medit_keywords.h"

namespace curvale {
namespace {

class MeditWriter {
 public:
  MeditWriter(const MeshData& data, bool binary) : data_(data), binary_(binary) {
    // Version 2 is the one that all programs read, but its positions end at 2 GB.
    double size = 28.0 * static_cast<double>(data.points.size());
    for (const ElementList& list : data.elements)
      size += 8.0 * static_cast<double>(list.nodes.size());
    version_ = binary && size > 2e9 ? 3 : 2;
  }

  std::string format() && {
    if (binary_) put(1);
    if (!binary_) bytes_ = "MeshVersionFormatted ";
    put(version_);
    end_row();
    const int dim = space_dimension(data_);
    put_keyword(medit_dimension, dim);
    put_keyword(medit_vertices, static_cast<int>(data_.points.size()));
    for (const Point<3>& point : data_.points) {
      for (int k = 0; k < dim; ++k) put(point[k]);
      put(0);
      end_row();
    }
    for (const MeditElements& keyword : medit_elements()) {
      if (keyword.degree == data_.degree) put_elements(keyword);
    }
    begin(medit_end);
    return std::move(bytes_);
  }

 private:
  template <class Number>
  void put(Number number) {
    if (!binary_) return append_number(bytes_, number, ' ');
    bytes_.append(std::bit_cast<std::array<char, sizeof number>>(number).data(), sizeof number);
  }

  void end_row() {
    if (!binary_) bytes_.back() = '\n';
  }

  void begin(int code) {
    if (!binary_) {
      bytes_ += '\n' + medit_keyword(code) + '\n';
      return;
    }
    const std::size_t width = version_ < 3 ? 4 : 8;
    if (link_ > 0)
      bytes_.replace(link_, width, std::bit_cast<std::array<char, 8>>(bytes_.size()).data(), width);
    put(code);
    link_ = bytes_.size();
    bytes_.append(width, '\0');
  }

  void put_keyword(int code, int first_number) {
    begin(code);
    put(first_number);
    end_row();
  }

  void put_elements(const MeditElements& keyword) {
    const int dim = topology_of(keyword.shape).dim;
    const ElementList& list = data_.elements[dim];
    std::vector<std::pair<int, int>> rows = with_one_group_each(data_, dim);
    std::erase_if(rows, [&](const auto& row) { return list.shapes[row.first] != keyword.shape; });
    if (rows.empty()) return;
    const ElementKind kind = spiral_kind(keyword.shape, keyword.degree);
    put_keyword(keyword.code, static_cast<int>(rows.size()));
    for (const auto& [element, group] : rows) {
      for (const int place : kind.order) put(list[element][place] + 1);
      put(group);
      end_row();
    }
    // All programs agree on the order of the nodes only this far.
    if (keyword.degree <= (is_simplex(keyword.shape) ? 2 : 1)) return;
    put_keyword(keyword.ordering_code, kind.size());
    for (const int place : kind.order) {
      for (const int entry : medit_ordering_row(lattice_of(kind.shape, kind.degree), place))
        put(entry);
      end_row();
    }
  }

  const MeshData& data_;
  bool binary_;
  int version_;
  std::string bytes_;
  std::size_t link_ = 0;  ///< Where the last keyword is to say where the next one is.
};

}  // namespace

std::string format_medit_text(const MeshData& data) {
  return MeditWriter(data, /*binary=*/false).format();
}

std::string format_medit_binary(const MeshData& data) {
  return MeditWriter(data, /*binary=*/true).format();
}

}  // namespace curvale
