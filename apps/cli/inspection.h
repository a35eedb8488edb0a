// The flags with which detect and survey serve spreadsheets, browsers and inspection scripts.
#pragma once

#include <pcl/lodd/result.h>

#include "common/command_line.h"
#include "common/outputs.h"

namespace pcl::lodd::app {

Flag holesTableFlag();
/// Null without that flag.
detail::OutputFile* openHolesTable(Outputs& outputs);
Flag pageFlag();
/// Null without that flag. Throws in a build that cannot write pages.
detail::OutputFile* openPage(Outputs& outputs);
Flag failOnHolesFlag();

/// With --fail-on-holes, throws HolesFound if one of the loops is a hole. It is a command's last
/// step, so that the outputs say which.
void failOnHoles(const Arguments& arguments, const std::vector<Loop>& loops);

}  // namespace pcl::lodd::app
