// Decides whether multipoles carry an operator's far field, and on which grid.

#ifndef ENGINE_ASSEMBLY_TUNING_MULTIPOLE_SETTINGS_H_
#define ENGINE_ASSEMBLY_TUNING_MULTIPOLE_SETTINGS_H_

#include <complex>
#include <cstdint>
#include <optional>

#include "engine/assembly/tuning/wave_settings.h"

namespace h2bem {

// Whether multipoles may cost a solve less than blocks, which serve many loads in one reading.
bool MultipolesMayPay(std::complex<double> wavenumber, const SurfaceSize& size, int64_t loads);

// Whether all the entries cost less than the bases of points would.
bool IsTooSmallForBases(std::complex<double> wavenumber, int64_t triangles);

// The integrals of the harmonics take too long to repeat for functions of several triangles.
bool KeepsMoments(const AssemblyOptions& options);

// Sets all but the cells. `error` is the tolerance with its safety factor.
void UseMultipoles(const AssemblyOptions& options, double error, WaveSettings& settings);

// The grid is the one that costs least. There is no result if blocks cost less.
std::optional<WaveSettings> ChooseMultipoles(const AssemblyOptions& options,
                                             const ScaledSurface& surface, double error);

// The settings for given cells, with plane waves if the form asks for them and they converge there,
// or else with multipoles. There is no result if neither does.
std::optional<WaveSettings> OnGivenCells(const AssemblyOptions& options,
                                         const ScaledSurface& surface, double error,
                                         WaveSettings given);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_MULTIPOLE_SETTINGS_H_
