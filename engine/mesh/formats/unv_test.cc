#include <gmock/gmock.h>

#include <string>

#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

// The file has a beam, a quad, a quadratic triangle, and a group of nodes and elements.
constexpr char kUnv[] = R"(    -1
   164
         5  mm (milli-newton)         2
  1.0D+03  1.0D+03  1.0D+00
  2.7315D+02
    -1
    -1
  2411
        10         1         1        11
   0.0D+00   0.0D+00   0.0D+00
        20         1         1        11
   1.0D+00   0.0D+00   0.0D+00
        30         1         1        11
   1.0D+00   1.0D+00   0.0D+00
        40         1         1        11
   0.0D+00   1.0D+00   0.0D+00
        50         1         1        11
   5.0D-01  -2.0D+00   1.0D-01
    -1
    -1
  2412
         1        11         2         1         7         2
         0         1         1
        10        20
         7        44         2         1         7         4
        10        20        30        40
         9        92         2         1         7         6
        20        91        10        92        50        93
    -1
    -1
  2467
         4         0         0         0         0         0         0         3
the flap
         7         7         0         0         8         9         0         0
         8         1         0         0
    -1
)";

TEST(UnvTest, ReadsElementsAndGroupsAndSaysItsUnit) {
  ExpectMesh(kUnv, Flap());
  const MeshFile file = Read(kUnv);
  EXPECT_EQ(file.format, "UNV");
  EXPECT_THAT(file.labels.elements, testing::ElementsAre(7, 7, 9));
  EXPECT_THAT(file.labels.groups, testing::ElementsAre(MeshGroup{"the flap", 4, {2}}));
  EXPECT_THAT(file.notices, testing::Contains(testing::HasSubstr("its unit is 0.001 m")));
}

TEST(UnvTest, NamesWhatIsWrong) {
  ExpectRefusal(Changed(kUnv, "30        40", "30        41"),
                "line 25: element 7 refers to node 41");
  ExpectRefusal(Changed(kUnv, "  2411", "   781"),
                "line 9: this is UNV with the obsolete data set 781");
  const std::string whole = kUnv;
  ExpectDamageIsCaught(whole, whole.find("    -1\n    -1\n  2467") + 5);
}

}  // namespace
}  // namespace h2bem
