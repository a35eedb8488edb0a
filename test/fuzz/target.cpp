// A libFuzzer target for the parser of the extension in PCL_LODD_FUZZ.
#include <cstdint>
#include <cstdlib>

#include "fuzz/exercise.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* extension = std::getenv("PCL_LODD_FUZZ");
  pcl::lodd::test::exercise({reinterpret_cast<const char*>(data), size},
                            extension != nullptr ? extension : ".pcd");
  return 0;
}
