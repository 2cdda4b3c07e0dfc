// What follows from the field on the walls: the power that passes them, and how near a resonance
// is.
//
// With the normal ν into the wall, t = ∂u/∂ν is iωρ times the velocity, so a wall takes up the
// power Re(u conj(t / iωρ)) / 2 on each unit of its area.

#ifndef ENGINE_FORMULATIONS_WALL_BALANCE_H_
#define ENGINE_FORMULATIONS_WALL_BALANCE_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

// The means over one face.
struct WallSample {
  enum Kind : std::uint8_t { kInterface, kDirichlet, kNeumann };

  Kind kind = kNeumann;
  double area = 0;
  Scalar u;
  Scalar t;
  Scalar admittance;  // The part of t by which the wall yields is this times u.
  int sides = 1;      // It is 2 where u or t is the jump across a screen.
};

struct AcousticMedium {
  Scalar wavenumber;
  Scalar density;
};

class WallBalance {
 public:
  WallBalance(int64_t loads, double omega) : omega_(omega), sums_(loads) {}

  // Adds all the faces of one region, which stands for so many `images`. Its `volume` is 0 unless
  // it is a part of an interior problem.
  void Add(int64_t load, std::span<const WallSample> faces, std::span<const Wave> incident,
           const AcousticMedium& medium, double volume, int images);

  // Warns if what was added since the last call is close to a resonance.
  void CheckResonance(Solution& solution);

  // `outermost` is that region's medium, if it has a field.
  absl::Status FillPower(const Boundary& boundary, const std::optional<AcousticMedium>& outermost,
                         Solution& solution, Progress& progress) const;

 private:
  struct Sums {
    double given = 0;
    double absorbed = 0;
    double of_plane_waves = 0;  // What the given velocities would radiate as plane waves.
    // Their ratio bounds the relative distance to a resonance, where one mode makes the field.
    double drive = 0;
    double energy = 0;
  };

  double omega_;
  bool has_losses_ = false;
  std::vector<Sums> sums_;
};

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_WALL_BALANCE_H_
