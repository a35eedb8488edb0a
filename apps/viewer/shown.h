// What the viewer shows, and the work that makes it. None of it changes once it is made, so a
// worker can read it during drawing.
#pragma once

#include <pcl/lodd/io/report.h>

#include <memory>

#include "picture/first_view.h"
#include "picture/legend.h"
#include "picture/levels.h"
#include "picture/wording.h"

namespace pcl::lodd::app {

using namespace picture;

/// A cloud and what is derived from it.
struct Document {
  explicit Document(io::Cloud input);

  Eigen::Vector3d scenePosition(int row) const { return frame.toScene(positionIn(points, row)); }
  /// Every row that lies at one of these splats, in rising order.
  std::vector<int> rowsAt(const std::vector<int>& chosen) const;

  io::Cloud cloud;
  /// The first three coordinates.
  Matrix<double> points;
  Frame frame;
  Unit unit;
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
  std::vector<Entry> entries;
  /// The document's, made to stop at those loops.
  std::vector<Splat> splats;
  FirstView first;
};

struct Shown {
  std::shared_ptr<const Document> document;
  io::Report report;
  /// Those that gave the report.
  Options options;
  /// Whether the report is the one that the file was saved with.
  bool saved = false;
  /// What came of the work, for the foot of the window.
  std::string message = {};
  std::shared_ptr<const Picture> picture = nullptr;
  /// If set, its mesh is drawn in place of the discs.
  std::optional<io::Report> meshing = std::nullopt;
};

/// Shows a saved result as it is if `use_saved`, and otherwise detects.
Shown opened(const io::Cloud& cloud, const Options& options, bool use_saved);

/// No points, and a note that says why.
Shown unreadable(const std::string& reason, const Options& options);

Shown detected(std::shared_ptr<const Document> document, const Options& options);

/// Fills the loops of these ids, or all holes if there are none, and detects again.
Shown filled(const io::Report& detection, std::vector<int> ids, Options options);

/// Adds the mesh, or a message that says why there is none.
Shown meshed(Shown shown, Options options);

}  // namespace pcl::lodd::app
