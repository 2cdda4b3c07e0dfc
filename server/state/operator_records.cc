#include "server/state/operator_records.h"

#include <array>
#include <utility>
#include <vector>

#include "engine/h2/io/restore.h"
#include "server/wire/descriptions.h"
#include "server/wire/plane_waves.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

struct ClusterRecord {
  int64_t begin;
  int64_t end;
  std::array<int32_t, 2> children;
  Box box;
};
static_assert(sizeof(ClusterRecord) == 72 && sizeof(Grid) == 8);

void WriteSide(const MatrixSide& side, StateWriter& writer) {
  const SideParts parts = PartsOf(side);
  std::vector<ClusterRecord> clusters;
  clusters.reserve(parts.ranks.size());
  for (const Cluster& each : parts.tree.clusters)
    clusters.push_back({each.begin, each.end, each.children, each.box});
  writer.WriteArray(parts.tree.permutation);
  writer.WriteArray(parts.scale);
  writer.WriteArray(clusters);
  writer.WriteArray(parts.ranks);
  for (const std::string& basis : parts.bases) writer.Write(basis);
}

absl::StatusOr<std::shared_ptr<const MatrixSide>> ReadSide(Precision precision,
                                                           StateReader& reader) {
  SideParts parts;
  parts.precision = precision;
  std::vector<ClusterRecord> clusters;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(parts.tree.permutation));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(parts.scale));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(clusters));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(parts.ranks));
  parts.tree.clusters.reserve(clusters.size());
  for (const ClusterRecord& each : clusters) {
    parts.tree.clusters.push_back({each.begin, each.end, each.children, each.box});
    H2BEM_ASSIGN_OR_RETURN(parts.bases.emplace_back(), reader.Read());
  }
  return RestoreSide(std::move(parts));
}

absl::Status WriteField(const BlockStore& field, StateWriter& writer, const Progress& progress) {
  std::vector<int32_t> numbers;
  for (const auto& [row, storage, columns] : OutlinesOf(field)) {
    numbers.insert(numbers.end(), {row, static_cast<int32_t>(BytesPerReal(storage)),
                                   static_cast<int32_t>(columns.size())});
    numbers.insert(numbers.end(), columns.begin(), columns.end());
  }
  writer.WriteArray(numbers);
  for (const Panel& panel : field.layout.panels) {
    H2BEM_RETURN_IF_ERROR(progress.status());
    writer.Write(BytesOf<std::byte>(PanelBytes(field, panel)));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<PanelOutline>> ReadOutlines(StateReader& reader) {
  std::vector<int32_t> numbers;
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(numbers));
  std::vector<PanelOutline> outlines;
  for (std::span<const int32_t> rest = numbers; !rest.empty(); rest = rest.subspan(3 + rest[2])) {
    if (rest.size() < 3 || (rest[1] != 2 && rest[1] != 4 && rest[1] != 8) || rest[2] < 0 ||
        rest[2] > std::ssize(rest) - 3) {
      return absl::DataLossError("the list of panels is not sound");
    }
    outlines.push_back({rest[0],
                        static_cast<Storage>(rest[1] / 4),
                        {rest.begin() + 3, rest.begin() + 3 + rest[2]}});
  }
  return outlines;
}

absl::StatusOr<BlockStore> ReadField(const MatrixSide& rows, const MatrixSide& columns, bool is_far,
                                     bool is_complex, StateReader& reader,
                                     const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const std::vector<PanelOutline> outlines, ReadOutlines(reader));
  H2BEM_ASSIGN_OR_RETURN(BlockStore field,
                         RestoreBlocks(rows, columns, outlines, is_far, is_complex));
  for (const Panel& panel : field.layout.panels) {
    H2BEM_RETURN_IF_ERROR(progress.status());
    H2BEM_RETURN_IF_ERROR(reader.ReadInto(PanelBytes(field, panel)));
  }
  return field;
}

template <class Source, class Number>
void WriteNumbers(const Source& source, Number (*number)(const Source&, int64_t), int64_t count,
                  StateWriter& writer) {
  std::vector<Number> numbers(count);
  for (int64_t i = 0; i < count; ++i) numbers[i] = number(source, i);
  writer.WriteArray(numbers);
}

