#include "os/output_file.h"

#include <fcntl.h>
#include <io.h>
#include <sys/stat.h>

#include <algorithm>
#include <utility>

#include "os/drafts.h"
#include "os/windows/system.h"

namespace pcl::lodd::detail {
namespace {

/// An open file cannot be deleted, unless it was opened to allow that.
int createDraft(const fs::path& path) {
  HANDLE file = CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_READ | FILE_SHARE_DELETE,
                            nullptr, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
  return file == INVALID_HANDLE_VALUE
             ? -1
             : _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_WRONLY);
}

BOOL WINAPI removeDrafts(DWORD /*event*/) {
  for (const auto& slot : open_drafts) {
    if (const DraftName draft = slot) DeleteFileW(draft);
  }
  return FALSE;  // The next handler ends the process.
}

}  // namespace

OutputFile::OutputFile(const std::string& path, const std::string& extension)
    : path_(path), extension_(extension.empty() ? extensionOf(path) : extension), target_(path) {
  target_.is_stream ? openStream() : openDraft();
}

void OutputFile::openStream() {
  file_ = target_.descriptor ? _dup(*target_.descriptor)
                             : _wopen(fs::u8path(path_).c_str(), _O_WRONLY | _O_NOINHERIT);
  if (file_ < 0 || _setmode(file_, _O_BINARY) < 0) fail();
}

void OutputFile::openDraft() {
  constexpr int kWritable = 2;
  const fs::path target = fs::u8path(target_.path);
  std::error_code absent;
  if (fs::is_directory(target, absent)) {
    throw FileError(path_, "cannot be written: it is a folder", EISDIR);
  }
  replaces_ = fs::exists(target, absent);
  if (replaces_ && _waccess(target.c_str(), kWritable) != 0) fail();
  draft_ = draftBeside(target);
  file_ = createDraft(draft_);
  if (file_ < 0) failWithLastError(path_, "written");
  replaceDraft(nullptr, draft_.c_str());
}

OutputFile::~OutputFile() {
  if (file_ >= 0) _close(file_);
  if (draft_.empty()) return;
  DeleteFileW(draft_.c_str());
  replaceDraft(draft_.c_str(), nullptr);
}

void OutputFile::write(std::string_view bytes) {
  constexpr std::size_t kMostAtOnce = 1U << 30U;
  while (!bytes.empty()) {
    const int written =
        _write(file_, bytes.data(), static_cast<unsigned>(std::min(bytes.size(), kMostAtOnce)));
    if (written <= 0) fail();
    bytes.remove_prefix(written);
  }
}

void OutputFile::commit() {
  // The old file gives way only to one that a power cut cannot take.
  if (replaces_ && _commit(file_) != 0) fail();
  if (_close(std::exchange(file_, -1)) != 0) fail();
  if (draft_.empty()) return;
  const fs::path target = fs::u8path(target_.path);
  // ReplaceFile keeps the old file's rights.
  const bool moved =
      (replaces_ && ReplaceFileW(target.c_str(), draft_.c_str(), nullptr,
                                 REPLACEFILE_IGNORE_MERGE_ERRORS, nullptr, nullptr) != 0) ||
      MoveFileExW(draft_.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING) != 0;
  if (!moved) failWithLastError(path_, "written");
}

void OutputFile::fail() const {
  failWithErrno(path_ == "-" ? "standard output" : path_, "written");
}

void OutputFile::removeDraftsOnSignals() { SetConsoleCtrlHandler(removeDrafts, TRUE); }

}  // namespace pcl::lodd::detail
