#include "io/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <random>
#include <utility>

#include "io/errors.h"

namespace pcl::lodd::detail {
namespace {

// A signal handler may not lock, so the open drafts stand in a fixed table.
std::array<std::atomic<const char*>, 16> drafts;

void replaceDraft(const char* old_draft, const char* new_draft) {
  for (auto& slot : drafts) {
    const char* expected = old_draft;
    if (slot.compare_exchange_strong(expected, new_draft)) return;
  }
}

void removeDraftsAndDie(int signal) {
  for (const auto& slot : drafts) {
    if (const char* draft = slot) unlink(draft);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

OutputFile::OutputFile(const std::string& path) : path_(path), target_(path) {
  struct stat old {};
  replaces_ = stat(path.c_str(), &old) == 0;
  if (replaces_) {
    if (!S_ISREG(old.st_mode)) {
      throw FileError(path, "cannot be written: it is a folder or a device");
    }
    if (access(path.c_str(), W_OK) != 0) fail();
    target_ = std::filesystem::canonical(path);  // Through a link, so that the link stays.
  } else if (errno != ENOENT) {
    fail();
  }
  draft_ = std::filesystem::path(target_).replace_filename(
      ".pcl_lodd-" + std::to_string(std::random_device()()) + ".part");
  file_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (file_ < 0) fail();
  replaceDraft(nullptr, draft_.c_str());
  if (replaces_) fchmod(file_, old.st_mode & 0777U);
}

OutputFile::~OutputFile() {
  if (file_ >= 0) close(file_);
  unlink(draft_.c_str());
  replaceDraft(draft_.c_str(), nullptr);
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) fail();
    if (written > 0) bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  // The old file gives way only to one that a power cut cannot take.
  if (replaces_ && fdatasync(file_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(file_, -1)) != 0 || rename(draft_.c_str(), target_.c_str()) != 0) fail();
}

void OutputFile::fail() const {
  throw FileError(path_, std::string("cannot be written: ") + std::strerror(errno));
}

void OutputFile::removeDraftsOnSignals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGBUS}) {
    if (std::signal(signal, removeDraftsAndDie) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace pcl::lodd::detail
