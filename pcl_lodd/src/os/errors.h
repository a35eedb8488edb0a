#pragma once

#include <pcl/lodd/io/errors.h>

#include <cerrno>
#include <cstring>
#include <stdexcept>
#include <string>

namespace pcl::lodd::detail {

/// A fault in a file's content. Whoever opened the file adds its name.
struct FormatError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

using io::FileError;

/// Throws for the system call that has just failed. `verb` is "opened" or "written".
[[noreturn]] inline void failWithErrno(const std::string& path, const char* verb) {
  const int code = errno;
  throw FileError(path, std::string("cannot be ") + verb + ": " + std::strerror(code), code);
}

[[noreturn]] inline void failAtLine(std::size_t line, const std::string& cause) {
  throw FormatError("line " + std::to_string(line > 0 ? line : 1) + ": " + cause);
}

[[noreturn]] inline void failAtOffset(std::size_t offset, const std::string& cause) {
  throw FormatError("offset " + std::to_string(offset) + ": " + cause);
}

}  // namespace pcl::lodd::detail
