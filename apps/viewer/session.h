#pragma once

#include <pcl/lodd/io/report.h>

#include <atomic>
#include <future>
#include <memory>
#include <optional>

#include "picture/first_view.h"
#include "picture/levels.h"

namespace pcl::lodd::app {

using namespace picture;

/// A cloud and what is derived from it. It never changes, so a worker can read it during drawing.
struct Document {
  explicit Document(io::Cloud input);

  io::Cloud cloud;
  /// The first three coordinates.
  Matrix<double> points;
  Frame frame;
  Splats splats;
  std::vector<Chunk> chunks;
  std::vector<Rgb> colours;
  /// Which points filling added; empty if none.
  std::vector<bool> filled;
};

/// What is drawn of one result.
struct Picture {
  /// One for each loop.
  std::vector<Trace> traces;
  /// The document's, made to stop at those loops.
  std::vector<Splat> splats;
  FirstView first;
};

enum class Colouring { classes, score, file };

/// The viewer's state, with no window.
class Session {
 public:
  /// Shows a saved result as it is if `use_saved`; otherwise detects, and returns when that is
  /// done.
  Session(std::string path, const io::Cloud& cloud, Options options, bool use_saved);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  const std::string& path() const { return path_; }
  const std::shared_ptr<const Document>& document() const { return shown_.document; }
  const Result& result() const { return shown_.report.result(); }
  const io::Report& report() const { return shown_.report; }
  const Picture& picture() const { return shown_.picture; }
  const Trace& traceOf(const Loop& loop) const {
    return picture().traces[&loop - result().loops.data()];
  }
  const Options& options() const { return options_; }
  bool showsSavedResult() const { return saved_; }

  /// Detects again in the background. A newer request replaces one that is under way.
  void setOptions(const Options& options);
  /// Fills the selected hole or rim, or all holes if none is selected, in the background.
  void fill();
  /// Writes the labelled cloud beside the input, under a name that is not taken.
  void save();
  bool busy() const { return work_.valid(); }
  /// Takes up a finished computation. True if there was one.
  bool poll();

  /// Largest first.
  std::vector<const Loop*> loopsOf(LoopKind kind) const;
  std::vector<const Loop*> holes() const { return loopsOf(LoopKind::hole); }
  /// Selects a loop, or with null none. The list scrolls to a hole.
  void select(const Loop* hole);
  /// Selects the next loop of a kind, or with -1 the previous. Null if there is none.
  const Loop* stepLoop(LoopKind kind, int step);
  const Loop* selectedHole() const { return selected_; }
  void deselect() { select(nullptr); }

  /// The place, among the holes, of the list's top row.
  int firstListed() const { return first_listed_; }
  void scrollList(int rows);
  void setListLength(int rows);

  /// The view of the selected hole, or else the first view.
  const Shot& shot() const { return shot_; }
  Cut cut() const { return shot_.cut.moved(cut_steps_); }
  void moveCut(int steps) { cut_steps_ = std::min(cut_steps_ + steps, shot_.cut.last_step); }

  /// A path beside the input that no file has.
  std::string freePath(const std::string& suffix, const std::string& extension) const;

  Colouring colouring = Colouring::classes;
  bool shows_interior = true;
  bool shows_help = false;
  /// As WriteOptions::floats.
  bool saves_floats = false;
  /// What happened last, for the foot of the window.
  std::string message;

 private:
  struct Shown {
    std::shared_ptr<const Document> document;
    io::Report report;
    std::string message;
    Picture picture = {};
  };

  Shown firstShown(const io::Cloud& cloud, bool use_saved);
  static Shown withPicture(Shown shown, const Options& options);
  void start(std::function<Shown(const Options&)> task);

  std::string path_;
  Options options_;
  bool saved_ = false;
  Shown shown_;
  const Loop* selected_ = nullptr;
  int first_listed_ = 0;
  int list_length_ = 1;
  Shot shot_;
  int cut_steps_ = 0;
  std::atomic<bool> cancelled_{false};
  bool outdated_ = false;
  std::future<Shown> work_;
};

}  // namespace pcl::lodd::app
