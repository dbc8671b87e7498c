#include "files/files.h"

#include <curvale/error.h>

#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <system_error>

namespace curvale {
namespace {

namespace fs = std::filesystem;

std::error_code last_error() { return {errno, std::generic_category()}; }

std::error_code put(const fs::path& path, const char* mode,
                    std::initializer_list<std::string_view> parts) {
  std::FILE* file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return last_error();
  std::error_code error;
  for (const std::string_view text : parts) {
    if (!error && std::fwrite(text.data(), 1, text.size(), file) != text.size())
      error = last_error();
  }
  if (std::fclose(file) != 0 && !error) error = last_error();
  return error;
}

[[noreturn]] void fail_to_write(const fs::path& path, const std::error_code& error) {
  throw OutputError(path.string() + ": cannot be written: " + error.message());
}

}  // namespace

std::string read_file(const fs::path& path) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"),
                                                             std::fclose);
  std::string contents;
  std::array<char, 1 << 16> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    contents.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
  }
  if (!file || std::ferror(file.get()) != 0) {
    const std::error_code error = last_error();
    throw InputError(path.string() + ": cannot be read: " + error.message());
  }
  return contents;
}

void write_file(const fs::path& path, std::string_view contents) { write_file(path, {contents}); }

void write_file(const fs::path& path, std::initializer_list<std::string_view> parts) {
  fs::path unfinished = path;
  unfinished += unfinished_suffix;
  std::error_code error = put(unfinished, "wb", parts);
  if (!error) fs::rename(unfinished, path, error);
  if (!error) return;
  std::error_code ignored;
  fs::remove(unfinished, ignored);
  fail_to_write(path, error);
}

void append_to_file(const fs::path& path, std::string_view text) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  if (error) fail_to_write(path, error);
  error = put(path, "ab", {text});
  if (!error) return;
  std::error_code ignored;
  fs::resize_file(path, size, ignored);
  fail_to_write(path, error);
}

ScratchFolder::ScratchFolder() {
  std::error_code error;
  std::string name = fs::temp_directory_path(error) / "curvale-XXXXXX";
  if (error) fail_to_write("the folder for temporary files", error);
  if (mkdtemp(name.data()) == nullptr) fail_to_write(name, last_error());
  path_ = name;
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  fs::remove_all(path_, ignored);
}

}  // namespace curvale
