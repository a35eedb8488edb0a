#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/buffer.h"

namespace pcl::lodd::detail {

struct Filtered {
  Buffer<char> output;
  /// The last line on its standard error.
  std::string complaint;
  /// Its exit status, or -1 if a signal ended it.
  int status = 0;
};

/// Runs a program that reads all of its standard input before it writes. `words` start with its
/// path, and `expected` is the likely size of its output. Throws FormatError if it cannot start.
Filtered runFilter(std::vector<std::string> words, const std::vector<std::string_view>& input,
                   std::size_t expected);

}  // namespace pcl::lodd::detail
