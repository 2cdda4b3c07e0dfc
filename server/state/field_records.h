// The records of a solution's fields: see docs/state.md.

#ifndef SERVER_STATE_FIELD_RECORDS_H_
#define SERVER_STATE_FIELD_RECORDS_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/problems/solution.h"
#include "server/state/state_file.h"

namespace h2bem::server {

// What all of a solution's arrays have in common.
struct LoadShape {
  int64_t loads = 0;
  bool is_complex = false;
};

absl::Status Misfit();

void WriteSurface(const SurfaceMesh& mesh, StateWriter& writer);
absl::StatusOr<SurfaceMesh> ReadSurface(StateReader& reader);

// The file has complex numbers, whatever the solution has.
void WriteColumns(const MultiVector& values, StateWriter& writer);
absl::StatusOr<MultiVector> ReadColumns(int64_t rows, const LoadShape& shape, StateReader& reader);

// A layer's own surface, if it has one, comes before its densities. With a null `mesh`, each must
// have one.
void WriteLayers(const std::vector<LayerPotential>& layers, StateWriter& writer);
absl::StatusOr<std::vector<LayerPotential>> ReadLayers(const SurfaceMesh* mesh,
                                                       const LoadShape& shape, StateReader& reader);

// The solution's map and its regions' fields.
void WriteRegions(const RegionMap& map, const std::vector<RegionField>& regions,
                  StateWriter& writer);
absl::Status ReadRegions(const LoadShape& shape, StateReader& reader, Solution& solution);

}  // namespace h2bem::server

#endif  // SERVER_STATE_FIELD_RECORDS_H_
