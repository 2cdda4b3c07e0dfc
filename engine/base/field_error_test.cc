#include "engine/base/field_error.h"

#include <gtest/gtest.h>

#include <limits>
#include <optional>

namespace h2bem {
namespace {

TEST(FieldErrorTest, HasThePathInItsMessageAndAsData) {
  const absl::Status status = FieldError("loads[2].data", " has ", 3, " entries");
  EXPECT_TRUE(absl::IsInvalidArgument(status));
  EXPECT_EQ(status.message(), "loads[2].data has 3 entries");
  EXPECT_EQ(FieldPathOf(status), "loads[2].data");
  EXPECT_EQ(FieldPathOf(absl::InvalidArgumentError("loads is empty")), "");
}

TEST(FieldErrorTest, OnlyAnErrorAndOnlyAPathMakeAPayload) {
  EXPECT_EQ(WithFieldPath(absl::OkStatus(), "name"), absl::OkStatus());
  for (const char* words : {"", "--listen", "its mesh"}) {
    EXPECT_EQ(WithFieldPath(FieldError("name", " is bad"), words),
              absl::InvalidArgumentError("name is bad"));
  }
}

TEST(FieldErrorTest, AParentJoinsThePathOnceAndLeavesTheMessage) {
  const absl::Status once = WithinField("spec", FieldError("species", " is bad"));
  EXPECT_EQ(once.message(), "species is bad");
  EXPECT_EQ(FieldPathOf(once), "spec.species");
  EXPECT_EQ(WithinField("spec", once), once);
  EXPECT_EQ(FieldPathOf(WithinField("spec", FieldError("spec", " is empty"))), "spec");
  EXPECT_EQ(FieldPathOf(WithinField("spec", absl::InternalError("lost"))), "");
  EXPECT_EQ(FieldPathOf(WithinField("part", absl::StatusOr<int>(once)).status()),
            "part.spec.species");
  EXPECT_EQ(WithinField("part", absl::StatusOr<int>(7)).value_or(0), 7);
}

TEST(FieldErrorTest, ARangeIncludesItsEndsAndNoNan) {
  EXPECT_TRUE(CheckRange("order", std::nullopt, 1, 4).ok());
  EXPECT_TRUE(CheckRange("order", 1, 1, 4).ok());
  EXPECT_TRUE(CheckRange("order", 4, 1, 4).ok());
  EXPECT_EQ(CheckRange("order", 5, 1, 4), FieldError("order", " is 5, but must be from 1 to 4"));
  EXPECT_FALSE(CheckRange("eta", std::numeric_limits<double>::quiet_NaN(), 0.1, 10.0).ok());
}

}  // namespace
}  // namespace h2bem
