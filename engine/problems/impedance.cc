#include "engine/problems/impedance.h"

#include <cmath>

#include "absl/strings/str_format.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"

namespace h2bem {

absl::Status ImpedanceWalls::Validate(const Boundary& boundary) const {
  for (size_t i = 0; i < impedances_.size(); ++i) {
    const Scalar value = impedances_[i].value;
    if (std::isnormal(std::abs(value)) && value.real() >= 0) continue;
    return FieldError(absl::StrFormat("%s[%d].value", field(), i),
                      absl::StrFormat(" is %g%+gi", value.real(), value.imag()),
                      ", but must be finite and not 0, and its real part not negative");
  }
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                         AssignItems(boundary.checked(), impedances_, field()));
  for (int32_t i = 0; i < std::ssize(owners); ++i) {
    if (owners[i] == kNoGroup || boundary.closed()[i] != 0 || boundary.areas()[i] == 0) continue;
    return FieldError(field(), " covers an open screen, but needs a closed surface: see ",
                      PlaceText(boundary.Place(i)));
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Scalar>> ImpedanceWalls::Admittances(const Boundary& boundary,
                                                                Scalar wavenumber) const {
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                         AssignItems(boundary.checked(), impedances_, field()));
  std::vector<Scalar> admittances(owners.size());
  for (size_t i = 0; i < owners.size(); ++i) {
    if (owners[i] != kNoGroup)
      admittances[i] = Scalar(0, 1) * wavenumber / impedances_[owners[i]].value;
  }
  return admittances;
}

}  // namespace h2bem
