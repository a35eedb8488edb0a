#pragma once

#include "os/output_file.h"
#include "viewer/session.h"

namespace pcl::lodd::app {

/// Shows the session until the user quits; or draws one frame into `screenshot`, if that is given.
void showWindow(Session& session, detail::OutputFile* screenshot);

}  // namespace pcl::lodd::app
