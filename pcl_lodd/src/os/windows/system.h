// What the calls to Windows share. Paths and messages are UTF-8 everywhere else.
#pragma once

#ifndef NOMINMAX
#define NOMINMAX
#endif
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <filesystem>
#include <memory>
#include <system_error>

#include "os/errors.h"

namespace pcl::lodd::detail {

namespace fs = std::filesystem;

struct CloseHandleOf {
  void operator()(HANDLE handle) const { CloseHandle(handle); }
};
using Handle = std::unique_ptr<void, CloseHandleOf>;

/// Null for either of the two values with which a call may fail.
inline Handle own(HANDLE handle) {
  return Handle(handle == INVALID_HANDLE_VALUE ? nullptr : handle);
}

inline std::string lastErrorText() {
  return std::system_category().message(static_cast<int>(GetLastError()));
}

/// Throws for the call that has just failed. `verb` is "opened" or "written".
[[noreturn]] inline void failWithLastError(const std::string& path, const char* verb) {
  const std::error_code code(static_cast<int>(GetLastError()), std::system_category());
  const std::error_condition condition = code.default_error_condition();
  errno = condition.category() == std::generic_category() ? condition.value() : 0;
  if (errno != 0) failWithErrno(path, verb);
  throw FileError(path, std::string("cannot be ") + verb + ": " + code.message());
}

}  // namespace pcl::lodd::detail
