// Starts a server's state from a directory with the sample's meshes and one more file, which is the
// input, and uses what it finds. The input's checksums are mended, or no change would get past
// them.

#include <spdlog/spdlog.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include "engine/h2/matvec/product.h"
#include "engine/potentials/field.h"
#include "google/protobuf/stubs/logging.h"
#include "server/rpc/assembly.h"
#include "server/rpc/recovery.h"
#include "server/state/state_directory.h"
#include "server/wire/block_stream.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

namespace fs = std::filesystem;

std::vector<absl::string_view> RecordsOf(absl::string_view file) {
  constexpr size_t kPreambleBytes = 16;
  std::vector<absl::string_view> records;
  for (TakeFront(file, kPreambleBytes); file.size() >= sizeof(uint64_t);
       TakeFront(file, sizeof(uint64_t))) {
    records.push_back(
        TakeFront(file, FromBytes<uint64_t>(TakeFront(file, sizeof(uint64_t))).front()));
  }
  return records;
}

void Plant(absl::string_view input, const fs::path& root) {
  const std::vector<absl::string_view> records = RecordsOf(input);
  v1::GetMeshRequest first;  // Every resource has its name in this field.
  if (!records.empty()) first.ParseFromString(std::string(records.front()));
  const std::string collection = first.name().substr(0, first.name().find('/'));
  if (!CheckName("", first.name(), collection).ok() ||
      !CheckName("", "a/" + collection, "a").ok()) {
    std::ofstream(root / "operators/raw") << input;
    return;
  }
  StateWriter writer(root / first.name());
  for (const absl::string_view record : records) writer.Write(record);
  writer.Commit().IgnoreError();
}

void Use(State& state) {
  Progress progress;
  for (const OperatorDescription& description : state.operators.List("", SIZE_MAX)) {
    const OperatorStore::Handle stored =
        FindOrLoad(state, description.name, progress).value_or(nullptr);
    if (stored == nullptr) continue;
    const H2Matrix& matrix = *stored->matrix;
    std::vector<double> x(2 * matrix.columns().size(), 1);
    std::vector<double> y(2 * matrix.rows().size());
    Multiply(matrix, Transposition::kNone, {x, 1, true}, {y, 1, true}, progress).IgnoreError();
    Multiply(matrix, Transposition::kAdjoint, {y, 1, true}, {x, 1, true}, progress).IgnoreError();
    for (BlockStream stream = BlockStream::Open(stored, "").value(); !stream.done();) stream.Next();
  }
  for (const auto& stored : state.solutions.List("", SIZE_MAX)) {
    StreamFarField(
        stored->boundary->boundary, stored->solution, std::vector<Vec3>{{0, 0, 1}}, {},
        [](size_t, std::span<const FieldSample>) { return absl::OkStatus(); }, progress)
        .IgnoreError();
  }
  for (const JobSnapshot& job : state.jobs.List("", SIZE_MAX)) ToProto(job);
}

void Fuzz(absl::string_view input) {
  spdlog::set_level(spdlog::level::off);
  const google::protobuf::LogSilencer silencer;
  const fs::path root = fs::temp_directory_path() / ("h2bem-fuzz-" + std::to_string(getpid()));
  {
    const auto directory = StateDirectory::Open(root).value();
    fs::copy("server/state/samples/version_1/meshes", root / "meshes");
    Plant(input, root);
    State state({.device = Device::kCpu}, directory.get());
    if (Recover(state).ok()) Use(state);
  }
  fs::remove_all(root);
}

}  // namespace

}  // namespace h2bem::server

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  h2bem::server::Fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}
