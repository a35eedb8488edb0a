#include "io/text/line_reader.h"

#include "io/cloud/cloud.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {

std::string_view LineReader::next() {
  unread_words_ = {};
  while (offset_ < content_.size()) {
    const std::size_t begin = offset_;
    while (offset_ < content_.size() && content_[offset_] != '\n' && content_[offset_] != '\r') {
      ++offset_;
    }
    const std::string_view line = trim(content_.substr(begin, offset_ - begin));
    const bool crlf = startsWith(rest(), "\r\n");
    saw_lone_cr_ = saw_lone_cr_ || (!crlf && startsWith(rest(), "\r"));
    offset_ = std::min(content_.size(), offset_ + (crlf ? 2 : 1));
    ++line_;
    if (!line.empty() && line != "\x1A") return line;
  }
  return {};
}

std::string_view LineReader::nextUncommented() {
  std::string_view line = next();
  while (startsWith(line, "#")) line = next();
  std::size_t hash = line.find('#');
  // In Microsoft's 1.#QNAN it starts no comment.
  while (hash != std::string_view::npos && line[hash - 1] == '.') hash = line.find('#', hash + 1);
  return trim(line.substr(0, hash));
}

std::string_view LineReader::nextWord() {
  if (unread_words_.empty()) unread_words_ = next();
  return takeWord(unread_words_);
}

std::string_view LineReader::binaryRest() {
  if (saw_lone_cr_ && offset_ >= 2 && content_.substr(offset_ - 2, 2) == "\r\n") --offset_;
  return rest();
}

std::size_t LineReader::count(std::string_view word) const {
  const std::optional<std::size_t> value = parseCount(word);
  if (!value) fail(quote(word) + " is not a count");
  return *value;
}

void LineReader::readNumbers(std::string_view text, std::vector<double>& numbers) const {
  numbers.clear();
  for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) {
    const std::optional<double> number = parseNumber(word);
    if (!number) fail(quote(word) + " is not a number");
    if (numbers.size() == kMostFields) fail("more than 65536 numbers");
    numbers.push_back(*number);
  }
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> all;
  for (auto word = takeWord(text); !word.empty(); word = takeWord(text)) {
    if (all.size() > kMostFields) break;
    all.push_back(word);
  }
  return all;
}

}  // namespace pcl::lodd::detail
