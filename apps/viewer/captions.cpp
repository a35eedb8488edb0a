#include "viewer/captions.h"

#include <pcl/lodd/option_text.h>

#include <filesystem>
#include <iomanip>
#include <sstream>

#include "common/text.h"
#include "picture/wording.h"
#include "viewer/layout.h"

namespace pcl::lodd::app {
namespace {

std::string rounded(double value, int digits = 3) {
  std::ostringstream text;
  text << std::setprecision(std::abs(value) >= 1000 ? std::max(digits, 9) : digits)
       << (std::abs(value) >= 1000 && digits < 9 ? std::round(value) : value);
  return text.str();
}

/// As much of it as the panel holds.
std::string fileName(const Session& session) {
  constexpr std::size_t kLongest = 38;
  const std::string name = displayText(std::filesystem::path(session.path()).filename().string());
  const std::string lines = wrapped(name, kLongest);
  return lines.substr(0, lines.find('\n')) + (lines.find('\n') == std::string::npos ? "" : "...");
}

std::string settings(const Session& session) {
  if (session.showsSavedResult()) return "saved result";
  const Options& options = session.options();
  std::string text = nameOf(options.method) + ", k " + std::to_string(options.k);
  if (options.method != Method::automatic) {
    text += ", ratio " +
            rounded(options.method == Method::alodd ? session.result().ratio : options.ratio);
  }
  return text + ", sensitivity " + rounded(options.sensitivity);
}

}  // namespace

std::vector<Caption> legend(const Session& session) {
  const Result& result = session.result();
  std::vector<Caption> lines = {{fileName(session), kInk},
                                {settings(session), kInk},
                                {countOf(result.classes.size(), "point"), kInk}};
  const auto points = [&](PointClass kind) {
    return std::count(result.classes.begin(), result.classes.end(), kind);
  };
  const std::size_t holes = session.holes().size();
  const auto add = [&](PointClass kind, const std::string& text) {
    lines.push_back({text, colorOf(kind)});
  };
  add(PointClass::hole,
      countOf(holes, "hole") + " (" + countOf(points(PointClass::hole), "point") + ")");
  add(PointClass::rim, countOf(result.loops.size() - holes, "rim") + " (" +
                           countOf(points(PointClass::rim), "point") + ")");
  if (points(PointClass::boundary) > 0) {
    add(PointClass::boundary,
        countOf(points(PointClass::boundary), "boundary point") + " on no loop");
  }
  if (points(PointClass::stray) > 0) {
    add(PointClass::stray, countOf(points(PointClass::stray), "stray"));
  }
  if (points(PointClass::unchecked) > 0) {
    add(PointClass::unchecked, countOf(points(PointClass::unchecked), "unchecked point"));
  }
  const auto& filled = session.document()->filled;
  if (!filled.empty()) {
    lines.push_back(
        {countOf(std::count(filled.begin(), filled.end(), true), "filled point"), kFilledColour});
  }
  return lines;
}

std::string status(const Session& session) {
  if (session.busy()) return "Working...";
  if (!session.message.empty()) return session.message;
  if (const Loop* hole = session.selectedHole()) {
    return (hole->kind == LoopKind::hole ? "Hole " : "Rim ") + std::to_string(hole->id) + ": " +
           shapeText(*hole) + "; perimeter " + rounded(hole->perimeter) + ", area " +
           rounded(hole->area);
  }
  const Cut cut = session.cut();
  const std::string hidden = cut.inside       ? "The ceiling and the near walls are cut away.    "
                             : cut.radius > 0 ? "The near side is cut away.    "
                                              : "";
  const std::string& note = session.result().note;
  return (note.empty() ? "" : note + "\n") + hidden +
         "n: next hole    < >: move the cut    ?: all keys";
}

std::string describePoint(const Session& session, int row) {
  const Result& result = session.result();
  std::string text = "Point " + std::to_string(row) + " at";
  for (const double value : session.document()->points.row(row)) {
    text += " " + rounded(value, std::abs(value) >= 1000 ? 12 : 7);
  }
  return text + ": score " + rounded(result.scores[row]) + ", " +
         (result.loop_ids[row] < 0 ? "no loop" : "loop " + std::to_string(result.loop_ids[row]));
}

ListCells cellsOf(const Loop& hole) {
  std::string cause = nameOf(hole.cause);
  std::replace(cause.begin(), cause.end(), '_', ' ');
  return {std::to_string(hole.id), hole.closed ? nameOf(hole.shape.type) : "open", sizeText(hole),
          cause};
}

std::string listFoot(std::size_t first, std::size_t count, std::size_t holes) {
  if (count == holes) return "Click a row to see that hole.";
  return std::to_string(first + 1) + " to " + std::to_string(first + count) + " of " +
         std::to_string(holes) + ". Click a row, or scroll.";
}

std::string lengthText(const Session& session, double length) {
  return rounded(length) + " " + unitLabel(session.document()->cloud);
}

}  // namespace pcl::lodd::app
