#pragma once

#include "common/command_line.h"

namespace pcl::lodd::app {

Command detectCommand();

}  // namespace pcl::lodd::app
