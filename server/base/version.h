#ifndef SERVER_BASE_VERSION_H_
#define SERVER_BASE_VERSION_H_

namespace h2bem::server {

inline constexpr const char* kVersion = "0.1.0";
// See ServerInfo.api_revision.
inline constexpr int kApiRevision = 3;

}  // namespace h2bem::server

#endif  // SERVER_BASE_VERSION_H_
