// All that asks the X server directly.
#pragma once

#include <string>

namespace pcl::lodd::app {

/// Throws, with advice, unless an X display with OpenGL can be opened. VTK would abort.
void requireDisplay();

/// The ASCII character of the key that X calls `name`, or 0. With `shifted`, it is the one that
/// Shift gives on that key of the display's keyboard.
char characterOf(void* display, const std::string& name, bool shifted);

}  // namespace pcl::lodd::app
