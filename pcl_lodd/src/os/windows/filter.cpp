#include "os/filter.h"

#include <algorithm>

#include "os/windows/system.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kMostInOneCall = 1U << 20U;

/// The child inherits one end.
struct Pipe {
  explicit Pipe(bool child_reads) {
    HANDLE from = nullptr, to = nullptr;
    CreatePipe(&from, &to, nullptr, kMostInOneCall);
    ours = own(child_reads ? to : from);
    theirs = own(child_reads ? from : to);
    SetHandleInformation(theirs.get(), HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT);
  }

  /// Sends what the program will take. Its status tells if that is not all.
  void send(std::string_view bytes) const {
    for (DWORD sent = 0; !bytes.empty(); bytes.remove_prefix(sent)) {
      const auto size = static_cast<DWORD>(std::min(bytes.size(), kMostInOneCall));
      if (WriteFile(ours.get(), bytes.data(), size, &sent, nullptr) == 0) return;
    }
  }

  Buffer<char> receive(std::size_t expected) const {
    // The spare byte lets the end be seen without growing.
    Buffer<char> bytes(expected + 1);
    std::size_t size = 0;
    for (DWORD got = 0;; size += got) {
      if (size == bytes.size()) bytes.resize(2 * size);
      const auto room = static_cast<DWORD>(std::min(bytes.size() - size, kMostInOneCall));
      if (ReadFile(ours.get(), &bytes[size], room, &got, nullptr) == 0) break;
    }
    bytes.resize(size);
    return bytes;
  }

  Handle ours, theirs;
};

/// The program's path is quoted. The other words are the library's own, and have no spaces.
std::wstring commandLine(const std::vector<std::string>& words) {
  std::string line = '"' + words[0] + '"';
  for (std::size_t i = 1; i < words.size(); ++i) line += " " + words[i];
  return fs::u8path(line).wstring();
}

}  // namespace

Filtered runFilter(std::vector<std::string> words, const std::vector<std::string_view>& input,
                   std::size_t expected) {
  Pipe in(true), out(false), errors(false);
  STARTUPINFOW start{};
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = in.theirs.get();
  start.hStdOutput = out.theirs.get();
  start.hStdError = errors.theirs.get();
  PROCESS_INFORMATION started{};
  if (CreateProcessW(nullptr, commandLine(words).data(), nullptr, nullptr, TRUE, CREATE_NO_WINDOW,
                     nullptr, nullptr, &start, &started) == 0) {
    throw FormatError(words[0] + " cannot be started: " + lastErrorText());
  }
  const Handle process = own(started.hProcess), thread = own(started.hThread);
  for (Pipe* pipe : {&in, &out, &errors}) pipe->theirs.reset();
  for (const std::string_view bytes : input) in.send(bytes);
  in.ours.reset();
  Filtered run;
  run.output = out.receive(expected);
  const Buffer<char> said = errors.receive(0);
  std::string text(said.begin(), said.end());
  text.erase(text.find_last_not_of("\r\n") + 1);
  run.complaint = text.substr(text.rfind('\n') + 1);
  DWORD status = 0;
  WaitForSingleObject(process.get(), INFINITE);
  GetExitCodeProcess(process.get(), &status);
  // A crash gives an exception's code, which has its highest bit set.
  run.status = std::max(static_cast<int>(status), -1);
  return run;
}

}  // namespace pcl::lodd::detail
