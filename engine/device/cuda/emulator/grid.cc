#include "engine/device/cuda/emulator/grid.h"

#include <algorithm>
#include <array>
#include <deque>
#include <numeric>
#include <random>
#include <span>
#include <vector>

#include "engine/device/cuda/emulator/fiber.h"
#include "engine/device/cuda/emulator/shared_memory.h"

namespace h2bem::cuda_emulator {
namespace {

enum class Stop : uint8_t { kExit, kBlockBarrier, kWarpBarrier, kShuffle, kPartialMask };

struct Thread {
  Fiber* fiber = nullptr;
  uint3 index = {};
  int lane = 0;
  bool exited = false;
  // The place where the thread last stopped.
  Stop stop = Stop::kExit;
  int line = 0;
  uint64_t offer = 0;
};

uint3 Unflatten(uint64_t i, dim3 shape) {
  return {static_cast<unsigned>(i % shape.x), static_cast<unsigned>(i / shape.x % shape.y),
          static_cast<unsigned>(i / shape.x / shape.y)};
}

class Scheduler;
Scheduler* running = nullptr;

class Scheduler {
 public:
  Scheduler(dim3 block, const std::function<void()>& body, uint64_t seed)
      : body_(body), random_(seed), threads_(size_t{block.x} * block.y * block.z) {
    while (Pool().size() < threads_.size()) Pool().emplace_back(&RunThreads);
    for (size_t i = 0; i < threads_.size(); ++i) {
      threads_[i] = {&Pool()[i], Unflatten(i, block), static_cast<int>(i % warpSize)};
    }
  }

  std::string RunBlocks(dim3 grid) {
    const uint64_t count = uint64_t{grid.x} * grid.y * grid.z;
    uint64_t stride = random_() % count;
    while (std::gcd(stride, count) != 1) ++stride;
    uint64_t block = random_() % count;
    for (uint64_t done = 0; done < count; ++done, block = (block + stride) % count) {
      blockIdx = Unflatten(block, grid);
      PoisonSharedMemory(done);
      if (const char* broken = RunBlock()) {
        Pool().clear();  // Its fibers are stuck inside the kernel.
        return std::string(broken) + ", near line " + std::to_string(line_);
      }
    }
    return "";
  }

  // Suspends the current thread and runs the next lane of the round, if any.
  void Wait(Stop stop, int line) {
    Thread& thread = current();
    thread.stop = stop;
    thread.line = line;
    thread.fiber->SwitchTo(++turn_ < round_size_ ? Enter() : host_);
  }

  Thread& current() { return *round_[turn_]; }
  uint64_t offer(int lane) const { return offers_[lane]; }

 private:
  static std::deque<Fiber>& Pool() {
    static auto& pool = *new std::deque<Fiber>;
    return pool;
  }

  static void RunThreads() {
    for (;;) {
      running->body_();
      running->current().exited = true;
      running->Wait(Stop::kExit, 0);
    }
  }

  Fiber& Enter() {
    threadIdx = current().index;
    return *current().fiber;
  }

  const char* RunBlock() {
    for (Thread& thread : threads_) thread.exited = false;
    for (size_t first = 0; first < threads_.size(); first += warpSize) {
      warps_.emplace_back(&threads_[first], std::min<size_t>(warpSize, threads_.size() - first));
    }
    while (!warps_.empty()) {
      std::ranges::shuffle(warps_, random_);
      for (const std::span<Thread> warp : warps_) {
        if (const char* broken = RunWarp(warp)) return broken;
      }
      std::erase_if(warps_, [](std::span<Thread> warp) { return warp[0].exited; });
      for (const std::span<Thread> warp : warps_) {
        line_ = warp[0].line;
        if (line_ != warps_[0][0].line) return "warps wait at different __syncthreads";
      }
    }
    return nullptr;
  }

  // Runs until all lanes have exited, or all wait for the block.
  const char* RunWarp(std::span<Thread> warp) {
    for (;;) {
      RunRound(warp);
      const Thread* first = nullptr;
      size_t waiting = 0;
      for (const Thread& thread : warp) {
        if (thread.exited) continue;
        if (waiting++ == 0) first = &thread;
        line_ = thread.line;
        if (thread.stop != first->stop || thread.line != first->line) {
          return "lanes of a warp wait at different barriers or shuffles";
        }
        offers_[thread.lane] = thread.offer;
      }
      if (!first) return nullptr;
      if (first->stop == Stop::kPartialMask) return "a mask does not name the whole warp";
      if (first->stop == Stop::kShuffle && waiting < warpSize) return "a shuffle lacks some lanes";
      if (first->stop == Stop::kBlockBarrier) {
        return waiting < warp.size() ? "part of a warp never reaches __syncthreads" : nullptr;
      }
    }
  }

  // Each live lane runs to its next stop.
  void RunRound(std::span<Thread> warp) {
    const uint64_t draw = random_();
    const uint64_t odd_stride = (draw >> 8) | 1;
    round_size_ = 0;
    for (uint64_t i = 0; i < warpSize; ++i) {
      const size_t lane = (draw + i * odd_stride) % warpSize;
      if (lane < warp.size() && !warp[lane].exited) round_[round_size_++] = &warp[lane];
    }
    turn_ = 0;
    host_.SwitchTo(Enter());
  }

  const std::function<void()>& body_;
  std::mt19937_64 random_;
  Fiber host_;
  std::vector<Thread> threads_;
  std::vector<std::span<Thread>> warps_;  // The block's warps that have not exited.
  std::array<Thread*, warpSize> round_ = {};
  int round_size_ = 0;
  int turn_ = 0;
  std::array<uint64_t, warpSize> offers_ = {};  // What each lane offered in the last round.
  int line_ = 0;
};

}  // namespace

std::string RunGrid(dim3 grid, dim3 block, const std::function<void()>& thread, uint64_t seed) {
  gridDim = grid;
  blockDim = block;
  Scheduler scheduler(block, thread, seed);
  running = &scheduler;
  std::string broken = scheduler.RunBlocks(grid);
  running = nullptr;
  return broken;
}

void WaitForBlock(int line) { running->Wait(Stop::kBlockBarrier, line); }

void WaitForWarp(unsigned mask, int line) {
  running->Wait(mask == kFullMask ? Stop::kWarpBarrier : Stop::kPartialMask, line);
}

uint64_t ExchangeBits(unsigned mask, uint64_t bits, int flip, int line) {
  Thread& thread = running->current();
  thread.offer = bits;
  running->Wait(mask == kFullMask ? Stop::kShuffle : Stop::kPartialMask, line);
  return running->offer((thread.lane ^ flip) & (warpSize - 1));
}

}  // namespace h2bem::cuda_emulator
