// The header of NumPy's .npy format, versions 1 to 3: a magic string, the version, a length, and a
// Python dictionary such as
//
//   {'descr': '<f8', 'fortran_order': False, 'shape': (512, 2), }

#ifndef CLIENT_IO_NPY_HEADER_H_
#define CLIENT_IO_NPY_HEADER_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/io/input_file.h"

namespace h2bem::client {

struct NpyHeader {
  std::string dtype;  // Byte order, kind and size, such as "<f8".
  bool fortran_order = false;
  std::vector<int64_t> shape;
};

// Leaves `file` at the first number. Errors name the file.
absl::StatusOr<NpyHeader> ReadNpyHeader(InputFile& file);

// All that precedes the numbers, in version 1.
std::string EncodeNpyHeader(const NpyHeader& header);

// The shape as Python prints it: "()", "(512,)", "(512, 2)".
std::string FormatShape(const std::vector<int64_t>& shape);

}  // namespace h2bem::client

#endif  // CLIENT_IO_NPY_HEADER_H_
