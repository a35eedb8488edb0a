#include "common/progress_bar.h"

#include <unistd.h>

#include <algorithm>
#include <iostream>

namespace pcl::lodd::app {

ProgressBar::~ProgressBar() {
  if (percent_ >= 0) std::cerr << "\r\033[K";
}

Options ProgressBar::follow(Options options) {
  if (isatty(STDERR_FILENO) == 0) return options;
  show(0);
  options.progress = [this](double share) { show(share); };
  return options;
}

void ProgressBar::show(double share) {
  constexpr int kWidth = 40;
  const int percent = std::clamp(static_cast<int>(100 * share), 0, 100);
  if (percent <= percent_) return;
  percent_ = percent;
  const int done = percent * kWidth / 100;
  std::cerr << "\rDetecting [" + std::string(done, '#') + std::string(kWidth - done, '-') + "] " +
                   std::to_string(percent) + "%";
}

}  // namespace pcl::lodd::app
