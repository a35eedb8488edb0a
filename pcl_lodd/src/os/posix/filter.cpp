#include "os/filter.h"

#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <utility>

#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

/// A running program. One socket is its standard input and output, because a pipe would raise
/// SIGPIPE here if the program ended early.
class Child {
 public:
  Child() = default;
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;
  ~Child() {
    if (id_ > 0) kill(id_, SIGKILL);
    if (id_ > 0) wait();
    for (const int descriptor : {ends_[0], ends_[1], errors_}) {
      if (descriptor >= 0) close(descriptor);
    }
  }

  /// Returns 0, or the value of errno.
  int start(std::vector<std::string>& words) {
    // POSIX lets posix_spawn succeed for a missing program, as it does under QEMU.
    if (access(words[0].c_str(), X_OK) != 0) return errno;
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends_.data()) != 0) return errno;
    errors_ = memfd_create("errors", MFD_CLOEXEC);
    if (errors_ < 0) return errno;
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends_[1], STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, ends_[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors_, STDERR_FILENO);
    const int error = posix_spawn(&id_, arguments[0], &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    close(std::exchange(ends_[1], -1));
    if (error != 0) id_ = 0;
    return error;
  }

  /// Sends what the program will take. Its status tells if that is not all.
  void send(const std::vector<std::string_view>& parts) const {
    for (std::string_view bytes : parts) {
      while (!bytes.empty()) {
        const ssize_t sent = ::send(ends_[0], bytes.data(), bytes.size(), MSG_NOSIGNAL);
        if (sent < 0 && errno != EINTR) break;
        if (sent > 0) bytes.remove_prefix(sent);
      }
    }
    shutdown(ends_[0], SHUT_WR);
  }

  Buffer<char> receive(std::size_t expected) const {
    // The spare byte lets the end be seen without growing.
    Buffer<char> bytes(expected + 1);
    for (std::size_t size = 0;;) {
      if (size == bytes.size()) bytes.resize(2 * size);
      const ssize_t got = read(ends_[0], &bytes[size], bytes.size() - size);
      if (got > 0) {
        size += got;
      } else if (got == 0 || errno != EINTR) {
        bytes.resize(size);
        return bytes;
      }
    }
  }

  int wait() {
    int status = 0;
    pid_t ended = 0;
    do {
      ended = waitpid(id_, &status, 0);
    } while (ended < 0 && errno == EINTR);
    id_ = 0;
    // A caller that ignores SIGCHLD is told no status.
    if (ended < 0) return lseek(errors_, 0, SEEK_END) > 0 ? 1 : 0;
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  std::string lastError() const {
    constexpr off_t kLongestLine = 1000;
    std::string text(kLongestLine, '\0');
    const off_t start = std::max<off_t>(0, lseek(errors_, 0, SEEK_END) - kLongestLine);
    text.resize(std::max<ssize_t>(0, pread(errors_, text.data(), text.size(), start)));
    while (!text.empty() && text.back() == '\n') text.pop_back();
    return text.substr(text.rfind('\n') + 1);
  }

 private:
  pid_t id_ = 0;
  std::array<int, 2> ends_{-1, -1};
  int errors_ = -1;
};

}  // namespace

Filtered runFilter(std::vector<std::string> words, const std::vector<std::string_view>& input,
                   std::size_t expected) {
  Child child;
  if (const int error = child.start(words)) {
    throw FormatError(words[0] + " cannot be started: " + std::strerror(error));
  }
  child.send(input);
  Filtered run;
  run.output = child.receive(expected);
  run.status = child.wait();
  run.complaint = child.lastError();
  return run;
}

}  // namespace pcl::lodd::detail
