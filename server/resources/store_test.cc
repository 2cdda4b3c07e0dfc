#include "server/resources/store.h"

#include <gmock/gmock.h>

#include <memory>
#include <string>

#include "server/base/names.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

using ::testing::ElementsAre;
using ::testing::Pointee;

TEST(StoreTest, KeepsTheFirstResourceOfAName) {
  Store<int> store(kMeshes);
  EXPECT_EQ(*store.Insert("meshes/a", std::make_shared<int>(1)), 1);
  EXPECT_EQ(*store.Insert("meshes/a", std::make_shared<int>(2)), 1);
}

TEST(StoreTest, ADeletedResourceLivesUntilItsLastHandleGoes) {
  Store<int> store(kMeshes);
  Store<int>::Handle handle = store.Insert("meshes/a", std::make_shared<int>(1));
  const std::weak_ptr<const int> resource = handle;
  ASSERT_THAT(store.Delete("name", "meshes/a"), Succeeds());
  EXPECT_THAT(store.Get("name", "meshes/a"), FailsWith(absl::StatusCode::kNotFound, "meshes/a"));
  EXPECT_FALSE(resource.expired());
  handle.reset();
  EXPECT_TRUE(resource.expired());
}

TEST(StoreTest, ListsInOrderAfterAName) {
  Store<int> store(kMeshes);
  for (const int i : {3, 1, 4, 2}) {
    store.Insert("meshes/" + std::to_string(i), std::make_shared<int>(i));
  }
  EXPECT_THAT(store.List("meshes/1", 2), ElementsAre(Pointee(2), Pointee(3)));
}

TEST(StoreTest, RefusesMalformedNames) {
  const Store<int> store(kMeshes);
  for (const char* name : {"", "meshes", "meshes/", "jobs/a", "meshes/a/b", "meshes/A"}) {
    EXPECT_THAT(store.Get("spec.mesh", name), IsInvalid("spec.mesh is")) << name;
  }
  EXPECT_THAT(store.Get("name", "a\nb"), IsInvalid(R"("a\nb")"));
  EXPECT_LT(store.Get("name", std::string(100'000, 'x')).status().message().size(), 300);
}

TEST(NamesTest, ContentDecidesTheNameAndSoDoesWhereItIsCut) {
  const std::string name = NameFromContent(kMeshes, {"ab", "c"});
  EXPECT_THAT(CheckName("name", name, kMeshes), Succeeds());
  EXPECT_EQ(name, NameFromContent(kMeshes, {"ab", "c"}));
  EXPECT_NE(name, NameFromContent(kMeshes, {"a", "bc"}));
}

}  // namespace
}  // namespace h2bem::server
