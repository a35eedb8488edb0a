#include "viewer/session.h"

#include <filesystem>

#include "common/progress_bar.h"
#include "io/cloud_file.h"
#include "io/result/filled_rows.h"
#include "io/result/result_fields.h"
#include "io/result/summary.h"

namespace pcl::lodd::app {

Document::Document(detail::Cloud input)
    : cloud(std::move(input)),
      points(cloud.doubleCoordinates().leftCols(
          std::min<Eigen::Index>(3, static_cast<Eigen::Index>(cloud.axes.size())))),
      appearance(points),
      colours(coloursOf(cloud)) {
  const detail::Field* flags = cloud.find("lodd_filled");
  for (std::size_t row = 0; flags != nullptr && row < cloud.size; ++row) {
    filled.push_back(flags->value(row) != 0);
  }
}

Session::Session(std::string path, detail::Cloud cloud, Options options, bool use_saved)
    : path_(std::move(path)), options_(std::move(options)) {
  shown_.document = std::make_shared<Document>(std::move(cloud));
  std::optional<Result> saved =
      use_saved ? restoreResult(document()->cloud, document()->points) : std::nullopt;
  saved_ = saved.has_value();
  shown_.result = saved_ ? std::move(*saved) : detectWithProgress(document()->cloud, options_);
}

Session::~Session() { cancelled_ = true; }

void Session::start(std::function<Shown(const Options&)> task) {
  cancelled_ = false;
  Options options = options_;
  options.progress = [this](double /*share*/) {
    if (cancelled_) throw std::runtime_error("cancelled");
  };
  work_ = std::async(std::launch::async, std::move(task), options);
}

void Session::setOptions(const Options& options) {
  options_ = options;
  if (busy()) {
    cancelled_ = outdated_ = true;
    return;
  }
  start([document = document()](const Options& current) {
    return Shown{document, detectIn(document->cloud, current), ""};
  });
}

void Session::fill() {
  constexpr std::size_t kMostReasons = 5;  // The foot of the window has room for these.
  if (busy()) {
    message = "Still working; fill when that is done.";
    return;
  }
  FillOptions choice;
  choice.view = result().view;
  if (selected_) choice.holes = {selectedHole()->id};
  start([document = document(), loops = result().loops, choice](const Options& options) {
    const Filling filling = fillIn(document->cloud, loops, choice);
    detail::Cloud cloud = document->cloud;
    appendPatches(cloud, filling);
    const auto filled = std::make_shared<Document>(std::move(cloud));
    return Shown{filled, detectIn(filled->cloud, options), detail::summary(filling, kMostReasons)};
  });
}

bool Session::poll() {
  if (!busy() || work_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
  try {
    shown_ = work_.get();
    message = shown_.message;
    saved_ = false;
    selected_.reset();
  } catch (const std::exception& error) {
    message = outdated_ ? "" : error.what();
  }
  if (std::exchange(outdated_, false)) setOptions(Options(options_));
  return true;
}

const Loop* Session::stepHole(int step) {
  const std::size_t count = result().loops.size();
  std::size_t at = selected_.value_or(step > 0 ? count - 1 : 0);
  for (std::size_t tried = 0; tried < count; ++tried) {
    at = (at + (step > 0 ? 1 : count - 1)) % count;
    if (result().loops[at].kind != LoopKind::hole) continue;
    selected_ = at;
    break;
  }
  return selectedHole();
}

std::string Session::freePath(const std::string& suffix, const std::string& extension) const {
  const std::string stem = std::filesystem::path(path_).replace_extension().string() + suffix;
  std::string path = stem + extension;
  for (int number = 2; std::filesystem::exists(path); ++number) {
    path = (stem + "_" + std::to_string(number)).append(extension);
  }
  return path;
}

void Session::save() {
  detail::OutputFile file(freePath("_lodd", detail::outputExtensionFor(path_)));
  detail::Cloud cloud = document()->cloud;
  putResult(cloud, result());
  const std::string warning = writeCloud(std::move(cloud), file);
  file.commit();
  message = "Saved " + file.path() + (warning.empty() ? "" : "\nWarning: " + warning);
}

}  // namespace pcl::lodd::app
