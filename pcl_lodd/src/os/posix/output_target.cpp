#include "os/output_target.h"

#include <sys/stat.h>
#include <unistd.h>

#include <climits>
#include <filesystem>

#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;

constexpr int kMostLinks = 40;  // Linux gives up after as many.

std::optional<int> descriptorNamed(const fs::path& path) {
  const std::optional<std::size_t> number = parseCount(path.filename().string());
  std::error_code error;
  if (!number || *number > INT_MAX) return std::nullopt;
  for (const char* folder : {"/proc/self/fd", "/dev/fd"}) {
    if (fs::equivalent(path.parent_path(), folder, error)) return static_cast<int>(*number);
  }
  return std::nullopt;
}

std::optional<int> standardStreamAt(const struct stat& file) {
  for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
    struct stat stream {};
    if (fstat(descriptor, &stream) == 0 && stream.st_dev == file.st_dev &&
        stream.st_ino == file.st_ino) {
      return descriptor;
    }
  }
  return std::nullopt;
}

}  // namespace

OutputTarget::OutputTarget(const std::string& name) {
  fs::path at = name;
  std::error_code error;
  descriptor = name == "-" ? STDOUT_FILENO : descriptorNamed(at);
  for (int links = 0; !descriptor && links < kMostLinks && fs::is_symlink(at, error); ++links) {
    at = at.parent_path() / fs::read_symlink(at, error);
    descriptor = descriptorNamed(at);
  }
  path = at;
  struct stat file {};
  if (!descriptor && stat(name.c_str(), &file) == 0) {
    is_stream = !S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode);
    if (S_ISREG(file.st_mode)) descriptor = standardStreamAt(file);
  }
  is_stream = is_stream || descriptor.has_value();
}

}  // namespace pcl::lodd::detail
