// One cycle of a Krylov method for one right-hand side r. Its caller does the products:
//
//   while (cycle.can_go_on()) { z = P cycle.direction(); cycle.Step(z, A z); }

#ifndef ENGINE_LINALG_KRYLOV_CYCLES_H_
#define ENGINE_LINALG_KRYLOV_CYCLES_H_

#include <span>
#include <vector>

#include "engine/linalg/multi_vector.h"

namespace h2bem {

// Conjugate gradients. A p follows from A z by the recurrence of p.
class CgCycle {
 public:
  static constexpr bool kCorrectionNeedsPreconditioner = false;

  // `weights` must outlive it.
  CgCycle(std::span<const double> weights, MultiVector residual);

  bool can_go_on() const { return can_go_on_; }
  const MultiVector& direction() const { return r_; }
  void Step(const MultiVector& z, MultiVector product);

  // The norm of the residual that Correction would leave.
  double estimate() const { return least_; }
  MultiVector Correction() const { return best_; }
  // It keeps no basis.
  static int length() { return 0; }
  static bool Shorten() { return true; }

 private:
  std::span<const double> weights_;
  MultiVector r_, x_, p_, product_of_p_;
  MultiVector best_;  // The residual does not fall at every step.
  double least_;
  double r_dot_z_ = 0;
  bool can_go_on_ = true;
};

// GMRES, preconditioned from the right, so that it minimises the residual itself.
class GmresCycle {
 public:
  static constexpr bool kCorrectionNeedsPreconditioner = true;

  GmresCycle(std::span<const double> weights, MultiVector residual);

  bool can_go_on() const { return basis_.size() > columns_.size(); }
  const MultiVector& direction() const { return basis_.back(); }
  void Step(const MultiVector& z, MultiVector product);

  double estimate() const { return std::abs(right_side_.back()); }
  MultiVector Correction() const;

  // The steps that its basis holds.
  int length() const { return static_cast<int>(columns_.size()); }
  // Cuts the basis to a third, as in deflation.h. It returns false for real vectors, which have no
  // waves and so no need of it, and if it fails. The cycle must then end.
  bool Shorten();

 private:
  struct Rotation {
    size_t row;  // It turns this row and the next.
    Scalar cosine;
    Scalar sine;

    void Apply(std::vector<Scalar>& column) const;
  };

  // Returns false, and changes nothing, if the column depends on those before it.
  bool AddColumn(std::vector<Scalar> column);
  MultiVector Combination(std::span<const Scalar> coefficients) const;

  void Extend(MultiVector vector, double norm);

  std::span<const double> weights_;
  std::vector<MultiVector> basis_;
  // The Hessenberg matrix and ‖r‖ e₁, after the rotations that make the matrix triangular.
  std::vector<std::vector<Scalar>> columns_;
  std::vector<Scalar> right_side_;
  std::vector<Rotation> rotations_;
  std::vector<std::vector<Scalar>> unrotated_;
  MultiVector earlier_;  // The correction of the steps that Shorten has dropped.
};

}  // namespace h2bem

#endif  // ENGINE_LINALG_KRYLOV_CYCLES_H_
