#include "viewer/captions.h"

#include <pcl/lodd/option_text.h>

#include <iomanip>
#include <sstream>

#include "common/text.h"

namespace pcl::lodd::app {
namespace {

std::string rounded(double value, int digits = 3) {
  std::ostringstream text;
  text << std::setprecision(std::abs(value) >= 1000 ? std::max(digits, 9) : digits)
       << (std::abs(value) >= 1000 && digits < 9 ? std::round(value) : value);
  return text.str();
}

std::string meshText(const Session& session) {
  const Mesh& mesh = session.shown().meshing->mesh();
  const Unit& unit = session.document().unit;
  return "Mesh: " + countOf(mesh.triangles.size(), "triangle") + ", " +
         countOf(mesh.pieces, "piece") + ", " + countOf(mesh.open_loops, "open loop") + ", area " +
         rounded(mesh.area, 4) + suffix(unit.area) +
         (mesh.volume ? ", volume " + rounded(*mesh.volume, 4) + suffix(unit.volume) : "");
}

}  // namespace

std::string settingsText(const Session& session) {
  if (session.shown().saved) return "saved result";
  const Options& options = session.options();
  std::string text = nameOf(options.method) + ", k " + std::to_string(options.k);
  if (options.method != Method::automatic) {
    text += ", ratio " +
            rounded(options.method == Method::alodd ? session.result().ratio : options.ratio);
  }
  return text + ", sensitivity " + rounded(options.sensitivity);
}

std::string status(const Session& session) {
  if (session.busy()) return "Working...";
  if (!session.message.empty()) return session.message;
  if (session.tool == Tool::ruler) return "Click two points to measure between them.    Esc: stop";
  if (session.tool == Tool::box) {
    return "Drag a box to detect within it, or click to detect in the whole cloud.    Esc: stop";
  }
  if (const Entry* entry = session.list.selected()) {
    return describeLoop(*entry->loop, session.document().unit);
  }
  const Cut cut = session.cut();
  const std::string hidden = cut.inside       ? "The ceiling and the near walls are cut away.    "
                             : cut.radius > 0 ? "The near side is cut away.    "
                                              : "";
  const std::string& note = session.result().note;
  const std::string mesh = session.shown().meshing ? meshText(session) + "\n" : "";
  return (note.empty() ? "" : note + "\n") + mesh + hidden +
         "n: next hole    D: measure    ?: all keys";
}

std::string describePoint(const Session& session, int row) {
  const Result& result = session.result();
  std::string text = "Point " + std::to_string(row) + " at";
  for (const double value : session.document().points.row(row)) {
    text += " " + rounded(value, std::abs(value) >= 1000 ? 12 : 7);
  }
  if (!result.face_ids.empty() && result.face_ids[row] >= 0)
    text += ", in face " + std::to_string(result.face_ids[row]);
  return text + ": score " + rounded(result.scores[row]) + ", " +
         (result.loop_ids[row] < 0 ? "no loop" : "loop " + std::to_string(result.loop_ids[row]));
}

Eigen::Vector3d rulerOffset(const Session& session) {
  const Document& document = session.document();
  return document.frame.scale() *
         (document.scenePosition(session.ruler[1]) - document.scenePosition(session.ruler[0]));
}

std::string describeRuler(const Session& session) {
  const Eigen::Vector3d offset = rulerOffset(session);
  return "Distance " + lengthText(session, offset.norm()) + " from point " +
         std::to_string(session.ruler[0]) + " to point " + std::to_string(session.ruler[1]) + ": " +
         rounded(offset.x(), 4) + " in x, " + rounded(offset.y(), 4) + " in y, " +
         rounded(offset.z(), 4) + " in z";
}

std::string lengthText(const Session& session, double length) {
  return rounded(length, 4) + suffix(session.document().unit.length);
}

}  // namespace pcl::lodd::app
