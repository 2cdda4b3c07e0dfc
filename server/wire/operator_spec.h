#ifndef SERVER_WIRE_OPERATOR_SPEC_H_
#define SERVER_WIRE_OPERATOR_SPEC_H_

#include <string>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "h2bem/v1/operator.pb.h"
#include "server/base/device.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// Fills in the defaults. Ranges are left to the engine's Validate, which needs the mesh, and the
// choice of the device to Machine.
absl::StatusOr<OperatorSpec> ParseOperatorSpec(const v1::OperatorSpec& proto,
                                               Device default_device);
ExpertOptions ParseExpertOptions(const v1::ExpertOptions& proto);

v1::OperatorSpec ToProto(const OperatorSpec& spec);
v1::ExpertOptions ToProto(const ExpertOptions& options);

// "operators/ID", the same for equal specs.
std::string OperatorName(const OperatorSpec& spec);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_OPERATOR_SPEC_H_
