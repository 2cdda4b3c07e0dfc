#ifndef CLIENT_LOCAL_STREAM_TALLY_H_
#define CLIENT_LOCAL_STREAM_TALLY_H_

#include <cstdint>

#include "absl/status/status.h"
#include "h2bem/v1/blocks.pb.h"

namespace h2bem::client {

// Checks, without keeping anything, that a block stream brings what its header announces.
class StreamTally {
 public:
  // DATA_LOSS for a message out of place or an end that comes too soon, and UNIMPLEMENTED for a
  // kind of message that this release does not know.
  absl::Status Add(const v1::StreamBlocksResponse& message);

  bool has_ended() const { return has_ended_; }
  // The bytes of bulk data that have come, and those that the header announced.
  int64_t bytes() const { return seen_.bytes; }
  int64_t total_bytes() const { return announced_.bytes; }

 private:
  struct Counts {
    int64_t row_clusters = 0;
    int64_t column_clusters = 0;
    int64_t blocks = 0;
    int64_t bytes = 0;

    bool operator==(const Counts&) const = default;
  };

  bool has_begun_ = false;
  bool has_ended_ = false;
  Counts announced_;
  Counts seen_;
};

}  // namespace h2bem::client

#endif  // CLIENT_LOCAL_STREAM_TALLY_H_
