#pragma once

#include "io/file/output_file.h"
#include "viewer/session.h"

namespace pcl::lodd::app {

/// Throws, with advice, unless an X display with OpenGL can be opened. VTK would abort.
void requireDisplay();

/// Shows the session until the user quits; or draws one frame into `screenshot`, if that is given.
void showWindow(Session& session, detail::OutputFile* screenshot);

}  // namespace pcl::lodd::app
