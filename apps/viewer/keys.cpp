#include "viewer/keys.h"

#include <cmath>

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
  if (session.stepLoop(kKind, kStep) != nullptr) return Effect::fly;
  session.message = kKind == LoopKind::hole ? "There is no hole." : "There is no rim.";
  return Effect::text;
}

template <int kStep>
Effect moveCut(Session& session) {
  session.moveCut(kStep);
  return Effect::text;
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
  const int choices = session.document()->colours.empty() ? 2 : 3;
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
      {'z', "zoom out to the first view", call<&Session::deselect, Effect::fly>},
      {'<', "cut more away", moveCut<-1>},
      {'>', "cut less away", moveCut<1>},
      {'v', "colour by class, by score, or as in the file", nextColouring},
      {'i', "hide or show the interior", toggle<&Session::shows_interior, Effect::colours>},
      {']', "raise the sensitivity", changeSensitivity<1>},
      {'[', "lower the sensitivity", changeSensitivity<-1>},
      {'k', "raise k", changeK<1>},
      {'K', "lower k", changeK<-1>},
      {'.', "raise the ratio", changeRatio<1>},
      {',', "lower the ratio", changeRatio<-1>},
      {'d', "next detection method", nextMethod},
      {'a', "add points across the selected hole or rim, or all holes",
       call<&Session::fill, Effect::text>},
      {'y', "save the result beside the input", call<&Session::save, Effect::text>},
      {'t', "take a screenshot", [](Session& /*session*/) { return Effect::screenshot; }},
      {'?', "show or hide this help", toggle<&Session::shows_help, Effect::text>},
  };
  return table;
}

Effect press(Session& session, char character) {
  for (const Key& key : keys()) {
    if (key.character != character) continue;
    try {
      session.message.clear();
      return key.act(session);
    } catch (const std::exception& error) {
      session.message = error.what();
      return Effect::text;
    }
  }
  return Effect::none;
}

std::string keyHelp() {
  std::string text;
  for (const Key& key : keys()) {
    text += std::string("  ") + key.character + "      " + key.help + "\n";
  }
  return text +
         "  click  fly to a hole in the list, or show a point's coordinates, score and loop\n  q   "
         "   quit\n";
}

}  // namespace pcl::lodd::app
