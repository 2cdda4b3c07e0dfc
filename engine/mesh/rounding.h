// How far the saving of a mesh may have moved two copies of one point apart.
//
// A text shows its precision: "0.126770" and "1.26770e-01" are both rounded to 1e-6. But a
// designer's round numbers show nothing, since the gap between 1 and 1.001 is meant.

#ifndef ENGINE_MESH_ROUNDING_H_
#define ENGINE_MESH_ROUNDING_H_

#include <cstdint>
#include <span>
#include <string_view>

#include "engine/base/vec3.h"

namespace h2bem {

// The most digits that any coordinate of a text has.
struct PrintedDigits {
  int significant = 0;  // This is 0 if the coordinates are not text.
  int decimals = 0;
  bool is_padded = false;  // Some end on zeros, so their number of digits is fixed.

  // Takes a number as a file spells it.
  void Include(std::string_view word);

  // The value of the last digit of a coordinate of this magnitude.
  double LastPlace(double magnitude) const;
};

class Rounding {
 public:
  enum class Evidence : std::uint8_t {
    kNone,     // The numbers are too round to have been rounded.
    kWeak,     // They may have been, if that explains why a body is open.
    kCertain,  // They have many digits, which are padded or take all values.
  };

  Rounding() = default;
  // `vertices` are in the source's unit, and `scale` leads to the mesh's. Without `printed`, the
  // digits are the fewest that give these numbers.
  Rounding(std::span<const Vec3> vertices, const PrintedDigits& printed, double scale);

  Evidence evidence() const { return evidence_; }

  // The distance that rounding can explain where the largest coordinate has this magnitude. Both
  // are in the mesh's unit.
  double Reach(double magnitude) const;

 private:
  PrintedDigits digits_;
  Evidence evidence_ = Evidence::kNone;
  bool is_single_ = false;  // The numbers are, or may once have been, in single precision.
  double scale_ = 1;
};

// The magnitude of the point's largest coordinate.
double LargestCoordinate(const Vec3& point);

}  // namespace h2bem

#endif  // ENGINE_MESH_ROUNDING_H_
