#pragma once

#include <string_view>
#include <vector>

#include "os/errors.h"

namespace pcl::lodd::detail {

/// Reads lines that end in LF, CRLF or CR, and counts them for messages.
class LineReader {
 public:
  explicit LineReader(std::string_view content) : content_(content) {}

  /// The next line that is not blank, trimmed; empty at the end of the content.
  std::string_view next();
  /// The same, without what follows a `#`.
  std::string_view nextUncommented();
  /// The next word, on this line or a later one; empty at the end of the content.
  std::string_view nextWord();
  /// Whether nextWord has used up its line.
  bool atLineEnd() const { return unread_words_.empty(); }
  std::size_t line() const { return line_; }
  std::size_t offset() const { return offset_; }
  std::string_view rest() const { return content_.substr(offset_); }
  /// What follows a header's last line, where that may be binary and start with any byte.
  std::string_view binaryRest();
  [[noreturn]] void fail(const std::string& cause) const { failAtLine(line_, cause); }
  /// A header's whole number.
  std::size_t count(std::string_view word) const;
  /// Replaces `numbers` by those that the words of `text` are.
  void readNumbers(std::string_view text, std::vector<double>& numbers) const;

 private:
  std::string_view content_;
  std::string_view unread_words_;
  std::size_t offset_ = 0;
  std::size_t line_ = 0;
  bool saw_lone_cr_ = false;
};

/// The words of a header's line. It stops at one more than a file may have fields.
std::vector<std::string_view> words(std::string_view text);

}  // namespace pcl::lodd::detail
