#include "engine/problems/impedance.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

Scalar ImpedanceAt(const Impedance& impedance, double hertz) {
  const auto* table = std::get_if<FrequencyTable>(&impedance.value);
  return table != nullptr ? table->At(hertz) : std::get<Scalar>(impedance.value);
}

}  // namespace

std::vector<std::string> ImpedanceWalls::groups() const {
  std::vector<std::string> names(impedances_.size());
  std::ranges::transform(impedances_, names.begin(), &Impedance::group);
  return names;
}

absl::Status ImpedanceWalls::Validate(double hertz) const {
  for (size_t i = 0; i < impedances_.size(); ++i) {
    const auto* table = std::get_if<FrequencyTable>(&impedances_[i].value);
    const std::string path =
        absl::StrFormat("%s[%d].%s", field(), i, table != nullptr ? "table" : "value");
    if (table != nullptr) H2BEM_RETURN_IF_ERROR(table->Check(hertz, path));
    const Scalar value = ImpedanceAt(impedances_[i], hertz);
    if (std::isnormal(std::abs(value)) && value.real() >= 0) continue;
    return FieldError(path, absl::StrFormat(" is %g%+gi", value.real(), value.imag()),
                      table != nullptr ? absl::StrFormat(" at %g Hz", hertz) : "",
                      ", but must be finite and not 0, and its real part not negative");
  }
  return absl::OkStatus();
}

absl::StatusOr<std::vector<Scalar>> ImpedanceWalls::Admittances(const Boundary& boundary,
                                                                double hertz) const {
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                         AssignItems(boundary.checked(), impedances_, field()));
  std::vector<Scalar> admittances(owners.size());
  for (size_t i = 0; i < owners.size(); ++i) {
    if (owners[i] != kNoGroup) admittances[i] = 1.0 / ImpedanceAt(impedances_[owners[i]], hertz);
  }
  return admittances;
}

}  // namespace h2bem
