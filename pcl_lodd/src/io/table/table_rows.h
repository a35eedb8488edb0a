#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pcl::lodd::detail {

/// Splits a text table into rows of trimmed cells. Quotes are as in RFC 4180. Blank rows, rows of
/// separators alone, and empty cells at the end of a row are passed over.
class RowReader {
 public:
  /// A space as the separator stands for any run of spaces and tabs.
  RowReader(std::string_view content, char separator) : rest_(content), separator_(separator) {}

  /// False at the end of the content.
  bool next();
  const std::vector<std::string_view>& cells() const { return cells_; }
  /// How many cells the row has with the empty ones at its end.
  std::size_t fullWidth() const { return full_width_; }
  /// Whether the row starts with `#`, `//` or `%`. Its cells are what follows that.
  bool isComment() const { return comment_; }
  std::size_t line() const { return line_; }
  bool hasOpenQuote() const { return open_quote_; }
  char separator() const { return separator_; }

  /// Readers that share the rows from this one on, in runs of about `bytes`. Each stands on its
  /// first row, and only the first knows its line numbers. Quotes may hold line ends, so a table
  /// with any stays in one piece.
  std::vector<RowReader> pieces(std::size_t bytes) const;

 private:
  void readRow();
  std::string_view readCell();
  void skipBlanks();
  bool atLineEnd() const { return rest_.empty() || rest_.front() == '\n' || rest_.front() == '\r'; }

  std::string_view rest_;
  char separator_;
  std::vector<std::string_view> cells_;
  std::size_t full_width_ = 0;
  std::size_t line_ = 0;
  std::size_t next_line_ = 1;
  bool comment_ = false;
  bool open_quote_ = false;
};

/// What a cell says: doubled quotes undone, the guard against formulas removed, in UTF-8.
std::string cellText(std::string_view cell);

/// The cell's number; NaN for an empty cell or a word for a missing value; nothing for text.
std::optional<double> cellNumber(std::string_view cell);

/// Whether a spreadsheet would run the text as a formula, or take its first apostrophe for a guard.
bool needsFormulaGuard(std::string_view text);

}  // namespace pcl::lodd::detail
