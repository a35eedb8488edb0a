#include "core/parallel.h"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>

namespace pcl::lodd::detail {
namespace {

thread_local Job* current_job = nullptr;

// OpenMP ends the process when it cannot start a thread, so absurd requests are capped.
constexpr int kMostThreadsPerCore = 8;

}  // namespace

Job::Job(int threads, std::function<void(double)> progress)
    : progress_(std::move(progress)), outer_(current_job), outer_threads_(omp_get_max_threads()) {
  current_job = this;
  if (threads > 0) {
    omp_set_num_threads(std::min(threads, kMostThreadsPerCore * omp_get_num_procs()));
  }
}

Job::~Job() {
  current_job = outer_;
  omp_set_num_threads(outer_threads_);
}

void Job::nextLoopSpans(double from, double to) {
  if (current_job == nullptr) return;
  current_job->from_ = from;
  current_job->to_ = to;
}

void parallelFor(std::size_t count, std::size_t grain,
                 const std::function<void(std::size_t, std::size_t)>& body) {
  const std::size_t pieces = pieceCount(count, grain);
  const Job* reporter = nullptr;
  double from = 0;
  double span = 0;
  if (current_job != nullptr && current_job->to_ > current_job->from_) {
    from = std::exchange(current_job->from_, 0);
    span = std::exchange(current_job->to_, 0) - from;
    if (current_job->progress_) reporter = current_job;
  }
  const auto run = [&](std::size_t piece, bool on_caller) {
    body(piece * grain, std::min(count, (piece + 1) * grain));
    if (reporter != nullptr && on_caller) {
      reporter->progress_(from +
                          span * static_cast<double>(piece + 1) / static_cast<double>(pieces));
    }
  };
  if (pieces <= 1 || omp_in_parallel() != 0) {
    for (std::size_t piece = 0; piece < pieces; ++piece) run(piece, true);
    return;
  }
  std::exception_ptr failure;
  std::atomic<bool> failed{false};
#pragma omp parallel for schedule(dynamic)
  for (std::size_t piece = 0; piece < pieces; ++piece) {
    if (failed) continue;
    try {
      run(piece, omp_get_thread_num() == 0);
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace pcl::lodd::detail
