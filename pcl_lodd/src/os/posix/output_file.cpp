#include "os/output_file.h"

#include <fcntl.h>
#include <linux/limits.h>
#include <poll.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <sys/xattr.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstring>
#include <filesystem>
#include <utility>

#include "io/text/text.h"
#include "os/drafts.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

// Shells let their users name the descriptors up to 9.
constexpr int kFirstFreeDescriptor = 10;

std::atomic<bool> copying;
std::atomic<int> delayed_signal;

void removeDraftsAndDie(int signal) {
  if (copying) {
    delayed_signal = signal;
    return;
  }
  for (const auto& slot : open_drafts) {
    if (const char* draft = slot) unlink(draft);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::string& extension)
    : path_(path), extension_(extension.empty() ? extensionOf(path) : extension), target_(path) {
  target_.is_stream ? openStream() : openDraft();
}

void OutputFile::openStream() {
  if (!target_.descriptor) {
    file_ = open(path_.c_str(), O_WRONLY | O_NOCTTY | O_CLOEXEC);
    if (file_ < 0) fail();
    return;
  }
  // A number that the caller left closed may by now be that of another output's draft.
  std::error_code error;
  const std::string leads_to = std::filesystem::read_symlink(target_.path, error).filename();
  const int mode = fcntl(*target_.descriptor, F_GETFL);
  if (mode < 0 || (mode & O_ACCMODE) == O_RDONLY || startsWith(leads_to, kDraftPrefix)) {
    errno = EBADF;
    fail();
  }
  // A copy of the descriptor shares its position, and appends if it does.
  file_ = fcntl(*target_.descriptor, F_DUPFD_CLOEXEC, kFirstFreeDescriptor);
  if (file_ < 0) fail();
}

void OutputFile::openDraft() {
  struct stat old {};
  replaces_ = stat(path_.c_str(), &old) == 0;
  if (replaces_ && S_ISDIR(old.st_mode)) {
    throw FileError(path_, "cannot be written: it is a folder", EISDIR);
  }
  if (replaces_ ? access(path_.c_str(), W_OK) != 0 : errno != ENOENT) fail();
  draft_ = draftBeside(target_.path);
  file_ = open(draft_.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, replaces_ ? 0600 : 0666);
  if (file_ < 0) fail();
  replaceDraft(nullptr, draft_.c_str());
  if (replaces_) inheritRights(old);
}

void OutputFile::inheritRights(const struct stat& old) {
  constexpr const char* kAccessList = "system.posix_acl_access";
  has_owner_ = fchown(file_, old.st_uid, old.st_gid) == 0;
  if (!has_owner_) return;
  fchmod(file_, old.st_mode & 07777U);
  std::string list(XATTR_SIZE_MAX, '\0');
  const ssize_t size = getxattr(path_.c_str(), kAccessList, list.data(), list.size());
  if (size > 0) fsetxattr(file_, kAccessList, list.data(), size, 0);
}

OutputFile::~OutputFile() {
  if (file_ >= 0) close(file_);
  if (draft_.empty()) return;
  unlink(draft_.c_str());
  replaceDraft(draft_.c_str(), nullptr);
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(file_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(written);
    } else if (errno == EAGAIN) {  // The caller's pipe is full, and set not to block.
      pollfd pipe{file_, POLLOUT, 0};
      poll(&pipe, 1, -1);
    } else if (errno != EINTR) {
      fail();
    }
  }
}

void OutputFile::commit() {
  if (!has_owner_) copyOverTarget();
  // The old file gives way only to one that a power cut cannot take.
  if (replaces_ && fdatasync(file_) != 0 && errno != EINVAL) fail();
  if (close(std::exchange(file_, -1)) != 0) fail();
  if (!draft_.empty() && has_owner_ && rename(draft_.c_str(), target_.path.c_str()) != 0) fail();
}

// Only root can give a draft away, so another user's file is overwritten from the finished draft.
// The space is reserved first, and signals wait, so that the copy is not left half done.
void OutputFile::copyOverTarget() {
  const off_t size = lseek(file_, 0, SEEK_END);
  const int target = open(target_.path.c_str(), O_WRONLY | O_CLOEXEC);
  if (target < 0) fail();
  bool sound =
      size == 0 || fallocate(target, FALLOC_FL_KEEP_SIZE, 0, size) == 0 || errno == EOPNOTSUPP;
  copying = true;
  for (off_t at = 0; sound && at < size;) sound = sendfile(target, file_, &at, size - at) > 0;
  sound = sound && ftruncate(target, size) == 0;
  const int cause = errno;
  copying = false;
  close(std::exchange(file_, target));
  if (const int signal = delayed_signal.exchange(0)) std::raise(signal);
  errno = cause;
  if (!sound) fail();
}

void OutputFile::fail() const {
  failWithErrno(path_ == "-" ? "standard output" : path_, "written");
}

void OutputFile::removeDraftsOnSignals() {
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGPIPE, SIGBUS}) {
    if (std::signal(signal, removeDraftsAndDie) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  std::signal(SIGXFSZ, SIG_IGN);
}

}  // namespace pcl::lodd::detail
