#pragma once

#include <zlib.h>

#include <new>
#include <string>
#include <string_view>

namespace curvale {

/// In zlib's format, at its fastest.
inline std::string deflated(std::string_view bytes) {
  uLongf size = compressBound(bytes.size());
  std::string packed(size, '\0');
  if (compress2(reinterpret_cast<Bytef*>(packed.data()), &size,
                reinterpret_cast<const Bytef*>(bytes.data()), bytes.size(), Z_BEST_SPEED) != Z_OK)
    throw std::bad_alloc();
  return packed.substr(0, size);
}

}  // namespace curvale
