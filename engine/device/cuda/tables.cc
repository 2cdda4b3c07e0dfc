#include "engine/device/cuda/tables.h"

#include <utility>

namespace h2bem::cuda {

std::byte* Tables::AddUnfilled(BufferedStream& stream, int64_t bytes) {
  if (!status_.ok() || bytes == 0) return nullptr;
  absl::StatusOr<Memory> memory = Allocate(stream.card(), Place::kCard, bytes);
  status_ = memory.status();
  return status_.ok() ? arrays_.emplace_back(*std::move(memory)).get() : nullptr;
}

void Tables::Fill(BufferedStream& stream, std::byte* array, int64_t place,
                  std::span<const std::byte> piece) {
  if (!status_.ok() || piece.empty()) return;
  stream.Begin();
  stream.Send(piece, array + place);
  status_ = stream.Wait();
}

const std::byte* Tables::AddBytes(BufferedStream& stream, std::span<const std::byte> bytes) {
  std::byte* array = AddUnfilled(stream, std::ssize(bytes));
  Fill(stream, array, 0, bytes);
  return status_.ok() ? array : nullptr;
}

}  // namespace h2bem::cuda
