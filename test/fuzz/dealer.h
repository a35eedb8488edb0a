#pragma once

#include <cstdint>
#include <string_view>

namespace pcl::lodd::test {

/// Deals out bytes as numbers, and zeros when they run out.
struct Dealer {
  std::string_view rest;

  std::uint8_t byte() {
    if (rest.empty()) return 0;
    const auto value = static_cast<std::uint8_t>(rest.front());
    rest.remove_prefix(1);
    return value;
  }

  /// Mostly `usual`, so that most messages are sound; otherwise small, or near the largest number.
  std::uint32_t number(std::size_t usual) {
    const std::uint8_t choice = byte();
    if (choice < 192) return static_cast<std::uint32_t>(usual);
    return choice < 240 ? byte() : UINT32_MAX - byte();
  }

  /// From 0 to 1.
  double share() { return byte() / 255.0; }
};

}  // namespace pcl::lodd::test
