// docs/results.md describes the formats. The caller commits `file`.

#ifndef CLIENT_RESULTS_RESULT_FILES_H_
#define CLIENT_RESULTS_RESULT_FILES_H_

#include <string>

#include "absl/status/status.h"
#include "client/io/output_file.h"
#include "client/results/results.h"

namespace h2bem::client {

// One quantity, of the shape ([steps], places, [loads], [3]).
absl::Status WriteNpy(const Axes& axes, const Quantity& quantity, OutputFile& file);

// A row for each step, load and place. The places are those of the first quantity, and quantities
// that lie elsewhere are left out.
absl::Status WriteCsv(const Results& results, OutputFile& file);

// These add the last step to a file that has the earlier ones in the same layout.
absl::Status AppendToNpy(const Axes& axes, const Quantity& quantity, OutputFile& file);
absl::Status AppendToCsv(const Results& results, OutputFile& file);
// A layout changes when a sweep's numbers become complex, say.
std::string NpyLayout(const Axes& axes, const Quantity& quantity);
std::string CsvLayout(const Results& results);

// An array for each quantity, step and load. A step at which a quantity is empty has none.
absl::Status WriteVtu(const Results& results, OutputFile& file);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_RESULT_FILES_H_
