#pragma once

// The tests in this folder use every public function, member and argument as release 49858fb has
// them. They are never edited: a later release that fails them has broken its users' programs.
#include <curvale/moving_mesh.h>
#include <gmock/gmock.h>
#include <unistd.h>

namespace released {

inline const std::filesystem::path stored = "tests/data/format_2";

/// A folder that lasts as long as this does.
struct Folder {
  Folder() { std::filesystem::create_directories(path); }
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder() {
    std::error_code ignored;
    std::filesystem::remove_all(path, ignored);
  }

  std::filesystem::path path =
      std::filesystem::temp_directory_path() / ("curvale-released-" + std::to_string(getpid()));
};

/// The unit square, whose lid sinks at a speed of 0.7 between sliding sides.
inline curvale::MovingMesh sinking_lid() {
  return curvale::MovingMesh(curvale::InputMesh(stored / "tank.msh"),
                             {.motions = {{.groups = {"lid"}, .translation = {"0", "-0.7*t"}},
                                          {.groups = {"sides"}, .slide = true}}});
}

}  // namespace released
