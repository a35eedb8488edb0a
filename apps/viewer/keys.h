#pragma once

#include "viewer/picking.h"

namespace pcl::lodd::app {

/// What the window must do after a key or a click.
enum class Effect { none, text, colours, loops, fly, screenshot };

using Action = std::function<Effect(Session&)>;

struct Key {
  /// The character typed.
  char character;
  const char* help;
  Effect (*act)(Session&);
};

/// None of these is one of PCLVisualizer's or VTK's own: c e f g h j l m o p q r s u w x + - 0-9.
const std::vector<Key>& keys();

/// A failure becomes the session's message, here and in the next three.
Effect perform(Session& session, const Action& action);

/// Acts on a typed character.
Effect press(Session& session, char character);

/// Acts on a click in the picture, with the session's tool.
Effect click(Session& session, const Hit& hit);

/// Detects within a box that was dragged, or in the whole cloud if it has no area.
Effect finishBox(Session& session, const Projection& projection, const Pixels& box);

std::string keyHelp();

}  // namespace pcl::lodd::app
