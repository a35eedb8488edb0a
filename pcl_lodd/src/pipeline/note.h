#pragma once

#include <pcl/lodd/result.h>

#include <optional>

namespace pcl::lodd::detail {

/// How many decimals a position gets.
struct Decimals {
  int horizontal;
  int vertical;
};

/// A result's diagnostics in words. By default a part is placed to a tenth of its size.
std::string noteOf(const Result& result, std::optional<Decimals> decimals = {});

}  // namespace pcl::lodd::detail
