#pragma once

#include "common/command_line.h"

namespace pcl::lodd::app {

Command detectCommand();
Command fillCommand();
Command meshCommand();
Command surveyCommand();
Command clusterCommand();
Command splitCommand();

}  // namespace pcl::lodd::app
