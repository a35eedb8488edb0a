#pragma once

#include <optional>

#include "io/cloud.h"

namespace pcl::lodd::detail {

/// The content as UTF-8 with no byte-order mark. UTF-16 is converted into `storage`.
std::string_view decodeText(std::string_view content, std::string& storage);

/// The text if it is UTF-8, or else its conversion from Windows-1252.
std::string asUtf8(std::string_view text);

/// A short, printable form of a file's text, in quotes, for a message.
std::string quote(std::string_view text);

std::string_view trim(std::string_view text);
bool startsWith(std::string_view text, std::string_view prefix);

/// Removes and returns the first word; empty when there is none.
std::string_view takeWord(std::string_view& text);
std::vector<std::string_view> words(std::string_view text);

/// A number with a decimal point or a decimal comma, in any locale.
std::optional<double> parseNumber(std::string_view text);
/// Stores the text as a value of the type. False if it is no such value.
bool parseValue(std::string_view text, Type type, char* value);
/// Appends the shortest text that reads back as the same value.
void appendValue(std::string& text, Type type, const char* value);
std::string numberText(double value);

[[noreturn]] void failAtLine(std::size_t line, const std::string& cause);

/// Reads lines that end in LF, CRLF or CR, and counts them for messages.
class LineReader {
 public:
  explicit LineReader(std::string_view content) : content_(content) {}

  /// The next line that is not blank, trimmed; empty at the end of the content.
  std::string_view next();
  /// The next word, on this line or a later one; empty at the end of the content.
  std::string_view nextWord();
  std::size_t offset() const { return offset_; }
  std::string_view rest() const { return content_.substr(offset_); }
  /// What follows a header's last line, where that may be binary and start with any byte.
  std::string_view binaryRest();
  [[noreturn]] void fail(const std::string& cause) const { failAtLine(line_, cause); }
  /// A header's whole number.
  std::size_t count(std::string_view word) const;

 private:
  std::string_view content_;
  std::string_view unread_words_;
  std::size_t offset_ = 0;
  std::size_t line_ = 0;
  bool saw_lone_cr_ = false;
};

}  // namespace pcl::lodd::detail
