#pragma once

#include <gmock/gmock.h>

#include <map>
#include <numeric>
#include <string>
#include <vector>

#include "support/workspace.h"

namespace curvale::test {

using History = std::map<std::string, std::vector<double>>;

/// The radii are 0.5 and 1, so the inner cylinder's added mass is 5/3 of the displaced one.
inline const std::string concentric_cylinders =
    R"(Disk(1) = {0, 0, 0, 1}; Disk(2) = {0, 0, 0, 0.5}; Mesh.MeshSizeMax = 0.35;
  BooleanDifference(3) = {Surface{1}; Delete;}{Surface{2}; Delete;}; Physical Surface(9) = {3};
  inner() = Curve In BoundingBox{-0.6, -0.6, -1, 0.6, 0.6, 1}; Physical Curve("inner") = {inner()};)";

inline const std::string plane_channel =
    R"(Rectangle(1) = {0, 0, 0, 2, 1}; Mesh.MeshSizeMax = 0.35; Physical Curve("walls") = {1, 3};
       Physical Curve("in") = {4}; Physical Curve("out") = {2}; Physical Surface(9) = {1};)";

/// Runs a shipped config with some values replaced.
inline History run_shipped(const std::string& name, const std::vector<std::string>& overrides,
                           int ranks = 1) {
  Workspace work;
  work.ranks = ranks;
  std::vector<std::string> arguments{"run",   "configs/" + name + ".toml", "--output", work / "out",
                                     "--set", "output.every=1000"};
  for (const std::string& override : overrides)
    arguments.insert(arguments.end(), {"--set", override});
  const Outcome outcome = work.curvale(arguments);
  EXPECT_EQ(outcome.status, 0) << outcome.text;
  return work.history();
}

/// Runs a config, without its `mesh.file`, on a geometry for Gmsh.
inline History run_on(const std::string& geo, const std::string& config, int ranks = 1) {
  Workspace work;
  work.ranks = ranks;
  write_file(work / "own.geo", "SetFactory(\"OpenCASCADE\");\n" + geo + "\n");
  const Outcome outcome = work.run("mesh.file = 'own.geo'\n" + config);
  EXPECT_EQ(outcome.status, 0) << outcome.text;
  return work.history();
}

/// Runs a config to t = 0.2 on one thread, and then on two with a stop halfway. The last frame and
/// a column of the history must agree.
inline void expect_same_bytes(const std::string& config, const std::string& column) {
  const Workspace work;
  const auto result = [&] {
    return std::pair(read_file(work / "out/flow_00002.vtu"), work.history().at(column));
  };
  const Outcome first = work.run(config, {"--threads", "1", "--set", "time={end=0.2,steps=2}"});
  ASSERT_EQ(first.status, 0) << first.text;
  const auto whole = result();
  ASSERT_EQ(work.run(config, {"--set", "time={end=0.1,steps=1}"}).status, 0);
  EXPECT_THAT(work.run(config, {"--resume", "--set", "time={end=0.2,steps=2}"}).text,
              testing::HasSubstr("Resuming after step 1"));
  EXPECT_TRUE(result() == whole);
}

inline double sum(const std::vector<double>& column) {
  return std::accumulate(column.begin(), column.end(), 0.0);
}

}  // namespace curvale::test
