// A layer potential at any points. Each point goes down the cluster tree. A cluster whose Green box
// it lies outside acts through its pivots (skeleton.h). The triangles of the leaves that are left
// take a rule, or the closed form if they are close. If the skeleton has plane waves, it leaves out
// what those carry (wave_field.h).

#ifndef ENGINE_POTENTIALS_LAYER_FIELD_H_
#define ENGINE_POTENTIALS_LAYER_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/assembly/scaled_surface.h"
#include "engine/assembly/skeleton.h"
#include "engine/base/progress.h"
#include "engine/potentials/point_sources.h"
#include "engine/problems/solution.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/quadrature/rules/triangle_piece.h"

namespace h2bem {

struct LayerFieldOptions {
  Scalar wavenumber;
  double tolerance = 1e-4;
  bool has_gradient = false;
  // The loads that it serves.
  size_t first_load = 0;
  size_t loads = 0;
};

// What the arguments refer to must outlive it. It is unfinished if `progress` was cancelled.
// Thread-safe.
class LayerField {
 public:
  LayerField(const SurfaceMesh& mesh, std::span<const double> areas, const ScaledSurface& surface,
             const LayerPotential& layer, const Skeleton& skeleton,
             const LayerFieldOptions& options, const Progress& progress);

  // One thread's buffers.
  class Evaluator {
   public:
    explicit Evaluator(const LayerField& field);

    // Both add to an entry for each load. The point must not lie on the surface. With plane waves,
    // the points of one cell should follow each other.
    void AddField(const Vec3& point, std::span<FieldSample> sums);
    void AddFarField(const Vec3& direction, std::span<FieldSample> sums);

    // Adds what these triangles give at each of a few targets, which share their quadrature points.
    // It needs no skeleton. `sums` has the loads of the first target, and then of the next.
    void AddDirectly(int32_t begin, int32_t end, std::span<const Vec3> targets, bool are_directions,
                     std::span<FieldSample> sums);

   private:
    using Part = SupportPiece;

    // With plane waves, what all the points in one cell share.
    struct CellSources {
      Box cell;
      PointSources rules;          // The triangles that are close to no point of the cell.
      std::vector<Part> parts;     // The other triangles of the leaves without a basis.
      std::vector<int32_t> bases;  // The clusters with one.
    };

    // Fills `far_` and `parts_`, for a point or for infinity.
    void Start(const Vec3* point);
    void Descend(int32_t cluster, const Vec3* point);
    void EnterCell(const Box& cell);
    void DescendNearCell(int32_t cluster);
    void AddLeaf(const Cluster& leaf);
    void MergeParts();
    // Fills `parts_` and the shared rules with these triangles, for all points that are so far from
    // them, or with a distance of 0 for this point.
    void ShareRules(int32_t begin, int32_t end, double least_distance, const Vec3& point);
    // Adds the field of `parts_`, `far_` and the shared rules.
    void AddParts(const Vec3& point, std::span<FieldSample> sums);
    TrianglePiece Load(const Part& part);
    void AddPiece(const TrianglePiece& piece, const Vec3& x);
    void AddRule(const TrianglePiece& piece, int level, PointSources& sources);

    const LayerField& field_;
    CellSources shared_;
    std::vector<PointSources::Range> far_;
    std::vector<Part> parts_;
    PointSources near_;
    std::vector<std::array<Scalar, 3>> densities_;  // Each load's values at the part's corners.
    std::vector<FieldSample> close_;                // These are in the surface's unit.
  };

 private:
  Scalar Density(int64_t unknown, int64_t load) const {
    return densities_(unknown, first_load_ + load);
  }
  void PlaceSources(const Progress& progress);

  const SurfaceMesh& mesh_;
  std::span<const double> areas_;
  const ScaledSurface& surface_;
  SpaceKind space_;
  const MultiVector& densities_;
  int64_t first_load_;
  size_t loads_;
  const Skeleton& skeleton_;
  // These are in the surface's unit.
  PointSources::Kernel kernel_;
  RuleChoice choice_;
  double negligible_;  // It is for TriangleField.
  PointSources pivots_;
  // These have an entry for each cluster.
  std::vector<PointSources::Range> ranges_;
  std::vector<Box> green_boxes_;
};

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_LAYER_FIELD_H_
