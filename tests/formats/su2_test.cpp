#include "api/load.h"
#include "formats/su2/su2_read.h"
#include "mesh/survey.h"
#include "support/checks.h"
#include "support/gmsh.h"

namespace curvale::test {
namespace {

const std::string house = R"(% A unit square under a roof of height one.
NDIME= 2
NELEM= 2
9 0 1 2 3 0
5 3 2 4 1
NPOIN= 5
0 0 0
1 0 1
1 1 2
0 1 3
0.5 2 4
NMARK= 2
MARKER_TAG= ground
MARKER_ELEMS= 1
3 0 1
MARKER_TAG= roof
MARKER_ELEMS= 2
3 2 4
3 4 3
)";

std::string error_with(const std::string& old, const std::string& replacement) {
  std::string text = house;
  text.replace(text.find(old), old.size(), replacement);
  return input_error([&] { parse_su2(text, "m.su2"); });
}

TEST(Su2, GivesCellsAndNamedMarkers) {
  const Mesh<2> mesh = load_mesh<2>(parse_su2(house, "m.su2"), {});
  EXPECT_NEAR(quality_of(mesh).volume, 1.5, 1e-14);
  EXPECT_EQ(count_shapes(mesh),
            (ShapeCounts{{CellShape::triangle, 1}, {CellShape::quadrilateral, 1}}));
  std::map<std::string, int> sizes;
  for (const GroupSurvey& survey : survey_groups(mesh)) sizes[survey.group.name] = survey.elements;
  EXPECT_EQ(sizes["ground"], 1);
  EXPECT_EQ(sizes["roof"], 2);
}

TEST(Su2, ReadsWhatGmshWritesIn3D) {
  const std::string script =
      "SetFactory(\"OpenCASCADE\");\nRectangle(1) = {0, 0, 0, 2, 1};\nExtrude {0, 0, 3} "
      "{Surface{1}; Layers{2}; Recombine;}\n";
  for (const char* more : {"", "Recombine Surface{1};\n"}) {
    const Mesh<3> mesh = load_mesh<3>(
        parse_su2(through_gmsh("a.geo", script + more, {"-3", "-format", "su2"}), "m.su2"), {});
    EXPECT_NEAR(quality_of(mesh).volume, 6, 1e-12);
    EXPECT_TRUE(is_sound(mesh));
  }
}

TEST(Su2, FaultsNameTheLineAndTheCause) {
  EXPECT_THAT(error_with("NDIME= 2", "NDIME= 4"), HasSubstr("m.su2:2: NDIME must be 2 or 3"));
  EXPECT_THAT(error_with("5 3 2 4 1", "7 3 2 4 1"), HasSubstr("m.su2:5: unsupported cells"));
  EXPECT_THAT(error_with("5 3 2 4 1", "5 3 2 9 1"), HasSubstr("there is no point 9"));
  EXPECT_THAT(error_with("0.5 2 4", "nan 2 4"),
              HasSubstr("m.su2:11: expected a finite coordinate"));
  EXPECT_THAT(error_with("NPOIN= 5", "NPOIN= 4"),
              HasSubstr("the count before this line may be too small"));
  EXPECT_THAT(error_with("3 4 3\n", ""), HasSubstr("truncated"));
}

}  // namespace
}  // namespace curvale::test
