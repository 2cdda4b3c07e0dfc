#include "engine/mesh/formats/mesh_file.h"

#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/compression.h"
#include "engine/mesh/formats/encoding.h"
#include "engine/mesh/formats/readers.h"
#include "engine/mesh/formats/unread.h"

namespace h2bem {
namespace {

absl::StatusOr<MeshFile> ReadUncompressed(std::string_view name, std::string_view bytes,
                                          const ReadOptions& options) {
  // A binary STL file's header is free text, so it could pass for any other format.
  if (IsWholeBinaryStl(bytes) && !IsGmsh(bytes)) return ReadBinaryStl(bytes);
  std::string storage;
  H2BEM_ASSIGN_OR_RETURN(const std::string_view content, ToPlainBytes(bytes, storage));
  if (IsVtk(content)) return ReadVtk(content, options);
  if (IsPly(content)) return ReadPly(content);
  if (IsGmsh(content)) return ReadGmsh(content, options);
  // Its free title, its comments and its G lines could pass for the formats below.
  if (IsFastCap(content)) return ReadFastCap(content);
  if (IsOff(content)) return ReadOff(content);
  if (IsVtu(content)) return ReadVtu(content, options);
  if (IsTextStl(content)) return ReadTextStl(content);
  if (IsObj(content)) return ReadObj(content);
  if (IsNastran(content)) return ReadNastran(content, options);
  if (IsUnv(content)) return ReadUnv(content, options);
  if (IsAbaqus(content)) return ReadAbaqus(content, options);
  const std::string_view unread = UnreadFormat(content);
  if (unread.empty() && MayBeDamagedBinaryStl(name, bytes)) return ReadBinaryStl(bytes);
  return absl::InvalidArgumentError(unread.empty() ? WhyUnknown(content) : NotRead(unread));
}

absl::StatusOr<MeshFile> ReadAnyFormat(std::string_view name, std::string_view bytes,
                                       const ReadOptions& options) {
  H2BEM_RETURN_IF_ERROR(CheckFileSize(std::ssize(bytes)));
  if (!IsGzip(bytes)) return ReadUncompressed(name, bytes, options);
  H2BEM_ASSIGN_OR_RETURN(const std::string expanded, Gunzip(bytes));
  H2BEM_ASSIGN_OR_RETURN(MeshFile file, ReadUncompressed(name, expanded, options));
  file.format += ", gzip";
  return file;
}

}  // namespace

absl::StatusOr<MeshFile> ReadMeshFile(std::string_view name, std::string_view content,
                                      const ReadOptions& options) {
  absl::StatusOr<MeshFile> file = ReadAnyFormat(name, content, options);
  if (file.ok()) return file;
  return absl::Status(file.status().code(),
                      absl::StrFormat("%s: %s", name, file.status().message()));
}

}  // namespace h2bem
