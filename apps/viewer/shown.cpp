#include "viewer/shown.h"

#include <map>

namespace pcl::lodd::app {
namespace {

Shown withPicture(Shown shown) {
  const Document& document = *shown.document;
  const Result& result = shown.report.result();
  const auto path_of = [&](const Loop& loop) { return shown.report.positions(loop); };
  const Eigen::Vector3d viewpoint(document.cloud.metadata().viewpoint.data());
  Picture picture;
  picture.traces = tracesOf(result.loops, path_of, document.frame);
  picture.entries = entriesOf(result.loops);
  picture.splats = document.splats.list;
  picture.first = firstView(document.splats, picture.traces, result.view,
                            shown.options.viewpoint.value_or(viewpoint), document.frame);
  keepOutOfGaps(picture.splats, picture.traces, picture.first);
  shown.picture = std::make_shared<Picture>(std::move(picture));
  shown.options.progress = nullptr;
  return shown;
}

/// Names a loop by the loop of a later detection that has the most of its points.
std::string laterName(const Loop& loop, const Result& later) {
  std::map<int, int> votes;
  for (const int row : loop.indices) {
    if (later.loop_ids[row] >= 0) ++votes[later.loop_ids[row]];
  }
  if (votes.empty()) return "A loop that is no longer listed";
  const auto fewer = [](const auto& a, const auto& b) { return a.second < b.second; };
  const Loop& successor = later.loops[std::max_element(votes.begin(), votes.end(), fewer)->first];
  return loopName(successor) + (successor.kind == loop.kind ? "" : " has taken in a loop that");
}

/// The first line of a filling's summary, and as many reasons as the foot of the window holds. The
/// loops that stay open have the ids of the detection `after` it.
std::string fillingMessage(const io::Report& filling, const Result& after) {
  constexpr std::size_t kMostReasons = 5;
  const std::string summary = filling.summary();
  std::string message = summary.substr(0, summary.find('\n'));
  const std::vector<Loop>& before = filling.result().loops;
  const std::vector<SkippedHole>& skipped = filling.filling().skipped;
  for (std::size_t i = 0; i < std::min(skipped.size(), kMostReasons); ++i) {
    const auto is_it = [&](const Loop& loop) { return loop.id == skipped[i].loop_id; };
    message += "\n" + laterName(*std::find_if(before.begin(), before.end(), is_it), after) +
               " is left open: " + skipped[i].reason + ".";
  }
  if (skipped.size() > kMostReasons) {
    message += "\nIn all, " + std::to_string(skipped.size()) + " are left open.";
  }
  return message;
}

}  // namespace

Document::Document(io::Cloud input)
    : cloud(std::move(input)),
      points(cloud.points().leftCols(std::min<Eigen::Index>(3, cloud.metadata().axes.size()))),
      frame(frameOf(cloud, points)),
      unit(unitOf(cloud)),
      splats(splatsOf(frame.toScene(MatrixRef<double>(points)))),
      chunks(chunksOf(splats)),
      colours(cloud.colors()) {
  for (const io::Field& field : cloud.fields()) {
    for (std::size_t row = 0; field.name == "lodd_filled" && row < cloud.size(); ++row) {
      filled.push_back(field.value(row) != 0);
    }
  }
}

std::vector<int> Document::rowsAt(const std::vector<int>& chosen) const {
  const Positions positions = frame.toScene(MatrixRef<double>(points));
  const auto key = [&](std::size_t row) {
    return std::array{positions[row].x(), positions[row].y(), positions[row].z()};
  };
  std::vector<std::array<float, 3>> keys;
  keys.reserve(chosen.size());
  for (const int splat : chosen) keys.push_back(key(splats.rows[splat]));
  std::sort(keys.begin(), keys.end());
  std::vector<int> rows;
  for (int row = 0; row < points.rows(); ++row) {
    if (positions[row].allFinite() && std::binary_search(keys.begin(), keys.end(), key(row))) {
      rows.push_back(row);
    }
  }
  return rows;
}

Shown opened(const io::Cloud& cloud, const Options& options, bool use_saved) {
  const std::optional<io::Report> saved = use_saved ? io::restore(cloud) : std::nullopt;
  const auto document = std::make_shared<Document>(cloud);
  return saved ? withPicture({document, *saved, options, true}) : detected(document, options);
}

Shown unreadable(const std::string& reason, const Options& options) {
  const io::Cloud none(0, {{"x"}, {"y"}, {"z"}});
  Result result;
  result.note = reason;
  return withPicture({std::make_shared<Document>(none), {none, result}, options, false, reason});
}

Shown detected(std::shared_ptr<const Document> document, const Options& options) {
  const io::Report report = io::detect(document->cloud, options);
  return withPicture({std::move(document), report, options});
}

Shown filled(const io::Report& detection, std::vector<int> ids, Options options) {
  FillOptions choice;
  choice.threads = options.threads;
  choice.holes = std::move(ids);
  const io::Report filling = io::fill(detection, choice);
  for (std::size_t row = detection.cloud().size();
       options.surface_indices && row < filling.cloud().size(); ++row) {
    options.surface_indices->push_back(static_cast<int>(row));
  }
  Shown shown = detected(std::make_shared<Document>(filling.cloud()), options);
  shown.message = fillingMessage(filling, shown.report.result());
  return shown;
}

Shown meshed(Shown shown, Options options) {
  // The faces only colour the mesh.
  options.faces = false;
  try {
    shown.meshing = io::mesh(shown.document->cloud, options);
  } catch (const std::invalid_argument& error) {
    shown.message += std::string(shown.message.empty() ? "" : "\n") + "No mesh: " + error.what();
  }
  return shown;
}

}  // namespace pcl::lodd::app
