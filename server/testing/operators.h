#ifndef SERVER_TESTING_OPERATORS_H_
#define SERVER_TESTING_OPERATORS_H_

#include <complex>
#include <memory>

#include "engine/assembly/assemble.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/sphere.h"
#include "server/resources/resources.h"
#include "server/testing/status.h"

namespace h2bem::server {

inline std::shared_ptr<const StoredOperator> OperatorOnSphere(int divisions, Term term,
                                                              std::complex<double> wavenumber = 0,
                                                              double tolerance = 1e-2) {
  OperatorSpec spec;
  spec.options.weights = term;
  spec.options.wavenumber = wavenumber;
  spec.options.tolerance = tolerance;
  const CheckedMesh mesh = ValueOf(CheckMesh(MakeSphere(divisions)));
  Progress progress;
  return std::make_shared<const StoredOperator>(MakeStoredOperator(
      "operators/sphere", spec, ValueOf(Assemble(mesh.surface, spec.options, progress))));
}

}  // namespace h2bem::server

#endif  // SERVER_TESTING_OPERATORS_H_
