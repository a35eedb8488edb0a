#include "ros_core/worker.h"

#include <string>
#include <utility>

namespace pcl::lodd::app {

Worker::Worker(std::function<void()> between, std::function<void(const std::string&)> warn)
    : between_(std::move(between)), warn_(std::move(warn)), thread_([this] { run(); }) {}

Worker::~Worker() {
  {
    const std::lock_guard lock(offering_);
    stopping_ = true;
  }
  offered_.notify_one();
  thread_.join();
}

bool Worker::offer(std::function<void()> job, std::size_t room) {
  const std::lock_guard lock(offering_);
  waiting_.push_back(std::move(job));
  offered_.notify_one();
  if (waiting_.size() <= room) return false;
  waiting_.pop_front();
  return true;
}

void Worker::run() {
  for (;;) {
    std::unique_lock idle(offering_);
    offered_.wait_for(idle, std::chrono::milliseconds(100),
                      [&] { return !waiting_.empty() || stopping_; });
    if (stopping_) return;
    std::function<void()> job;
    if (!waiting_.empty()) {
      job = std::move(waiting_.front());
      waiting_.pop_front();
    }
    idle.unlock();
    try {
      const auto lock = pause();
      if (job) job();
      between_();
    } catch (const std::exception& error) {
      warn_(error.what());
    }
  }
}

}  // namespace pcl::lodd::app
