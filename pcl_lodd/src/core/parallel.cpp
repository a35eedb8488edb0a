#include "core/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>

namespace pcl::lodd::detail {
namespace {

// OpenMP ends the process when it cannot start a thread, so absurd requests are capped.
constexpr int kMostThreadsPerCore = 8;

}  // namespace

Job::Job(int threads) : outer_threads_(omp_get_max_threads()) {
  if (threads > 0) {
    omp_set_num_threads(std::min(threads, kMostThreadsPerCore * omp_get_num_procs()));
  }
}

Job::~Job() { omp_set_num_threads(outer_threads_); }

void parallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body) {
  const std::size_t pieces = pieceCount(count, grain);
  const auto run = [&](std::size_t piece) {
    body(piece * grain, std::min(count, (piece + 1) * grain));
  };
  if (pieces <= 1 || omp_in_parallel() != 0) {
    for (std::size_t piece = 0; piece < pieces; ++piece) run(piece);
    return;
  }
  std::exception_ptr failure;
  std::atomic<bool> failed{false};
#pragma omp parallel for schedule(dynamic)
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    if (failed) continue;
    try {
      run(piece);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pcl::lodd::detail