void WriteWaves(const WaveMatrixParts& parts, StateWriter& writer) {
  writer.Write(WaveGridOf(parts).SerializeAsString());
  WriteNumbers(parts, CellNumber, kNumbersOfACell * std::ssize(parts.cells), writer);
  for (const WaveSide* side : {parts.rows.get(), parts.columns.get()}) {
    WriteNumbers(*side, CornerNumber, kCornerNumbers * std::ssize(side->pieces), writer);
    WriteNumbers(*side, FunctionNumber, kFunctionNumbers * std::ssize(side->pieces), writer);
    if (parts.rows == parts.columns) break;
  }
}

absl::StatusOr<std::unique_ptr<WaveMatrix>> ReadWaves(int64_t rows, int64_t columns,
                                                      StateReader& reader,
                                                      const Progress& progress) {
  v1::WaveGrid grid;
  H2BEM_RETURN_IF_ERROR(reader.ReadMessage(grid));
  H2BEM_ASSIGN_OR_RETURN(WaveArrays arrays, ParseWaveGrid(grid));
  H2BEM_RETURN_IF_ERROR(reader.ReadArray(arrays.cells));
  arrays.sides[0].size = rows;
  arrays.sides[1].size = columns;
  for (WaveArrays::Side& side : std::span(arrays.sides).first(arrays.has_one_side ? 1 : 2)) {
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(side.corners));
    H2BEM_RETURN_IF_ERROR(reader.ReadArray(side.functions));
  }
  return RestoreWaves(arrays, /*transposes=*/false, progress);
}

}  // namespace

absl::Status WriteOperator(const StoredOperator& stored, StateWriter& writer,
                           const Progress& progress) {
  const H2Matrix& matrix = *stored.matrix;
  const H2Matrix as_stored = matrix.is_transposed() ? matrix.Transposed() : matrix;
  writer.Write(ToProto(stored.description).SerializeAsString());
  writer.Write(matrix.is_transposed() ? "T" : "");
  WriteSide(as_stored.rows(), writer);
  if (!matrix.is_symmetric()) WriteSide(as_stored.columns(), writer);
  H2BEM_RETURN_IF_ERROR(WriteField(matrix.near(), writer, progress));
  H2BEM_RETURN_IF_ERROR(WriteField(matrix.far(), writer, progress));
  if (matrix.waves() != nullptr) WriteWaves(matrix.waves()->parts(), writer);
  return absl::OkStatus();
}

absl::StatusOr<OperatorDescription> ReadDescription(StateReader& reader) {
  v1::Operator proto;
  H2BEM_RETURN_IF_ERROR(reader.ReadMessage(proto));
  return ParseOperator(proto);
}

absl::StatusOr<std::unique_ptr<H2Matrix>> ReadMatrix(const OperatorDescription& description,
                                                     StateReader& reader,
                                                     const Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(const std::string transposition, reader.Read());
  H2BEM_ASSIGN_OR_RETURN(const auto rows, ReadSide(description.precision, reader));
  auto columns = rows;
  if (!description.is_symmetric) {
    H2BEM_ASSIGN_OR_RETURN(columns, ReadSide(description.precision, reader));
  }
  H2BEM_ASSIGN_OR_RETURN(
      BlockStore near, ReadField(*rows, *columns, false, description.is_complex, reader, progress));
  H2BEM_ASSIGN_OR_RETURN(
      BlockStore far, ReadField(*rows, *columns, true, description.is_complex, reader, progress));
  std::unique_ptr<WaveMatrix> waves;
  if (description.summary.wave_levels > 0) {
    if (!description.is_complex) return absl::DataLossError("a real matrix has plane waves");
    H2BEM_ASSIGN_OR_RETURN(waves, ReadWaves(rows->size(), columns->size(), reader, progress));
  }
  H2BEM_RETURN_IF_ERROR(reader.ExpectEnd());
  const H2Matrix stored(rows, columns, std::move(near), std::move(far), {std::move(waves)});
  auto matrix = std::make_unique<H2Matrix>(transposition.empty() ? stored : stored.Transposed());
  if (matrix->rows().size() != description.row_count ||
      matrix->columns().size() != description.column_count) {
    return absl::DataLossError("the matrix has another size than its description");
  }
  return matrix;
}

}  // namespace h2bem::server
