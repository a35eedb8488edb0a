#include "common/progress_bar.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace pcl::lodd::app {
namespace {

/// It is wiped when it goes out of scope.
class ProgressBar {
 public:
  ProgressBar() { show(0); }
  ~ProgressBar() { std::cerr << "\r\033[K"; }
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;

  void show(double share) {
    constexpr int kWidth = 40;
    const int percent = std::clamp(static_cast<int>(100 * share), 0, 100);
    if (percent <= percent_) return;
    percent_ = percent;
    const int done = percent * kWidth / 100;
    std::cerr << "\rDetecting [" + std::string(done, '#') + std::string(kWidth - done, '-') + "] " +
                     std::to_string(percent) + "%";
  }

 private:
  int percent_ = -1;
};

}  // namespace

Result detectWithProgress(const detail::Cloud& cloud, Options options) {
  if (isatty(STDERR_FILENO) == 0) return detectIn(cloud, options);
  ProgressBar bar;
  options.progress = [&](double share) { bar.show(share); };
  return detectIn(cloud, options);
}

}  // namespace pcl::lodd::app
