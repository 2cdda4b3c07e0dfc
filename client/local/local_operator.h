#ifndef CLIENT_LOCAL_LOCAL_OPERATOR_H_
#define CLIENT_LOCAL_LOCAL_OPERATOR_H_

#include <stop_token>
#include <utility>

#include "absl/status/statusor.h"
#include "client/base/operator.h"
#include "client/base/vectors.h"
#include "client/local/h2_matrix.h"

namespace h2bem::client {

// An operator in this process, from Client::DownloadOperator or LoadOperator. It needs no server.
// Immutable, and so thread-safe.
class LocalOperator {
 public:
  // INVALID_ARGUMENT with the fault unless `matrix` is consistent, in itself and with `info`.
  static absl::StatusOr<LocalOperator> Create(OperatorInfo info, H2Matrix matrix);

  const OperatorInfo& info() const { return info_; }
  const H2Matrix& matrix() const { return matrix_; }

  // y has as many vectors as x, and is complex exactly if the operator or x is. It is computed on
  // the calling thread, in double precision.
  absl::StatusOr<Vectors> Apply(const Vectors& x,
                                Transposition transposition = Transposition::kNone,
                                const std::stop_token& stop = {}) const;

 private:
  LocalOperator(OperatorInfo info, H2Matrix matrix)
      : info_(std::move(info)), matrix_(std::move(matrix)) {}

  OperatorInfo info_;
  H2Matrix matrix_;
};

}  // namespace h2bem::client

#endif  // CLIENT_LOCAL_LOCAL_OPERATOR_H_
