// A weighted sum of the boundary operators and the mass matrix.

#ifndef ENGINE_KERNELS_WEIGHTS_H_
#define ENGINE_KERNELS_WEIGHTS_H_

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <optional>
#include <utility>

namespace h2bem {

// The terms, with the Green's function g(x, y), a row function φ(x) and a column function ψ(y).
enum class Term : std::uint8_t {
  kSingleLayer,         // ∫∫ φ g ψ
  kDoubleLayer,         // ∫∫ φ ∂g/∂n(y) ψ
  kAdjointDoubleLayer,  // ∫∫ φ ∂g/∂n(x) ψ
  kHypersingular,       // ∫∫ g (curl φ · curl ψ - κ² n(x) · n(y) φ ψ)
  kMass,                // ∫ φ ψ
};

inline constexpr std::array kTerms = {Term::kSingleLayer, Term::kDoubleLayer,
                                      Term::kAdjointDoubleLayer, Term::kHypersingular, Term::kMass};

class Weights {
 public:
  // Makes all weights zero.
  Weights() = default;
  // NOLINTNEXTLINE(*-explicit-constructor): an operator is a sum of one term.
  Weights(Term term) { (*this)[term] = 1; }

  std::complex<double>& operator[](Term term) { return values_[static_cast<int>(term)]; }
  std::complex<double> operator[](Term term) const { return values_[static_cast<int>(term)]; }
  friend bool operator==(const Weights&, const Weights&) = default;

  template <class... Terms>
  bool HasAny(Terms... terms) const {
    return (((*this)[terms] != 0.0) || ...);
  }
  bool has_normals() const {
    return HasAny(Term::kDoubleLayer, Term::kAdjointDoubleLayer, Term::kHypersingular);
  }
  bool has_kernel() const { return has_normals() || HasAny(Term::kSingleLayer); }
  bool is_complex() const {
    return std::ranges::any_of(values_, [](auto weight) { return weight.imag() != 0; });
  }

  // The term, if there is only one and its weight is 1.
  std::optional<Term> sole_term() const {
    const auto* term = std::ranges::find_if(kTerms, [&](Term each) { return *this == each; });
    return term == kTerms.end() ? std::nullopt : std::optional(*term);
  }

  Weights Transposed() const {
    Weights transposed = *this;
    std::swap(transposed[Term::kDoubleLayer], transposed[Term::kAdjointDoubleLayer]);
    return transposed;
  }

 private:
  std::array<std::complex<double>, kTerms.size()> values_ = {};
};

}  // namespace h2bem

#endif  // ENGINE_KERNELS_WEIGHTS_H_
