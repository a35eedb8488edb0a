#pragma once

#include <string_view>

#include "core/buffer.h"

namespace pcl::lodd::detail {

/// Expands the LZF data of a compressed PCD file. False unless it is sound and exactly fills `out`.
/// PCL's own decoder would bring in VTK, and rosdep has no key for liblzf.
bool unpackLzf(std::string_view packed, Buffer<char>& out);

}  // namespace pcl::lodd::detail
