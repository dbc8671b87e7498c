#pragma once

#include <filesystem>
#include <initializer_list>
#include <string>
#include <string_view>

namespace curvale {

/// @throws InputError if the file cannot be read.
std::string read_file(const std::filesystem::path& path);

/// Replaces a file in one step, so that nobody ever sees a part of it.
/// @throws OutputError, and leaves the old file, if it cannot be written.
void write_file(const std::filesystem::path& path, std::string_view contents);

/// The same for contents in several parts.
void write_file(const std::filesystem::path& path, std::initializer_list<std::string_view> parts);

/// What `write_file` adds to the name of a file while it writes it.
constexpr std::string_view unfinished_suffix = ".part";

/// Adds to a file either all of the text or none of it.
/// @throws OutputError
void append_to_file(const std::filesystem::path& path, std::string_view text);

/// A new private folder, removed with all that it holds when this goes.
class ScratchFolder {
 public:
  /// @throws OutputError
  ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
};

}  // namespace curvale
