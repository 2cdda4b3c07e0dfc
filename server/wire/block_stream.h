// Cuts an operator into the messages that proto/h2bem/v1/blocks.proto describes.

#ifndef SERVER_WIRE_BLOCK_STREAM_H_
#define SERVER_WIRE_BLOCK_STREAM_H_

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/h2/h2_matrix.h"
#include "h2bem/v1/blocks.pb.h"
#include "server/resources/resources.h"
#include "server/wire/resume_token.h"
#include "server/wire/wire.h"

namespace h2bem::server {

// Reads straight from the matrix, which it keeps alive. Its only state is a cursor, so it costs one
// message of memory and can begin anywhere. Not thread-safe.
class BlockStream {
 public:
  // Begins with the header if `resume_token` is empty. Fails like ParseResumeToken.
  static absl::StatusOr<BlockStream> Open(std::shared_ptr<const StoredOperator> source,
                                          const std::string& resume_token,
                                          int64_t message_bytes = kChunkBytes);

  bool done() const;
  // Requires !done().
  v1::StreamBlocksResponse Next();

 private:
  enum class Content : std::uint8_t {
    kHeader,
    kPermutation,
    kScale,
    kClusters,
    kBases,
    kBlocks,
    kWaveGrid,
    kWaveCells,
    kWaveCorners,
    kWaveFunctions,
    kEnd,
  };

  // A run of messages of one kind.
  struct Section {
    Content content;
    int64_t item_count = 1;
    const MatrixSide* side = nullptr;
    v1::Side side_name = v1::SIDE_UNSPECIFIED;
  };

  // An item's numbers, whatever their layout in memory.
  struct Array;

  BlockStream(std::shared_ptr<const StoredOperator> source, int64_t message_bytes);

  void AddWaveSections();
  Array WaveArrayOf(const Section& section) const;
  // The numbers of an item, or an empty Array if the item is not an array.
  Array ArrayOf(const Section& section, int64_t item) const;
  bool IsValid(const StreamCursor& cursor) const;
  void SkipToNextItem();

  v1::BlockStreamHeader Header() const;
  // Adds the item at the cursor, or as much of it as fits in `room`, and moves the cursor past
  // that. Returns a bound on the bytes that it added.
  int64_t AddItem(int64_t room, v1::StreamBlocksResponse& message);
  // Adds the description of the item at the cursor, and returns the place for its numbers.
  v1::ArrayPiece& AddPiece(v1::StreamBlocksResponse& message) const;

  std::shared_ptr<const StoredOperator> source_;
  int64_t message_bytes_;
  WaveMatrixParts waves_;  // They are those of the operator, even if its transpose is stored.
  std::vector<Section> sections_;
  StreamCursor cursor_;
};

}  // namespace h2bem::server

#endif  // SERVER_WIRE_BLOCK_STREAM_H_
