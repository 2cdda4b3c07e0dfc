#ifndef SERVER_PROCESS_CLEAR_CREDENTIALS_H_
#define SERVER_PROCESS_CLEAR_CREDENTIALS_H_

#include <memory>

namespace grpc {
class ServerCredentials;
}  // namespace grpc

namespace h2bem::server {

// Credentials without encryption that take an AuthMetadataProcessor, which must not block. gRPC's
// insecure ones refuse a processor, and its local ones drop every connection to a loopback address
// other than 127.0.0.1 and ::1.
std::shared_ptr<grpc::ServerCredentials> ClearCredentials();

}  // namespace h2bem::server

#endif  // SERVER_PROCESS_CLEAR_CREDENTIALS_H_
