#include "common/files.h"

#include <pcl/lodd/detect.h>
#include <unistd.h>

#include <filesystem>
#include <iostream>

namespace pcl::lodd::app {
namespace {

bool sameFile(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto resolve = [&](const std::string& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(path, error), error);
  };
  return resolve(a) == resolve(b) && !error;
}

}  // namespace

Flag columnsFlag() {
  return {"columns", "LIST",
          "the coordinate columns, by name or by number from 1, such as 2,3,4; or all"};
}

detail::Cloud readInput(const std::string& path, const Arguments& arguments) {
  detail::Cloud cloud = detail::readCloud(path, {arguments.text("columns"), ""});
  const std::string warning = detail::precisionWarning(cloud);
  if (!warning.empty()) std::cerr << "warning: " << path << ": " << warning << "\n";
  return cloud;
}

Result detectIn(const detail::Cloud& cloud, const Options& options) {
  return std::visit([&](const auto& points) { return detect(points, options, cloud.sensor()); },
                    cloud.coordinates());
}

Filling fillIn(const detail::Cloud& cloud, const std::vector<Loop>& loops,
               const FillOptions& options) {
  return std::visit([&](const auto& points) { return fill(points, loops, options); },
                    cloud.coordinates());
}

Result detectWithProgress(const detail::Cloud& cloud, Options options) {
  ProgressBar bar("Detecting");
  options.progress = [&](double share) { bar.show(share); };
  return detectIn(cloud, options);
}

detail::OutputFile* Outputs::open(const std::string& flag,
                                  const std::vector<std::string>& extensions) {
  if (!arguments_.has(flag)) return nullptr;
  const std::string path = arguments_.text(flag);
  if (path.empty()) throw UsageError("--" + flag + " needs a file name");
  if (!extensions.empty() &&
      std::count(extensions.begin(), extensions.end(), detail::extensionOf(path)) == 0) {
    std::string known;
    for (const std::string& extension : extensions)
      known += (known.empty() ? "" : ", ") + extension;
    throw UsageError(path + ": unknown extension for --" + flag + "; use " + known);
  }
  // A labelled cloud holds all of its input, so it alone may replace it.
  if (flag != "output" && sameFile(path, arguments_.inputs[0]))
    throw UsageError(path + ": --" + flag + " would overwrite the input");
  for (const detail::OutputFile& file : files_) {
    if (sameFile(path, file.path())) throw UsageError(path + ": two outputs have this name");
  }
  return &files_.emplace_back(path);
}

void Outputs::commit() {
  for (detail::OutputFile& file : files_) file.commit();
}

ProgressBar::ProgressBar(std::string label)
    : label_(std::move(label)), on_terminal_(isatty(STDERR_FILENO) != 0) {
  show(0);
}

ProgressBar::~ProgressBar() {
  if (on_terminal_) std::cerr << "\r\033[K";
}

void ProgressBar::show(double share) {
  constexpr int kWidth = 40;
  const int percent = std::clamp(static_cast<int>(100 * share), 0, 100);
  if (!on_terminal_ || percent <= percent_) return;
  percent_ = percent;
  const int done = percent * kWidth / 100;
  std::cerr << "\r" + label_ + " [" + std::string(done, '#') + std::string(kWidth - done, '-') +
                   "] " + std::to_string(percent) + "%";
}

}  // namespace pcl::lodd::app
