// A libFuzzer target for the parser that PCL_LODD_FUZZ names: an extension, or "message".
#include <cstdint>
#include <cstdlib>

#include "fuzz/exercise.h"
#include "fuzz/message.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const char* chosen = std::getenv("PCL_LODD_FUZZ");
  const std::string parser = chosen != nullptr ? chosen : "pcd";
  const std::string_view content(reinterpret_cast<const char*>(data), size);
  if (parser == "message") {
    pcl::lodd::test::exerciseMessage(content);
  } else {
    pcl::lodd::test::exercise(content, "." + parser);
  }
  return 0;
}
