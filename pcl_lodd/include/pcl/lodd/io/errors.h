#pragma once

#include <functional>
#include <stdexcept>
#include <string>

/** \brief Files, reports and surveys. Link `pcl_lodd::io` for these. */
namespace pcl::lodd::io {

/** \brief A file cannot be read or written. The message names it and the cause. */
struct FileError : std::runtime_error {
  /** \param path the file
   * \param cause what is wrong
   * \param system_code the value of `code`
   */
  FileError(const std::string& path, const std::string& cause, int system_code = 0)
      : runtime_error(path + ": " + cause), code(system_code) {}

  /** The value of errno where the system refused; 0 for a fault in the content. */
  int code;
};

/** \brief A request contradicts itself, as two outputs of one name do. */
struct UsageError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/** \brief Takes a warning, which starts with the file's name. Where none is set, warnings go to
 * standard error. */
using WarningHandler = std::function<void(const std::string&)>;

}  // namespace pcl::lodd::io
