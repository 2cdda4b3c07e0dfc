#include "server/wire/mesh_upload.h"

#include <iterator>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/wire/mesh_source.h"

namespace h2bem::server {
namespace {

const char* FieldNameOf(const v1::MeshSource& source) {
  if (source.has_arrays()) return "arrays";
  if (source.has_file()) return "a file";
  return source.has_sphere() ? "a sphere" : "empty";
}

}  // namespace

absl::Status MeshUpload::Begin(const v1::UploadMeshRequest& first) {
  if (first.total_bytes() <= 0) {
    return InvalidField("total_bytes", first.total_bytes(),
                        "it must be positive in the first message");
  }
  if (first.part().has_arrays()) {
    source_.mutable_arrays();
  } else if (first.part().has_file()) {
    source_.mutable_file()->set_file_name(first.part().file().file_name());
  } else {
    return InvalidField("part", FieldNameOf(first.part()), "it must be arrays or a file");
  }
  if (first.part().has_options()) *source_.mutable_options() = first.part().options();
  total_bytes_ = first.total_bytes();
  H2BEM_ASSIGN_OR_RETURN(MemoryReservation reservation,
                         MemoryReservation::Reserve(
                             (1 + kReadingBytesPerSourceByte) * static_cast<double>(total_bytes_),
                             absl::StrCat("an upload with total_bytes ", total_bytes_)));
  reservation_.emplace(std::move(reservation));
  return absl::OkStatus();
}

absl::Status MeshUpload::Add(const v1::UploadMeshRequest& request) {
  if (total_bytes_ == 0) H2BEM_RETURN_IF_ERROR(Begin(request));
  const v1::MeshSource& part = request.part();
  if (part.kind_case() != source_.kind_case()) {
    return InvalidField("part", FieldNameOf(part),
                        absl::StrCat("it must be ", FieldNameOf(source_), ", like the first part"));
  }
  received_bytes_ += BulkBytes(part);
  if (received_bytes_ > total_bytes_) {
    return InvalidField("total_bytes", total_bytes_,
                        absl::StrCat("the parts have more, at least ", received_bytes_));
  }
  reservation_->MarkFilled(BulkBytes(part));
  if (part.has_file()) {
    source_.mutable_file()->mutable_content()->append(part.file().content());
  } else {
    source_.mutable_arrays()->mutable_vertices()->append(part.arrays().vertices());
    source_.mutable_arrays()->mutable_triangles()->append(part.arrays().triangles());
  }
  return absl::OkStatus();
}

absl::StatusOr<v1::MeshSource> MeshUpload::Finish() && {
  if (total_bytes_ == 0) return InvalidField("the upload", "empty", "it needs at least one part");
  if (received_bytes_ != total_bytes_) {
    return InvalidField("total_bytes", total_bytes_,
                        absl::StrCat("the parts have only ", received_bytes_));
  }
  // Building the mesh makes a reservation of its own.
  reservation_->MarkFilled();
  return std::move(source_);
}

}  // namespace h2bem::server
