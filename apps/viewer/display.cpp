#include "viewer/display.h"

#include <X11/XKBlib.h>
#include <X11/keysym.h>

#include <stdexcept>

namespace pcl::lodd::app {

void requireDisplay() {
  Display* display = XOpenDisplay(nullptr);
  int unused = 0;
  const bool usable =
      display != nullptr && XQueryExtension(display, "GLX", &unused, &unused, &unused) != 0;
  if (display != nullptr) XCloseDisplay(display);
  if (!usable) {
    throw std::runtime_error(
        "there is no display with OpenGL to draw on. To save a picture without one, run\n"
        "  xvfb-run -a pcl_lodd_viewer INPUT --screenshot out.png");
  }
}

char characterOf(void* display, const std::string& name, bool shifted) {
  auto* server = static_cast<Display*>(display);
  KeySym symbol = XStringToKeysym(name.c_str());
  if (shifted) symbol = XkbKeycodeToKeysym(server, XKeysymToKeycode(server, symbol), 0, 1);
  return static_cast<char>(symbol <= XK_asciitilde ? symbol : 0);
}

}  // namespace pcl::lodd::app
