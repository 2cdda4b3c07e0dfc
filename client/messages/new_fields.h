// The fields of a request that a server of an earlier API revision does not know, and would ignore.

#ifndef CLIENT_MESSAGES_NEW_FIELDS_H_
#define CLIENT_MESSAGES_NEW_FIELDS_H_

#include <string_view>
#include <vector>

#include "h2bem/v1/problem_service.pb.h"

namespace h2bem::client {

struct NewField {
  std::string_view name;  // It is in words for a user.
  int revision = 0;       // The first that knows it.
};

// Those that the request sets, and without which it would be another problem.
std::vector<NewField> NewFieldsOf(const v1::SolveRequest& request);
std::vector<NewField> NewFieldsOf(const v1::ComputeCapacitanceRequest& request);
// The same for a request to SolveSweep, which is itself new.
std::vector<NewField> NewFieldsOfSweepJob(const v1::SolveRequest& request);

}  // namespace h2bem::client

#endif  // CLIENT_MESSAGES_NEW_FIELDS_H_
