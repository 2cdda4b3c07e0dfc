#include "client/local/operator_file.h"

#include <cstddef>
#include <vector>

#include "absl/status/status.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_replace.h"
#include "client/base/vectors.h"
#include "client/io/output_file.h"
#include "client/local/record_file.h"
#include "client/testing/scratch_folder.h"
#include "client/testing/status.h"
#include "google/protobuf/text_format.h"
#include "gtest/gtest.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::client {
namespace {

using Messages = std::vector<std::string>;
constexpr auto kDataLoss = absl::StatusCode::kDataLoss;

// One near block ((1, 2), (2, 4)) in two pieces, with the unknowns swapped and the scale (1, 2).
Messages Tiny() {
  return {
      R"(header { source { row_count: 2 column_count: 2 symmetric: true }
                  row_cluster_count: 1 column_cluster_count: 1 block_count: 1 data_bytes: 32 })",
      R"(permutation { side: SIDE_ROWS piece { row_count: 2 column_count: 1
                       scalar_type: SCALAR_TYPE_INT32 data: "\1\0\0\0\0\0\0\0" } })",
      R"(scale { side: SIDE_ROWS piece { row_count: 2 column_count: 1
                 scalar_type: SCALAR_TYPE_FLOAT32 data: "\0\0\x80\x3f\0\0\0\x40" } })",
      R"(clusters { side: SIDE_ROWS clusters { end: 2 } })",
      R"(blocks { blocks { kind: KIND_NEAR piece { row_count: 2 column_count: 2
                  scalar_type: SCALAR_TYPE_FLOAT32 data: "\0\0\x80\x3f" } } })",
      R"(blocks { blocks { kind: KIND_NEAR piece { row_count: 2 column_count: 2 first_entry: 1
                  scalar_type: SCALAR_TYPE_FLOAT32 data: "\0\0\0\x40\0\0\0\x40\0\0\x80\x40" } } })",
      R"(end {})"};
}

class OperatorFileTest : public testing::Test {
 protected:
  std::string Encode(const Messages& messages) {
    OutputFile file = Must(OutputFile::Create(folder_.Path("written")));
    RecordWriter writer = Must(RecordWriter::Begin(file));
    for (const std::string& text : messages) {
      v1::StreamBlocksResponse message;
      EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message)) << text;
      Must(writer.Write(message.SerializeAsString()));
    }
    Must(file.Commit());
    return folder_.Read("written");
  }

  absl::StatusOr<LocalOperator> Load(const std::string& content) {
    return LoadOperator(folder_.Write("a.h2op", content));
  }

  absl::StatusOr<LocalOperator> LoadEdited(size_t index, const char* from, const char* to) {
    Messages messages = Tiny();
    EXPECT_EQ(absl::StrReplaceAll({{from, to}}, &messages[index]), 1);
    return Load(Encode(messages));
  }

  ScratchFolder folder_;
};

TEST_F(OperatorFileTest, JoinsThePiecesOfAMatrix) {
  EXPECT_EQ(Must(Must(Load(Encode(Tiny()))).Apply(Vectors::Real({1, 100}))),
            Vectors::Real({416, 104}));
  EXPECT_TRUE(IsOperatorFile(folder_.Path("a.h2op")));
  EXPECT_EQ(Must(LoadOperatorInfo(folder_.Path("a.h2op"))).rows, 2);
}

// The checksum is XXH64's published value for no input and the seed 0.
TEST_F(OperatorFileTest, HasTheDocumentedFraming) {
  EXPECT_EQ(absl::BytesToHexString(Encode({""})),
            "89483242454d0d0a"
            "01000000"
            "00000000"
            "ffffffff"
            "99e9d85137db46ef");
}

TEST_F(OperatorFileTest, RefusesEveryTruncation) {
  const std::string whole = Encode(Tiny());
  for (size_t size = 0; size < whole.size(); ++size) {
    EXPECT_TRUE(Fails(Load(whole.substr(0, size)), kDataLoss, "a.h2op: the file is truncated"));
  }
  EXPECT_TRUE(Fails(Load(whole + "x"), kDataLoss, "bytes follow"));
}

TEST_F(OperatorFileTest, RefusesEveryChangedByte) {
  const std::string whole = Encode(Tiny());
  for (size_t index = 0; index < whole.size(); ++index) {
    std::string changed = whole;
    changed[index] ^= 0x10;
    const absl::Status status = Load(changed).status();
    if (index < 8) {
      EXPECT_TRUE(Fails(status, absl::StatusCode::kInvalidArgument, "not a saved operator"));
    } else if (index < 12) {
      EXPECT_TRUE(Fails(status, absl::StatusCode::kUnimplemented, "a.h2op: its format version is"));
    } else {
      EXPECT_TRUE(Fails(status, kDataLoss, "a.h2op: the file is corrupt")) << index;
    }
  }
}

TEST_F(OperatorFileTest, RefusesAMissingOrRepeatedMessage) {
  for (size_t index = 0; index < Tiny().size(); ++index) {
    Messages missing = Tiny();
    missing.erase(missing.begin() + index);
    EXPECT_TRUE(Fails(Load(Encode(missing)), kDataLoss, "a.h2op")) << index;
    Messages repeated = Tiny();
    repeated.insert(repeated.begin() + index, Tiny()[index]);
    EXPECT_TRUE(Fails(Load(Encode(repeated)), kDataLoss, "a.h2op")) << index;
  }
}

TEST_F(OperatorFileTest, RefusesInconsistentContentWithGoodChecksums) {
  EXPECT_TRUE(
      Fails(LoadEdited(0, "row_count: 2", "row_count: 4000000000000"), kDataLoss, "permutations"));
  EXPECT_TRUE(Fails(LoadEdited(1, "SIDE_ROWS", "SIDE_COLUMNS"), kDataLoss, "no side"));
  EXPECT_TRUE(Fails(LoadEdited(3, "end: 2", "end: 3"), kDataLoss, "positions outside"));
  EXPECT_TRUE(
      Fails(LoadEdited(4, "row_count: 2", "row_count: 4000000000000"), kDataLoss, "differ"));
  EXPECT_TRUE(Fails(LoadEdited(5, "first_entry: 1", "first_entry: 2"), kDataLoss, "continue"));
  EXPECT_TRUE(Fails(LoadEdited(5, "KIND_NEAR", "KIND_FAR"), kDataLoss, "continue"));
}

TEST_F(OperatorFileTest, RefusesContentFromANewerRelease) {
  constexpr auto kNewer = absl::StatusCode::kUnimplemented;
  EXPECT_TRUE(Fails(LoadEdited(4, "KIND_NEAR", "9"), kNewer, "newer h2bem"));
  EXPECT_TRUE(Fails(LoadEdited(4, "SCALAR_TYPE_FLOAT32", "9"), kNewer, "newer h2bem"));
  EXPECT_TRUE(Fails(LoadEdited(6, "end {}", ""), kNewer, "newer h2bem"));
}

}  // namespace
}  // namespace h2bem::client
