#include "io/table/table_rows.h"

#include <algorithm>
#include <limits>

#include "io/cloud/cloud.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::string_view kNoBreakSpace = "\u00A0";

/// What a spreadsheet saves in place of a value that it could not compute.
bool startsWithError(std::string_view text) {
  constexpr std::array kErrors = {"#N/A",  "#NV",   "#DIV/0!", "#VALUE!", "#WERT!",
                                  "#REF!", "#NUM!", "#NAME?",  "#NULL!"};
  return startsWith(text, "#") &&
         std::any_of(kErrors.begin(), kErrors.end(),
                     [&](const char* error) { return startsWith(text, error); });
}

std::string_view trimCell(std::string_view cell) {
  cell = trim(cell);
  while (startsWith(cell, kNoBreakSpace)) cell.remove_prefix(2);
  while (cell.size() >= 2 && cell.substr(cell.size() - 2) == kNoBreakSpace) cell.remove_suffix(2);
  return cell;
}

}  // namespace

bool RowReader::next() {
  do {
    if (rest_.empty() || rest_ == "\x1A") return false;
    readRow();
  } while (cells_.empty());
  return true;
}

std::vector<RowReader> RowReader::pieces(std::size_t bytes) const {
  std::vector<RowReader> all = {*this};
  if (rest_.find('"') != std::string_view::npos) return all;
  all[0].rest_ = {};
  for (std::string_view rest = rest_; !rest.empty();) {
    const std::size_t size = std::min(rest.find('\n', bytes), rest.size() - 1) + 1;
    if (RowReader piece(rest.substr(0, size), separator_); piece.next()) all.push_back(piece);
    rest.remove_prefix(size);
  }
  return all;
}

void RowReader::skipBlanks() {
  while (!rest_.empty() &&
         (rest_.front() == ' ' || (rest_.front() == '\t' && separator_ != '\t'))) {
    rest_.remove_prefix(1);
  }
}

void RowReader::readRow() {
  cells_.clear();
  line_ = next_line_++;
  open_quote_ = false;
  skipBlanks();
  comment_ = (startsWith(rest_, "#") && !startsWithError(rest_)) || startsWith(rest_, "//") ||
             startsWith(rest_, "%");
  if (comment_) rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of("#/% ")));
  while (true) {
    if (cells_.size() == kMostFields) failAtLine(line_, "more than 65536 columns");
    cells_.push_back(readCell());
    if (atLineEnd()) break;
    rest_.remove_prefix(1);
    skipBlanks();
    if (separator_ == ' ' && atLineEnd()) break;
  }
  rest_.remove_prefix(std::min<std::size_t>(rest_.size(), startsWith(rest_, "\r\n") ? 2 : 1));
  full_width_ = cells_.size();
  while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
}

std::string_view RowReader::readCell() {
  const auto ends_cell = [&](char c) {
    return c == separator_ || c == '\n' || c == '\r' || (c == '\t' && separator_ == ' ');
  };
  std::size_t close = 0;
  if (!comment_ && startsWith(rest_, "\"")) {
    close = rest_.find('"', 1);
    while (close != std::string_view::npos && startsWith(rest_.substr(close), "\"\"")) {
      close = rest_.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
      open_quote_ = true;
      close = 0;
    }
    next_line_ += std::count(rest_.begin(), rest_.begin() + close, '\n');
  }
  const std::size_t end =
      std::find_if(rest_.begin() + close, rest_.end(), ends_cell) - rest_.begin();
  const std::string_view cell = trimCell(rest_.substr(0, end));
  rest_.remove_prefix(end);
  return close > 0 && cell.size() == close + 1 ? cell.substr(1, close - 1) : cell;
}

bool needsFormulaGuard(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

std::string cellText(std::string_view cell) {
  if (startsWith(cell, "'") && needsFormulaGuard(cell)) cell.remove_prefix(1);
  std::string text;
  for (std::size_t i = 0; i < cell.size(); i += startsWith(cell.substr(i), "\"\"") ? 2 : 1) {
    text += cell[i];
  }
  return asUtf8(text);
}

std::optional<double> cellNumber(std::string_view cell) {
  constexpr std::size_t kLongestWord = 8;
  if (const std::optional<double> number = parseNumber(trim(cell))) return number;
  if (startsWithError(cell)) return std::numeric_limits<double>::quiet_NaN();
  if (cell.size() > kLongestWord) return std::nullopt;
  const std::string word = lowerCase(trim(cell));
  for (const std::string_view missing : {"", "na", "n/a", "null", "none"}) {
    if (word == missing) return std::numeric_limits<double>::quiet_NaN();
  }
  return std::nullopt;
}

}  // namespace pcl::lodd::detail
