#pragma once

#include <ctime>

namespace pcl::lodd::detail {

inline std::tm todayInUtc() {
  const std::time_t now = std::time(nullptr);
  std::tm date{};
#ifdef _WIN32
  gmtime_s(&date, &now);
#else
  gmtime_r(&now, &date);
#endif
  return date;
}

}  // namespace pcl::lodd::detail
