#pragma once

#include "viewer/session.h"

namespace pcl::lodd::app {

/// What the window must do after a key.
enum class Effect { none, text, colours, fly, screenshot };

struct Key {
  /// The character typed.
  char character;
  const char* help;
  Effect (*act)(Session&);
};

/// None of these is one of PCLVisualizer's or VTK's own: c e f g h j l m o p q r s u w x + - 0-9.
const std::vector<Key>& keys();

/// Acts on a typed character. A failure becomes the session's message.
Effect press(Session& session, char character);

std::string keyHelp();

}  // namespace pcl::lodd::app
