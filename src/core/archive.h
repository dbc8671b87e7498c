#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "core/point.h"

namespace curvale {

/// Stores values as bytes, or restores them, by one description for both ways. The layout is fixed,
/// unlike that of a serialisation library, since every later release must read it: numbers are
/// little-endian, and a list is its 64-bit length and then its items.
///
/// A class takes part through a member `serialise(archive)`.
class Archive {
 public:
  static_assert(std::endian::native == std::endian::little);

  /// For storing.
  Archive() = default;

  /// For restoring. Reading past the end throws std::out_of_range.
  explicit Archive(std::string bytes) : bytes_(std::move(bytes)), restoring_(true) {}

  const std::string& bytes() const { return bytes_; }

  template <class... Values>
  void operator()(Values&... values) {
    (pass(values), ...);
  }

 private:
  template <class Value>
  void pass(Value& value) {
    if constexpr (std::is_arithmetic_v<Value> || std::is_enum_v<Value>) {
      if (!restoring_) bytes_.resize(position_ + sizeof value);
      if (position_ + sizeof value > bytes_.size()) throw std::out_of_range("archive");
      restoring_ ? std::memcpy(&value, &bytes_[position_], sizeof value)
                 : std::memcpy(&bytes_[position_], &value, sizeof value);
      position_ += sizeof value;
    } else {
      value.serialise(*this);
    }
  }

  template <int dim>
  void pass(Point<dim>& point) {
    pass(point.x);
  }

  template <class First, class Second>
  void pass(std::pair<First, Second>& pair) {
    (*this)(pair.first, pair.second);
  }

  template <class Item, std::size_t size>
  void pass(std::array<Item, size>& items) {
    for (Item& item : items) pass(item);
  }

  template <class Item>
  void pass(std::vector<Item>& items) {
    pass_length(items);
    for (Item& item : items) pass(item);
  }

  void pass(std::string& text) {
    pass_length(text);
    for (char& letter : text) pass(letter);
  }

  void pass(std::vector<bool>& flags) {
    std::vector<char> letters(flags.begin(), flags.end());
    pass(letters);
    flags.assign(letters.begin(), letters.end());
  }

  template <class List>
  void pass_length(List& list) {
    std::uint64_t length = list.size();
    pass(length);
    if (restoring_ && length > bytes_.size() - position_) throw std::out_of_range("archive");
    list.resize(length);
  }

  std::string bytes_;
  std::size_t position_ = 0;
  bool restoring_ = false;
};

}  // namespace curvale
