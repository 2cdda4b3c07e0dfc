#include "engine/formulations/regions/local_terms.h"

#include <cstdint>

namespace h2bem {
namespace {

class RegionTerms {
 public:
  RegionTerms(const TraceSpace& space, const RegionBoundary& region, const Damping& damping,
              LocalTerms& terms)
      : space_(space), region_(region), damping_(damping), terms_(terms) {}

  void Add() {
    for (int32_t vertex = 0; vertex < std::ssize(region_.nodes); ++vertex) {
      const int32_t entry = space_.PotentialAt(region_, vertex);
      if (entry == kNoEntry) continue;
      terms_.densities.Add(region_.VertexSlot(vertex), entry, -1);
      if (HasRow(entry)) terms_.tests.Add(entry, region_.VertexSlot(vertex), region_.coefficient);
    }
    for (int32_t i = 0; i < region_.face_count(); ++i) {
      const RegionFace& face = region_.faces[i];
      if (face.area == 0) continue;
      if (face.has_dipoles) AddSlopeJump(i);
      if (face.backing == Backing::kOddPlane) continue;
      space_.SlopeTerms(region_, i, [&](int32_t entry, Scalar factor) {
        terms_.densities.Add(region_.FaceSlot(i), entry, factor);
      });
      if (damping_.uniform) {
        AddLinearValueJump(i, *damping_.uniform);
      } else if (face.twin >= i) {
        AddValueEquation(i);
      }
    }
  }

 private:
  bool HasRow(int32_t entry) const {
    return entry != kNoEntry && (entry < space_.conductors || space_.is_unknown[entry]);
  }

  // A face that lies on another meets the jumps of both, and their normals are opposite.
  void AddSlopeJump(int32_t index) {
    const RegionFace& face = region_.faces[index];
    const auto add = [&](int32_t of, double weight) {
      space_.SlopeTerms(region_, of, [&](int32_t entry, Scalar factor) {
        for (const int32_t vertex : region_.mesh->triangles[index])
          terms_.jumps.Add(region_.VertexSlot(vertex), entry, weight * face.area / 3 * factor);
      });
    };
    add(index, face.backing == Backing::kOddPlane ? -1 : -0.5);
    if (face.twin != index) add(face.twin, 0.5);
  }

  // The jump in the term -α w of damping.h, where that is tested with P1.
  void AddLinearValueJump(int32_t index, Scalar alpha) {
    for (const int32_t row : region_.mesh->triangles[index]) {
      for (const int32_t column : region_.mesh->triangles[index]) {
        const int32_t entry = space_.PotentialAt(region_, column);
        if (entry != kNoEntry)
          terms_.jumps.Add(region_.VertexSlot(row), entry,
                           alpha * region_.faces[index].area / (row == column ? 12.0 : 24.0));
      }
    }
  }

  void AddValueEquation(int32_t index) {
    const RegionFace& face = region_.faces[index];
    const int64_t slot = region_.FaceSlot(index);
    if (face.mean != kNoEntry) {
      terms_.jumps.Add(slot, face.mean, -face.area);
      terms_.tests.Add(face.mean, slot, -1);
      return;
    }
    if (face.is_neumann() && damping_.alphas[index] == 0.0) return;
    const double weight = face.backing == Backing::kThick ? -0.5 : -1;
    space_.NodeMeanTerms(region_, index, [&](int32_t entry, Scalar factor) {
      terms_.jumps.Add(slot, entry, weight * face.area * factor);
    });
    if (face.is_neumann()) {
      space_.NodeMeanTerms(region_, index, [&](int32_t entry, Scalar factor) {
        if (HasRow(entry))
          terms_.tests.Add(entry, slot, -region_.coefficient * damping_.alphas[index] * factor);
      });
      return;
    }
    terms_.tests.Add(face.flux, slot,
                     face.role == Role::kInterface && IsFront(face.number) ? -1 : 1);
    const int32_t conductor = space_.domain->conductors[TriangleOf(face.number)];
    if (conductor != kNoGroup) terms_.charges.Add(conductor, face.flux, face.area);
  }

  const TraceSpace& space_;
  const RegionBoundary& region_;
  const Damping& damping_;
  LocalTerms& terms_;
};

}  // namespace

void LocalTerms::AddRegion(const TraceSpace& space, const RegionBoundary& region,
                           const Damping& damping) {
  RegionTerms(space, region, damping, *this).Add();
}

}  // namespace h2bem
