// The factors that tools/fit can fit again. Each was chosen on meshes like those of
// accuracy_test.cc, for an error of about half the tolerance with the worst vector. A larger value
// allows more error. docs/method.md has the formulas, the working error e and the phase p.

#ifndef ENGINE_ASSEMBLY_TUNING_ERROR_FACTORS_H_
#define ENGINE_ASSEMBLY_TUNING_ERROR_FACTORS_H_

namespace h2bem {

struct ErrorFactors {
  double single_layer_epsilon = 1.7;  // The single layer's ε is this multiple of e.
  double double_layer_epsilon = 4;    // The ε of the double layer on P0 is this multiple.
  double derivative_epsilon = 5.5;    // Any other operator with normals has this multiple.
  double hypersingular_epsilon = 24;  // The hypersingular operator adds this, for long waves.

  double single_layer_pair = 0.6;   // A pair of the single layer may err by this multiple of e.
  double double_layer_pair = 1;     // A pair of the double layer may err by this multiple.
  double hypersingular_pair = 1.5;  // A pair of the hypersingular operator may err by this one.
  double averaging_gain = 4;        // A layer's pair may err this many times more on P1.

  double p0_green_entry = 4;           // A P0 layer's Green entries may err by this multiple of ε.
  double value_green_entry = 4;        // Another single layer's may err by this multiple of e.
  double derivative_green_entry = 12;  // Those of other operators may err by this multiple of e.

  double needles = 1.2;           // The safety factor is this over the root of the elongation.
  double thin_supports = 3;       // A support may be this many times thinner than is usual.
  double gaps = 12;               // A gap is narrow if the diameter is more than this many gaps.
  double resonant_phase2 = 20;    // At this p², resonances halve the single layer's e.
  double derivative_phase2 = 36;  // At this p², waves halve `derivative_epsilon`.
  double cancelling_phase = 15;   // At this p, cancelling waves divide e by √2.
};

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_ERROR_FACTORS_H_
