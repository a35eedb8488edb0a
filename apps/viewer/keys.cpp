#include "viewer/keys.h"

#include <cmath>

#include "viewer/captions.h"

namespace pcl::lodd::app {
namespace {

template <typename Change>
Effect adjust(Session& session, const Change& change) {
  Options options = session.options();
  change(options);
  session.setOptions(options);
  return Effect::text;
}

template <LoopKind kKind, int kStep>
Effect flyToLoop(Session& session) {
  if (const Loop* loop = session.list.following(kKind, kStep)) {
    session.face(loop);
    return Effect::fly;
  }
  session.message = kKind == LoopKind::hole ? "No hole is listed." : "No rim is listed.";
  return Effect::text;
}

template <int kStep>
Effect moveCut(Session& session) {
  if (!session.moveCut(kStep)) session.message = "The cut is at its end.";
  return Effect::text;
}

Effect firstViewAgain(Session& session) {
  session.face(nullptr);
  return Effect::fly;
}

template <typename Change>
Effect refilter(Session& session, const Change& change) {
  Filter filter = session.list.filter();
  change(filter);
  session.list.setFilter(filter);
  return Effect::loops;
}

/// Shows each category alone in turn, and then all.
Effect nextCategory(Session& session) {
  std::set<Category> present;
  for (const Entry& entry : session.list.all()) present.insert(entry.category);
  return refilter(session, [&](Filter& filter) {
    const auto is_shown = [&](Category category) { return filter.hidden.count(category) == 0; };
    auto next = std::find_if(present.begin(), present.end(), is_shown);
    if (!filter.hidden.empty() && next != present.end()) ++next;
    filter.hidden.clear();
    if (next == present.end()) return;
    filter.hidden = present;
    filter.hidden.erase(*next);
  });
}

Effect nextShape(Session& session) {
  static const std::array<std::optional<ShapeType>, 5> turns = {
      std::nullopt, ShapeType::circle, ShapeType::slot, ShapeType::rectangle, ShapeType::free};
  return refilter(session, [](Filter& filter) {
    const auto place = std::find(turns.begin(), turns.end(), filter.shape) - turns.begin();
    filter.shape = turns[(place + 1) % turns.size()];
  });
}

/// To the next of 1, 2 or 5 times a power of ten that shows other loops than now.
template <int kStep>
Effect changeLeastSize(Session& session) {
  // The least size at which each loop is hidden. Those round lengths are at most 2.5 times apart.
  std::set<double> limits = {0};
  for (const Entry& entry : session.list.all()) {
    if (entry.size() > 0) limits.insert(roundLength(2.6 * roundLength(entry.size())));
  }
  return refilter(session, [&](Filter& filter) {
    const auto above = limits.upper_bound(filter.least_size);
    const auto same = limits.lower_bound(filter.least_size);
    if (kStep > 0 && above != limits.end()) filter.least_size = *above;
    if (kStep < 0 && same != limits.begin()) filter.least_size = *std::prev(same);
  });
}

Effect clearFilter(Session& session) {
  return refilter(session, [](Filter& filter) { filter = {}; });
}

template <Tool kTool>
Effect takeTool(Session& session) {
  session.tool = session.tool == kTool ? Tool::select : kTool;
  session.ruler.clear();
  return Effect::text;
}

template <int kStep>
Effect stepFile(Session& session) {
  session.stepFile(kStep);
  return Effect::text;
}

Effect measureTo(Session& session, int row) {
  if (row < 0) throw std::runtime_error("There is no point there. Click on the scan.");
  if (session.ruler.size() == 2) session.ruler.clear();
  session.ruler.push_back(row);
  session.message = session.ruler.size() == 2
                        ? describeRuler(session)
                        : describePoint(session, row) + "\nClick the second point.";
  return Effect::text;
}

/// The view stays, unless the loop was selected already.
Effect selectAt(Session& session, const Hit& hit) {
  const Entry* before = session.list.selected();
  const bool again = before != nullptr && before->loop == hit.loop;
  again ? session.face(hit.loop) : session.list.select(hit.loop);
  if (hit.loop != nullptr) session.message = describeLoop(*hit.loop, session.document().unit);
  // A point that shows through a hole's tint was not meant.
  if (hit.row >= 0 && (hit.loop == nullptr || session.result().loop_ids[hit.row] == hit.loop->id)) {
    session.message += (hit.loop != nullptr ? "\n" : "") + describePoint(session, hit.row);
  }
  return again ? Effect::fly : Effect::text;
}

template <int kStep>
Effect changeSensitivity(Session& session) {
  return adjust(session, [](Options& options) {
    options.sensitivity = std::clamp(options.sensitivity * std::pow(2, kStep / 2.0), 0.25, 4.0);
  });
}

template <int kStep>
Effect changeK(Session& session) {
  return adjust(session, [](Options& options) { options.k = std::max(options.k + 5 * kStep, 5); });
}

template <int kStep>
Effect changeRatio(Session& session) {
  return adjust(session, [](Options& options) {
    options.ratio = std::clamp(options.ratio * std::pow(2, kStep / 2.0), 1e-4, 1.0);
    if (options.method == Method::automatic || options.method == Method::alodd) {
      options.method = Method::lodd;
    }
  });
}

Effect nextMethod(Session& session) {
  return adjust(session, [](Options& options) {
    const bool is_last = options.method == Method::ldiv;
    options.method = static_cast<Method>(is_last ? 0 : static_cast<int>(options.method) + 1);
  });
}

Effect nextColouring(Session& session) {
  const int choices = session.document().colours.empty() ? 2 : 3;
  session.colouring = static_cast<Colouring>((static_cast<int>(session.colouring) + 1) % choices);
  return Effect::colours;
}

template <bool Session::*kFlag, Effect kEffect>
Effect toggle(Session& session) {
  session.*kFlag = !(session.*kFlag);
  return kEffect;
}

template <void (Session::*kAction)(), Effect kEffect>
Effect call(Session& session) {
  (session.*kAction)();
  return kEffect;
}

}  // namespace

const std::vector<Key>& keys() {
  static const std::vector<Key> table = {
      {'n', "fly to the next hole", flyToLoop<LoopKind::hole, 1>},
      {'b', "fly to the previous hole", flyToLoop<LoopKind::hole, -1>},
      {'N', "fly to the next rim", flyToLoop<LoopKind::rim, 1>},
      {'B', "fly to the previous rim", flyToLoop<LoopKind::rim, -1>},
      {'z', "zoom out to the first view", firstViewAgain},
      {';', "list one cause or kind alone, each in turn", nextCategory},
      {'/', "list one shape alone, each in turn", nextShape},
      {'}', "raise the least size that is listed", changeLeastSize<1>},
      {'{', "lower the least size that is listed", changeLeastSize<-1>},
      {'*', "clear the filter", clearFilter},
      {'D', "measure the distance between two clicked points", takeTool<Tool::ruler>},
      {'I', "inspect: detect again within a dragged box", takeTool<Tool::box>},
      {')', "next file (also Page Down)", stepFile<1>},
      {'(', "previous file (also Page Up)", stepFile<-1>},
      {'<', "cut more away", moveCut<-1>},
      {'>', "cut less away", moveCut<1>},
      {'v', "colour by class, by score, or as in the file", nextColouring},
      {'T', "show the triangle mesh, or the points again",
       call<&Session::toggleMesh, Effect::colours>},
      {'i', "hide or show the interior", toggle<&Session::shows_interior, Effect::colours>},
      {']', "raise the sensitivity", changeSensitivity<1>},
      {'[', "lower the sensitivity", changeSensitivity<-1>},
      {'k', "raise k", changeK<1>},
      {'K', "lower k", changeK<-1>},
      {'.', "raise the ratio", changeRatio<1>},
      {',', "lower the ratio", changeRatio<-1>},
      {'d', "next detection method", nextMethod},
      {'a', "add points across the selected hole or rim, or the listed holes",
       call<&Session::fill, Effect::text>},
      {'A', "undo the last fill (also Ctrl+Z)", call<&Session::undo, Effect::loops>},
      {'y', "save the result, or the mesh, beside the input", call<&Session::save, Effect::text>},
      {'t', "take a screenshot", [](Session& /*session*/) { return Effect::screenshot; }},
      {'?', "show or hide this help", toggle<&Session::shows_help, Effect::text>},
  };
  return table;
}

Effect perform(Session& session, const Action& action) {
  try {
    session.message.clear();
    return action(session);
  } catch (const std::exception& error) {
    session.message = error.what();
    return Effect::text;
  }
}

Effect press(Session& session, char character) {
  for (const Key& key : keys()) {
    if (key.character == character) return perform(session, key.act);
  }
  return Effect::none;
}

Effect click(Session& session, const Hit& hit) {
  return perform(session, [&](Session& own) {
    return own.tool == Tool::ruler ? measureTo(own, hit.row) : selectAt(own, hit);
  });
}

Effect finishBox(Session& session, const Projection& projection, const Pixels& box) {
  return perform(session, [&](Session& own) {
    const bool is_click = box.diagonal().norm() <= kSlipPixels;
    own.detectWithin(is_click ? std::nullopt : std::optional(rowsIn(own, projection, box)));
    own.tool = Tool::select;
    return Effect::text;
  });
}

std::string keyHelp() {
  std::string text;
  for (const Key& key : keys()) {
    text += std::string("  ") + key.character + "      " + key.help + "\n";
  }
  return text +
         "  click  select a loop, and again to face it; or describe a point\n  q      quit\n";
}

}  // namespace pcl::lodd::app
