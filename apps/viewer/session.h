#pragma once

#include <atomic>
#include <deque>
#include <future>

#include "viewer/loop_list.h"
#include "viewer/shown.h"

namespace pcl::lodd::app {

/// The files to step through.
struct Inputs {
  std::vector<std::string> paths;
  std::function<io::Cloud(const std::string&)> read;
  /// Whether a file that holds a result shows it, in place of a new detection.
  bool use_saved = true;
};

enum class Colouring { classes, score, file };

/// What the left button does in the picture, besides turning it.
enum class Tool { select, ruler, box };

/// The viewer's state, with no window.
class Session {
 public:
  /// Returns when the first file is shown.
  Session(Inputs inputs, Options options);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  const std::vector<std::string>& paths() const { return inputs_.paths; }
  /// The place of the file that is shown.
  std::size_t file() const { return file_; }
  const std::string& path() const { return paths()[file_]; }
  const Shown& shown() const { return shown_; }
  const Document& document() const { return *shown_.document; }
  const Result& result() const { return shown_.report.result(); }
  const Picture& picture() const { return *shown_.picture; }
  const Trace& traceOf(const Loop& loop) const {
    return picture().traces[&loop - result().loops.data()];
  }
  /// Those that were last asked for.
  const Options& options() const { return options_; }

  /// Detects again in the background. A newer request replaces one that is under way.
  void setOptions(const Options& options);
  /// The same for the next file, or with -1 the previous.
  void stepFile(int step);
  /// Detects in these rows alone, or with none in all. This and the next three throw while busy.
  void detectWithin(std::optional<std::vector<int>> rows);
  /// Fills the selected hole or rim, or else the listed holes, in the background.
  void fill();
  /// Goes back to before the last fill.
  void undo();
  /// Shows the mesh, which is made in the background and again after each detection; or the points.
  void toggleMesh();
  /// Writes the labelled cloud, or the mesh if that is shown, beside the input, under a name that
  /// is not taken.
  void save();
  bool busy() const { return work_.valid(); }
  /// Takes up a finished computation. True if there was one.
  bool poll();

  /// Selects a loop and takes its shot, or with null the first view.
  void face(const Loop* loop);
  const Shot& shot() const { return shot_; }
  Cut cut() const { return shot_.cut.moved(cut_steps_); }
  /// False if the cut is at its end.
  bool moveCut(int steps);

  /// A path beside the input that no file has.
  std::string freePath(const std::string& suffix, const std::string& extension) const;

  LoopList list;
  Tool tool = Tool::select;
  /// The rows, at most two, that the ruler joins.
  std::vector<int> ruler;
  Colouring colouring = Colouring::classes;
  bool shows_interior = true;
  bool shows_help = false;
  /// As WriteOptions::floats.
  bool saves_floats = false;
  /// What happened last, for the foot of the window.
  std::string message;

 private:
  void requireIdle() const;
  void start(std::function<Shown(const Options&)> task);
  /// Starts the work for `wanted_file_` and `options_`, once any other has stopped.
  void refresh();
  void show(Shown shown);

  Inputs inputs_;
  std::size_t file_ = 0;
  std::size_t wanted_file_ = 0;
  Options options_;
  Shown shown_;
  /// What was shown before each of the last fills.
  std::deque<Shown> history_;
  Shot shot_;
  int cut_steps_ = 0;
  std::atomic<bool> cancelled_{false};
  std::future<Shown> work_;
};

}  // namespace pcl::lodd::app
