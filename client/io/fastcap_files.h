// The server opens no path, so the client gathers the files of a FastCap or FasterCap list.

#ifndef CLIENT_IO_FASTCAP_FILES_H_
#define CLIENT_IO_FASTCAP_FILES_H_

#include <string>

#include "absl/status/statusor.h"
#include "absl/strings/string_view.h"

namespace h2bem::client {

// A panel file counts too, since a C line may follow its panels.
bool IsFastCapList(absl::string_view content);

// `content`, which is that of the list at `path`, and each file that it needs as a File section. A
// file that is not found is left for the server to name, which knows whether it is used.
absl::StatusOr<std::string> WithFastCapFiles(const std::string& path, std::string content);

}  // namespace h2bem::client

#endif  // CLIENT_IO_FASTCAP_FILES_H_
