#include "os/input_file.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>

#include "os/errors.h"

namespace pcl::lodd::detail {

InputFile::InputFile(const std::string& path) {
  // Without O_NONBLOCK, opening a pipe would wait for a writer.
  const int file = open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file < 0) failWithErrno(path, "opened");
  struct stat status {};
  std::string fault;
  if (fstat(file, &status) != 0) {
    fault = std::strerror(errno);
  } else if (S_ISDIR(status.st_mode)) {
    fault = "is a folder (a directory), not a file";
  } else if (!S_ISREG(status.st_mode)) {
    fault = "is not a regular file";
  } else if (status.st_size == 0) {
    fault = "the file is empty";
  } else {
    size_ = status.st_size;
    memory_ = mmap(nullptr, size_, PROT_READ, MAP_PRIVATE, file, 0);
    if (memory_ == MAP_FAILED) fault = std::string("cannot be read: ") + std::strerror(errno);
  }
  close(file);
  if (!fault.empty()) throw FileError(path, fault);
}

InputFile::~InputFile() { munmap(memory_, size_); }

}  // namespace pcl::lodd::detail
