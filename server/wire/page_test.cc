#include "server/wire/page.h"

#include <gmock/gmock.h>

#include <string>
#include <vector>

#include "h2bem/v1/mesh_service.pb.h"
#include "server/base/names.h"
#include "server/testing/status.h"

namespace h2bem::server {
namespace {

// Lists meshes/0, meshes/1, and so on, each with a notice of the given size.
v1::ListMeshesResponse FirstPage(int page_size, int mesh_count, size_t notice_bytes = 0) {
  int number = 0;
  const auto to_proto = [&](int) {
    v1::Mesh mesh;
    mesh.set_name("meshes/" + std::to_string(number++));
    mesh.add_notices(std::string(notice_bytes, 'x'));
    return mesh;
  };
  v1::ListMeshesResponse response;
  response.set_next_page_token(
      ValueOf(Page::Parse(page_size, "", kMeshes))
          .Fill(std::vector<int>(mesh_count), to_proto, *response.mutable_meshes()));
  return response;
}

TEST(PageTest, HasATokenOnlyIfMoreFollows) {
  EXPECT_EQ(FirstPage(2, 2).next_page_token(), "");
  EXPECT_EQ(ValueOf(Page::Parse(2, FirstPage(2, 3).next_page_token(), kMeshes)).after(),
            "meshes/1");
}

TEST(PageTest, HasADefaultSizeAndALargestOne) {
  EXPECT_EQ(FirstPage(0, 2000).meshes_size(), 100);
  EXPECT_EQ(FirstPage(5000, 2000).meshes_size(), 1000);
}

TEST(PageTest, EndsEarlyRatherThanExceedTheClientsLimit) {
  const v1::ListMeshesResponse page = FirstPage(100, 100, 100'000);
  EXPECT_LT(page.ByteSizeLong(), kMaxResponseBytes);
  EXPECT_NE(page.next_page_token(), "");
}

TEST(PageTest, RefusesBadRequests) {
  EXPECT_THAT(Page::Parse(-1, "", kMeshes), IsInvalid("page_size is -1"));
  EXPECT_THAT(Page::Parse(1, "???", kMeshes), IsInvalid("page_token is \"???\""));
  EXPECT_THAT(Page::Parse(1, FirstPage(1, 2).next_page_token(), kJobs), IsInvalid("page_token"));
}

}  // namespace
}  // namespace h2bem::server
