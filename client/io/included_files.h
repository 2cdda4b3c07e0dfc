// The server opens no path, so the client follows Nastran's INCLUDE and Abaqus's *INCLUDE.

#ifndef CLIENT_IO_INCLUDED_FILES_H_
#define CLIENT_IO_INCLUDED_FILES_H_

#include <string>

#include "absl/status/statusor.h"

namespace h2bem::client {

// `content`, which is that of the mesh file at `path`, with each included file in the place of its
// statement. Comments tell the server where each stretch comes from. A FastCap list gets its
// files from WithFastCapFiles. Any other file stays as it is.
absl::StatusOr<std::string> WithIncludedFiles(const std::string& path, std::string content);

}  // namespace h2bem::client

#endif  // CLIENT_IO_INCLUDED_FILES_H_
