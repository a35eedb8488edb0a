#include "viewer/captions.h"

#include <filesystem>
#include <iomanip>
#include <sstream>

#include "core/option_table.h"
#include "io/result/palette.h"
#include "io/result/shape_text.h"
#include "io/text/encoding.h"
#include "io/text/text.h"

namespace pcl::lodd::app {
namespace {

using detail::countOf;

std::string rounded(double value, int digits = 3) {
  std::ostringstream text;
  text << std::setprecision(std::abs(value) >= 1000 ? std::max(digits, 9) : digits)
       << (std::abs(value) >= 1000 && digits < 9 ? std::round(value) : value);
  return text.str();
}

std::string settings(const Session& session) {
  if (session.showsSavedResult()) return "saved result";
  const Options& options = session.options();
  std::string text = detail::methodName(options.method) + ", k " + std::to_string(options.k);
  if (options.method != Method::automatic) {
    text += ", ratio " +
            rounded(options.method == Method::alodd ? session.result().ratio : options.ratio);
  }
  return text + ", sensitivity " + rounded(options.sensitivity);
}

}  // namespace

std::vector<Caption> legend(const Session& session) {
  const Result& result = session.result();
  std::vector<Caption> lines = {
      {detail::asUtf8(std::filesystem::path(session.path()).filename().string()), kInk},
      {countOf(result.classes.size(), "point") + "; " + settings(session), kInk}};
  const auto points = [&](PointClass kind) {
    return std::count(result.classes.begin(), result.classes.end(), kind);
  };
  const std::size_t holes =
      std::count_if(result.loops.begin(), result.loops.end(),
                    [](const Loop& loop) { return loop.kind == LoopKind::hole; });
  const auto add = [&](PointClass kind, const std::string& text) {
    lines.push_back({text, detail::classColour(kind)});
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
    return "Hole " + std::to_string(hole->id) + ": " + detail::shapeText(*hole) + "; perimeter " +
           rounded(hole->perimeter) + ", area " + rounded(hole->area);
  }
  return session.result().note.empty() ? "n: next hole    ?: all keys" : session.result().note;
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

std::string labelOf(const Loop& hole) {
  const ShapeType type = hole.shape.type;
  std::string text = "#" + std::to_string(hole.id) + "  ";
  if (type == ShapeType::slot || type == ShapeType::rectangle) {
    text += detail::shapeName(type) + " " + detail::sizeText(hole);
  } else {
    text += (type == ShapeType::free ? "free, \u00D8 " : "\u00D8 ") +
            detail::measureText(hole.diameter, hole);
  }
  return hole.cause == Cause::unknown ? text : text + ", " + detail::causeName(hole.cause);
}

}  // namespace pcl::lodd::app
