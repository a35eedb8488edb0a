#include "viewer/session.h"

#include <filesystem>

#include "common/progress_bar.h"
#include "io/cloud_file.h"
#include "io/result/filled_rows.h"
#include "io/result/result_fields.h"
#include "io/result/summary.h"
#include "picture/hole_view.h"

namespace pcl::lodd::app {

Document::Document(detail::Cloud input)
    : cloud(std::move(input)),
      points(cloud.doubleCoordinates().leftCols(
          std::min<Eigen::Index>(3, static_cast<Eigen::Index>(cloud.axes.size())))),
      frame(points, cloud.crs),
      splats(splatsOf(frame.toScene(MatrixRef<double>(points)))),
      chunks(chunksOf(splats)),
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
  shown_ = withPicture(std::move(shown_), options_);
  deselect();
}

Session::Shown Session::withPicture(Shown shown, const Options& options) {
  const Document& document = *shown.document;
  const auto path_of = [&](const Loop& loop) { return pathIn(document.cloud, loop); };
  Picture& picture = shown.picture;
  picture.traces = tracesOf(shown.result.loops, path_of, document.frame);
  picture.splats = document.splats.list;
  picture.first =
      firstView(document.splats, picture.traces, shown.result.view,
                options.viewpoint.value_or(document.cloud.sensor().viewpoint), document.frame);
  keepOutOfGaps(picture.splats, picture.traces, picture.first);
  return shown;
}

Session::~Session() { cancelled_ = true; }

void Session::start(std::function<Shown(const Options&)> task) {
  cancelled_ = false;
  Options options = options_;
  options.progress = [this](double /*share*/) {
    if (cancelled_) throw std::runtime_error("cancelled");
  };
  work_ = std::async(std::launch::async, [task = std::move(task), options] {
    return withPicture(task(options), options);
  });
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
    deselect();
  } catch (const std::exception& error) {
    message = outdated_ ? "" : error.what();
  }
  if (std::exchange(outdated_, false)) setOptions(Options(options_));
  return true;
}

std::vector<const Loop*> Session::loopsOf(LoopKind kind) const {
  std::vector<const Loop*> loops;
  for (const Loop& loop : result().loops) {
    if (loop.kind == kind) loops.push_back(&loop);
  }
  return loops;
}

void Session::select(const Loop* hole) {
  selected_ = hole;
  shot_ = hole != nullptr ? holeView(traceOf(*hole), picture().first) : picture().first.shot;
  cut_steps_ = 0;
  const std::vector<const Loop*> all = holes();
  const auto place = static_cast<int>(std::find(all.begin(), all.end(), hole) - all.begin());
  if (place < static_cast<int>(all.size()))
    first_listed_ = std::clamp(first_listed_, place - list_length_ + 1, place);
  scrollList(0);
}

const Loop* Session::stepLoop(LoopKind kind, int step) {
  std::vector<const Loop*> all = loopsOf(kind);
  if (all.empty()) return nullptr;
  if (step < 0) std::reverse(all.begin(), all.end());
  const auto at = std::find(all.begin(), all.end(), selected_);
  select(all.end() - at > 1 ? at[1] : all.front());
  return selected_;
}

void Session::scrollList(int rows) {
  const int last = static_cast<int>(holes().size()) - list_length_;
  first_listed_ = std::max(0, std::min(first_listed_ + rows, last));
}

void Session::setListLength(int rows) {
  list_length_ = rows;
  scrollList(0);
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
