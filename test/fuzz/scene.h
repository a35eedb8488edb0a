#pragma once

#include <string_view>

namespace pcl::lodd::test {

/// Lets the bytes choose a small scan, damage it, and find its holes, faces or mesh. Random bytes
/// seldom form a surface, so a message does not reach those stages. Any outcome but a finite result
/// or std::invalid_argument is a fault.
void exerciseScene(std::string_view bytes);

}  // namespace pcl::lodd::test
