#include "server/wire/surroundings.h"

#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"
#include "server/base/errors.h"
#include "server/wire/common.h"

namespace h2bem::server {
namespace {

absl::StatusOr<Medium> ParseMedium(const v1::Medium& proto, const std::string& field) {
  if (!proto.has_point() && proto.group().empty())
    return InvalidField(field, "nowhere", "it must have a point or a group");
  Medium medium = {proto.group()};
  if (proto.has_point()) medium.where = ParsePoint(proto.point());
  if (proto.has_relative_permittivity())
    medium.permittivity = ParseComplex(proto.relative_permittivity());
  if (proto.has_conductivity()) medium.conductivity = proto.conductivity();
  if (proto.has_sound_speed()) medium.sound_speed = ParseComplex(proto.sound_speed());
  if (proto.has_density()) medium.density = ParseComplex(proto.density());
  if (proto.has_wavenumber()) medium.wavenumber = ParseComplex(proto.wavenumber());
  return medium;
}

absl::StatusOr<Plane> ParsePlane(const v1::Plane& proto, const std::string& field) {
  if (proto.axis() < v1::Plane::AXIS_X || proto.axis() > v1::Plane::AXIS_Z)
    return InvalidField(field + ".axis", proto.axis(), "it must be AXIS_X, AXIS_Y or AXIS_Z");
  return Plane{proto.axis() - v1::Plane::AXIS_X, proto.position(), proto.odd()};
}

template <class Proto>
absl::StatusOr<Surroundings> ParseAround(const Proto& proto, Scalar permittivity) {
  Surroundings surroundings = {permittivity, proto.conductivity(), {}, {}};
  for (const v1::Medium& given : proto.media()) {
    H2BEM_ASSIGN_OR_RETURN(
        Medium medium,
        ParseMedium(given, absl::StrCat("problem.media[", surroundings.media.size(), "]")));
    surroundings.media.push_back(std::move(medium));
  }
  std::vector<Plane>& symmetry = surroundings.mirrors.symmetry;
  for (const v1::Plane& given : proto.symmetry_planes()) {
    H2BEM_ASSIGN_OR_RETURN(
        const Plane plane,
        ParsePlane(given, absl::StrCat("problem.symmetry_planes[", symmetry.size(), "]")));
    symmetry.push_back(plane);
  }
  if (proto.has_half_space()) {
    H2BEM_ASSIGN_OR_RETURN(surroundings.mirrors.half_space,
                           ParsePlane(proto.half_space(), "problem.half_space"));
  }
  return surroundings;
}

}  // namespace

absl::StatusOr<Surroundings> ParseSurroundings(const v1::Problem& proto) {
  return ParseAround(
      proto, proto.has_relative_permittivity() ? ParseComplex(proto.relative_permittivity()) : 1);
}

absl::StatusOr<Surroundings> ParseSurroundings(const v1::CapacitanceProblem& proto) {
  return ParseAround(proto, {proto.has_relative_permittivity() ? proto.relative_permittivity() : 1,
                             proto.imaginary_permittivity()});
}

}  // namespace h2bem::server
