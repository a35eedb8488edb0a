#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <mutex>
#include <thread>

namespace pcl::lodd::app {

/// A thread that works on the newest jobs. The middleware's thread stays free to receive, so
/// that each cloud is counted, also one that a newer one overtakes.
class Worker {
 public:
  /// `between` runs after each job, and ten times a second while there is none. `warn` is told of
  /// what either throws.
  Worker(std::function<void()> between, std::function<void(const std::string&)> warn);
  /// Waits for the job in hand, and discards those that have not started.
  ~Worker();
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  /// At most `room` jobs wait. True if the oldest had to give way.
  bool offer(std::function<void()> job, std::size_t room = 1);
  /// Waits for the job in hand. No other starts while the lock is held.
  std::unique_lock<std::mutex> pause() { return std::unique_lock(working_); }

 private:
  void run();

  std::function<void()> between_;
  std::function<void(const std::string&)> warn_;
  std::mutex working_, offering_;
  std::condition_variable offered_;
  std::deque<std::function<void()>> waiting_;
  bool stopping_ = false;
  std::thread thread_;
};

}  // namespace pcl::lodd::app
