#include "io/pcd/lzf.h"

#include <gtest/gtest.h>

#include <optional>

namespace pcl::lodd::test {
namespace {

std::optional<std::string> unpacked(const std::vector<int>& bytes, std::size_t size) {
  detail::Buffer<char> out(size);
  if (!detail::unpackLzf(std::string(bytes.begin(), bytes.end()), out)) return std::nullopt;
  return std::string(out.begin(), out.end());
}

TEST(Lzf, ExpandsPlainBytesAndRepeatsOfAnyLengthAndDistance) {
  EXPECT_EQ(unpacked({2, 'a', 'b', 'c', 0x20, 2}, 6), "abcabc");
  EXPECT_EQ(unpacked({1, 'a', 'b', 0x60, 1}, 7), "abababa");
  EXPECT_EQ(unpacked({1, 'a', 'b', 0xE0, 255, 0, 0x21, 9}, 269),
            "a" + std::string(265, 'b') + "abb");
}

TEST(Lzf, RefusesDataThatIsCutShortOrReachesOutside) {
  EXPECT_FALSE(unpacked({2, 'a', 'b'}, 3));
  EXPECT_FALSE(unpacked({2, 'a', 'b', 'c'}, 2));
  EXPECT_FALSE(unpacked({2, 'a', 'b', 'c'}, 4));
  EXPECT_FALSE(unpacked({0, 'a', 0x20}, 4));
  EXPECT_FALSE(unpacked({0, 'a', 0xE0, 0}, 10));
  EXPECT_FALSE(unpacked({0, 'a', 0x20, 1}, 4));
  EXPECT_FALSE(unpacked({0, 'a', 0x20, 0}, 3));
}

}  // namespace
}  // namespace pcl::lodd::test
