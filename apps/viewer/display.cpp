#include "viewer/window.h"

// Xlib's macros break Eigen, so it comes last.
#include <X11/Xlib.h>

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

}  // namespace pcl::lodd::app
