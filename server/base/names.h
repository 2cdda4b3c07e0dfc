// The names of resources: "COLLECTION/ID".

#ifndef SERVER_BASE_NAMES_H_
#define SERVER_BASE_NAMES_H_

#include <initializer_list>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/string_view.h"

namespace h2bem::server {

inline constexpr absl::string_view kMeshes = "meshes";
inline constexpr absl::string_view kOperators = "operators";
inline constexpr absl::string_view kSolutions = "solutions";
inline constexpr absl::string_view kJobs = "jobs";
inline constexpr absl::string_view kSweeps = "sweeps";  // These are only the targets of jobs.

// INVALID_ARGUMENT, naming `field`, unless `name` has the form of a name in `collection`.
absl::Status CheckName(absl::string_view field, absl::string_view name,
                       absl::string_view collection);

inline constexpr absl::string_view kUnknownCause = "it may have been deleted";
inline constexpr absl::string_view kMissingNamePayload = "h2bem/missing-name";

// NOT_FOUND for a name that passed CheckName. It ends on kUnknownCause, and has the name as its
// payload, for a LossLog.
absl::Status NameNotFound(absl::string_view field, absl::string_view name);

// A name that follows from the parts and from where each ends. The hash has 128 bits and is not
// cryptographic: clients of one server trust each other.
std::string NameFromContent(absl::string_view collection,
                            std::initializer_list<absl::string_view> parts);

// 16 hexadecimal digits that differ from call to call and from process to process.
std::string RandomId();

}  // namespace h2bem::server

#endif  // SERVER_BASE_NAMES_H_
