// Operators and jobs as clients see them.

#ifndef SERVER_WIRE_RESOURCES_H_
#define SERVER_WIRE_RESOURCES_H_

#include "h2bem/v1/job_service.pb.h"
#include "h2bem/v1/operator.pb.h"
#include "server/resources/job.h"
#include "server/resources/resources.h"

namespace h2bem::server {

v1::Operator ToProto(const OperatorDescription& description);
v1::Job ToProto(const JobSnapshot& job);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_RESOURCES_H_
