#include "fuzz/scene.h"

#include <gtest/gtest.h>

#include <string>

#include "support/shapes.h"

namespace pcl::lodd::test {
namespace {

void exercise(std::initializer_list<unsigned char> bytes) {
  exerciseScene(std::string(bytes.begin(), bytes.end()));
}

TEST(DamagedScenes, GiveAFiniteResultOrAreRefused) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    std::string bytes(8 + 4 * random.below(7), 0);
    for (char& byte : bytes) byte = static_cast<char>(random.below(256));
    EXPECT_NO_THROW(exerciseScene(bytes)) << "seed " << seed;
  }
}

TEST(DamagedScenes, NearCopiesOfAPointLeaveTheResolutionFinite) {
  EXPECT_NO_THROW(
      exercise({245, 24, 60, 139, 93,  247, 52,  41, 180, 59, 89,  251, 213, 33, 195, 37,
                191, 49, 46, 228, 172, 120, 151, 2,  43,  88, 182, 135, 69,  98, 174, 73}));
}

// In these two, one part is far sparser than the rest. Work that grew with the ratio would not end.
TEST(DamagedScenes, ACreaseBetweenVeryDifferentSpacingsIsTraced) {
  EXPECT_NO_THROW(exercise({229, 61,  162, 28, 209, 249, 113, 123, 27,  106,
                            92,  247, 142, 18, 164, 111, 137, 44,  179, 222}));
}

TEST(DamagedScenes, AHoleBetweenVeryDifferentSpacingsIsFilledOrRefused) {
  EXPECT_NO_THROW(
      exercise({97, 115, 40, 158, 156, 229, 178, 43, 50, 70, 168, 15, 232, 113, 164, 206}));
}

}  // namespace
}  // namespace pcl::lodd::test
