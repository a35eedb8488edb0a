// A libFuzzer target for the parser that PCL_LODD_FUZZ names: an extension, "message" or "scene".
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "fuzz/exercise.h"
#include "fuzz/message.h"
#include "fuzz/scene.h"
#include "support/e57_file.h"

namespace {

std::string parser() {
  const char* chosen = std::getenv("PCL_LODD_FUZZ");
  return chosen != nullptr ? chosen : "pcd";
}

}  // namespace

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t most);

// Most mutants of an E57 file get sound checksums, or none would reach the parser behind them.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t most, unsigned seed) {
  if (parser() != "e57" || seed % 10 == 0 || size == 0) return LLVMFuzzerMutate(data, size, most);
  std::string bytes = pcl::lodd::test::e57Unpaged({reinterpret_cast<const char*>(data), size});
  const std::size_t length = bytes.size();
  bytes.resize(most);
  bytes.resize(LLVMFuzzerMutate(reinterpret_cast<std::uint8_t*>(bytes.data()), length, most));
  bytes = pcl::lodd::test::e57Paged(bytes).substr(0, most);
  std::copy(bytes.begin(), bytes.end(), data);
  return bytes.size();
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view content(reinterpret_cast<const char*>(data), size);
  if (parser() == "message") {
    pcl::lodd::test::exerciseMessage(content);
  } else if (parser() == "scene") {
    pcl::lodd::test::exerciseScene(content);
  } else {
    pcl::lodd::test::exercise(content, "." + parser());
  }
  return 0;
}
