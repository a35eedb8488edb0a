// What output_file.h and output_target.h declare, as far as it is the same on every system.
#include <filesystem>

#include "io/text/text.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {

namespace fs = std::filesystem;

std::string extensionOf(const std::string& path) {
  return lowerCase(fs::u8path(path).extension().u8string());
}

bool sameFile(const std::string& a, const std::string& b) {
  std::error_code error;
  const auto resolve = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(fs::u8path(path), error), error);
  };
  return resolve(a) == resolve(b) && !error;
}

bool OutputTarget::isStandardOutput() const { return descriptor == 1; }

}  // namespace pcl::lodd::detail
