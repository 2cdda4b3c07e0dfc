// Marks a formula that is written once for scalars, SIMD packs and CUDA threads.

#ifndef ENGINE_BASE_PORTABLE_H_
#define ENGINE_BASE_PORTABLE_H_

// Inlining is required, not a hint: it compiles the formula for its caller's instruction set.
#define H2BEM_HOST_INLINE inline __attribute__((always_inline))
#ifdef __CUDACC__
#define H2BEM_INLINE __host__ __device__ __forceinline__
#else
#define H2BEM_INLINE H2BEM_HOST_INLINE
#endif

// Unrolling a short loop keeps its arrays in registers.
#ifdef __CUDA_ARCH__
#define H2BEM_UNROLL _Pragma("unroll")
#elif defined(__CUDACC__)
#define H2BEM_UNROLL  // nvcc's pass for the host knows neither pragma.
#else
#define H2BEM_UNROLL _Pragma("GCC unroll 16")
#endif

// Keeps a GPU from unrolling a long loop so far that it uses up its registers.
#ifdef __CUDA_ARCH__
#define H2BEM_PRAGMA(text) _Pragma(#text)
#define H2BEM_UNROLL_BY(times) H2BEM_PRAGMA(unroll times)
#else
#define H2BEM_UNROLL_BY(times)
#endif
#define H2BEM_KEEP_LOOP H2BEM_UNROLL_BY(1)

// Makes a GPU read from memory in each turn of a loop what it would otherwise keep in registers.
#ifdef __CUDA_ARCH__
#define H2BEM_READ_AGAIN() asm volatile("" ::: "memory")
#else
#define H2BEM_READ_AGAIN() static_cast<void>(0)
#endif

namespace h2bem {

// Gives access to a constexpr table, for a formula that indexes it at run time. A GPU reads a copy
// in its own memory. That copy has no address on the host, so unlike a __device__ variable in a
// header, it is not registered with the CUDA runtime once for each file.
template <const auto& kTable>
H2BEM_INLINE const auto& PortableTable() {
#ifdef __CUDA_ARCH__
  static constexpr auto kCopy = kTable;
  return kCopy;
#else
  return kTable;  // NOLINT(readability-redundant-parentheses): clang sees some in the argument.
#endif
}

}  // namespace h2bem

#endif  // ENGINE_BASE_PORTABLE_H_
