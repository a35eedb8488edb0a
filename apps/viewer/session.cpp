#include "viewer/session.h"

#include <pcl/lodd/io/writer.h>

#include <filesystem>
#include <sstream>
#include <utility>

#include "common/progress_bar.h"
#include "picture/hole_view.h"

namespace pcl::lodd::app {
namespace {

/// The first line of a filling's summary, and as many reasons as the foot of the window holds.
std::string fillingMessage(const io::Report& filled) {
  constexpr std::size_t kMostReasons = 5;
  std::istringstream summary(filled.summary());
  std::string message, line;
  for (std::size_t i = 0; i <= std::min(filled.filling().skipped.size(), kMostReasons); ++i) {
    std::getline(summary, line);
    message += (i > 0 ? "\n" : "") + line;
  }
  return message;
}

}  // namespace

Document::Document(io::Cloud input)
    : cloud(std::move(input)),
      points(cloud.points().leftCols(std::min<Eigen::Index>(3, cloud.metadata().axes.size()))),
      frame(frameOf(cloud, points)),
      splats(splatsOf(frame.toScene(MatrixRef<double>(points)))),
      chunks(chunksOf(splats)),
      colours(cloud.colors()) {
  for (const io::Field& field : cloud.fields()) {
    for (std::size_t row = 0; field.name == "lodd_filled" && row < cloud.size(); ++row) {
      filled.push_back(field.value(row) != 0);
    }
  }
}

Session::Session(std::string path, const io::Cloud& cloud, Options options, bool use_saved)
    : path_(std::move(path)), options_(std::move(options)), shown_(firstShown(cloud, use_saved)) {
  deselect();
}

Session::Shown Session::firstShown(const io::Cloud& cloud, bool use_saved) {
  std::optional<io::Report> report = use_saved ? io::restore(cloud) : std::nullopt;
  saved_ = report.has_value();
  if (!report) report = io::detect(cloud, ProgressBar().follow(options_));
  return withPicture({std::make_shared<Document>(cloud), *report, ""}, options_);
}

Session::Shown Session::withPicture(Shown shown, const Options& options) {
  const Document& document = *shown.document;
  const Result& result = shown.report.result();
  const auto path_of = [&](const Loop& loop) { return shown.report.positions(loop); };
  const Eigen::Vector3d viewpoint(document.cloud.metadata().viewpoint.data());
  Picture& picture = shown.picture;
  picture.traces = tracesOf(result.loops, path_of, document.frame);
  picture.splats = document.splats.list;
  picture.first = firstView(document.splats, picture.traces, result.view,
                            options.viewpoint.value_or(viewpoint), document.frame);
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
    return Shown{document, io::detect(document->cloud, current), ""};
  });
}

void Session::fill() {
  if (busy()) {
    message = "Still working; fill when that is done.";
    return;
  }
  FillOptions choice;
  choice.threads = options_.threads;
  if (selected_) choice.holes = {selectedHole()->id};
  start([detection = report(), choice](const Options& options) {
    const io::Report filled = io::fill(detection, choice);
    return Shown{std::make_shared<Document>(filled.cloud()), io::detect(filled.cloud(), options),
                 fillingMessage(filled)};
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
  const std::string path = freePath("_lodd", io::outputExtensions(io::Content::cloud, path_)[0]);
  std::string warnings;
  io::WriteOptions options{path_, saves_floats};
  options.warn = [&](const std::string& warning) { warnings += "\nWarning: " + warning; };
  io::write(report(), {{path}}, options);
  message = "Saved " + path + warnings;
}

}  // namespace pcl::lodd::app
