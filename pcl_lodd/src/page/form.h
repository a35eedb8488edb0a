#pragma once

#include <string_view>

namespace pcl::lodd::picture {

/// web/page.html with its styles and scripts in place, and blanks such as `{{data}}`. Empty in a
/// build without three.js.
std::string_view pageForm();

}  // namespace pcl::lodd::picture
