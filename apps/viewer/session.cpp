#include "viewer/session.h"

#include <pcl/lodd/io/writer.h>

#include <filesystem>
#include <utility>

#include "common/progress_bar.h"
#include "picture/hole_view.h"

namespace pcl::lodd::app {
namespace {

// Each fill that can be undone holds a copy of the cloud.
constexpr std::size_t kMostUndos = 10;

/// Any failure names the file.
Shown openFile(const Inputs& inputs, std::size_t file, const Options& options) {
  const std::string& path = inputs.paths[file];
  try {
    return opened(inputs.read(path), options, inputs.use_saved);
  } catch (const io::FileError&) {
    throw;
  } catch (const io::UsageError&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(path + ": " + error.what());
  }
}

}  // namespace

Session::Session(Inputs inputs, Options options)
    : inputs_(std::move(inputs)),
      options_(std::move(options)),
      shown_(openFile(inputs_, 0, ProgressBar().follow(options_))) {
  list.setEntries(picture().entries);
  face(nullptr);
}

Session::~Session() { cancelled_ = true; }

void Session::requireIdle() const {
  if (busy()) throw std::runtime_error("Still working; try again when that is done.");
}

void Session::start(std::function<Shown(const Options&)> task) {
  Options options = options_;
  options.progress = [this](double /*share*/) {
    if (cancelled_) throw std::runtime_error("cancelled");
  };
  const bool has_mesh = shown_.meshing.has_value();
  work_ = std::async(std::launch::async, [task = std::move(task), options, has_mesh] {
    return has_mesh ? meshed(task(options), options) : task(options);
  });
}

void Session::refresh() {
  if (busy()) {
    cancelled_ = true;
  } else if (wanted_file_ == file_) {
    start([document = shown_.document](const Options& options) {
      return detected(document, options);
    });
  } else {
    start([inputs = inputs_, file = wanted_file_](Options options) {
      options.surface_indices.reset();
      try {
        return openFile(inputs, file, options);
      } catch (const std::exception& error) {
        return unreadable(error.what(), options);
      }
    });
  }
}

void Session::setOptions(const Options& options) {
  options_ = options;
  inputs_.use_saved = false;
  refresh();
}

void Session::stepFile(int step) {
  const std::size_t count = paths().size();
  if (count == 1)
    throw std::runtime_error("There is no other file. Name several to step through them.");
  wanted_file_ = (wanted_file_ + count + step) % count;
  refresh();
}

void Session::detectWithin(std::optional<std::vector<int>> rows) {
  requireIdle();
  if (rows && rows->empty()) throw std::runtime_error("There is no point in that box.");
  options_.surface_indices = std::move(rows);
  refresh();
}

void Session::fill() {
  requireIdle();
  std::vector<int> ids;
  const Entry* selected = list.selected();
  for (const Entry& entry : list.listed()) {
    if (selected != nullptr ? &entry == selected : entry.loop->kind == LoopKind::hole) {
      ids.push_back(entry.loop->id);
    }
  }
  if (ids.empty()) throw std::runtime_error("No hole is listed. Select a rim to cap it.");
  // A hole that is named may get a cap, so none is named where all are meant.
  if (selected == nullptr && list.listed().size() == list.all().size()) ids.clear();
  start([detection = shown_.report, ids](const Options& options) {
    return filled(detection, ids, options);
  });
}

void Session::undo() {
  requireIdle();
  if (history_.empty()) throw std::runtime_error("There is no fill to undo.");
  show(std::move(history_.back()));
  history_.pop_back();
  message = "The fill is undone.";
}

void Session::toggleMesh() {
  requireIdle();
  shown_.message.clear();
  if (shown_.meshing) return shown_.meshing.reset();
  start([shown = shown_](const Options& options) { return meshed(shown, options); });
}

void Session::show(Shown shown) {
  // The old loops live until the list has let go of them.
  std::swap(shown_, shown);
  list.setEntries(picture().entries);
  options_ = shown_.options;
  ruler.clear();
  message = shown_.message;
}

bool Session::poll() {
  if (!busy() || work_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return false;
  if (cancelled_.exchange(false)) {
    work_ = {};
    refresh();
    return false;
  }
  try {
    Shown next = work_.get();
    const bool is_other_file = std::exchange(file_, wanted_file_) != wanted_file_;
    if (is_other_file) {
      history_.clear();
    } else if (next.document->cloud.size() > document().cloud.size()) {
      if (history_.size() == kMostUndos) history_.pop_front();
      history_.push_back(shown_);
    }
    show(std::move(next));
    if (is_other_file) face(nullptr);
  } catch (const std::exception& error) {
    options_ = shown_.options;
    message = error.what();
  }
  return true;
}

void Session::face(const Loop* loop) {
  list.select(loop);
  shot_ = loop != nullptr ? holeView(traceOf(*loop), picture().first) : picture().first.shot;
  cut_steps_ = 0;
}

bool Session::moveCut(int steps) {
  const int moved = std::clamp(cut_steps_ + steps, shot_.cut.first_step, shot_.cut.last_step);
  return std::exchange(cut_steps_, moved) != moved;
}

std::string Session::freePath(const std::string& suffix, const std::string& extension) const {
  const std::string stem = std::filesystem::path(path()).replace_extension().string() + suffix;
  std::string free = stem + extension;
  for (int number = 2; std::filesystem::exists(free); ++number) {
    free = (stem + "_" + std::to_string(number)).append(extension);
  }
  return free;
}

void Session::save() {
  const io::Content content = shown_.meshing ? io::Content::mesh : io::Content::cloud;
  const std::string output =
      freePath(shown_.meshing ? "_mesh" : "_lodd", io::outputExtensions(content, path())[0]);
  std::string warnings;
  io::WriteOptions options{path(), saves_floats};
  options.warn = [&](const std::string& warning) { warnings += "\nWarning: " + warning; };
  io::write(shown_.meshing.value_or(shown_.report), {{output, content}}, options);
  message = "Saved " + output + warnings;
}

}  // namespace pcl::lodd::app
