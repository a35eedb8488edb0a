#include <algorithm>
#include <charconv>
#include <cmath>
#include <limits>

#include "core/parallel.h"
#include "io/cloud/columns.h"
#include "io/cloud/field_names.h"
#include "io/table/table.h"
#include "io/table/table_layout.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

// A thread reads this much text at a time. Its values then fit the second-level cache.
constexpr std::size_t kPieceBytes = 1U << 19U;

struct Column {
  bool is_axis = false;
  bool is_text = false;
  bool is_integer = true;
  std::size_t longest = 0;
  std::vector<double> values;
};

/// What a run of rows holds.
struct TablePiece {
  std::vector<Column> columns;
  std::size_t rows = 0;
  /// The sum of its count lines.
  std::size_t promised = 0;
  std::size_t last_line = 0;
  /// That of the coordinates; 0 until one is met.
  char decimal_mark = 0;
};

/// Whether a double would not give the cell back: an id such as 007, or one of 16 digits or more.
bool isIdentifier(std::string_view cell) {
  const std::string_view digits = cell.substr(startsWith(cell, "-") ? 1 : 0);
  return cell.size() > 1 && (cell[0] == '0' || digits.size() > 15) &&
         digits.find_first_not_of("0123456789") == std::string_view::npos;
}

/// Turns a text field into integers of 64 bits, if those give every cell back.
template <typename Integer>
void textToIntegers(Field& field, std::size_t rows, Type type) {
  if (!field.text) return;
  Field integers(field.name, type, rows);
  for (std::size_t row = 0; row < rows; ++row) {
    const std::string_view cell = field.string(row);
    Integer value = 0;
    std::from_chars(cell.data(), cell.data() + cell.size(), value);
    if (std::to_string(value) != cell) return;
    store(integers.at(row), value);
  }
  field = std::move(integers);
}

class TableReader {
 public:
  TableReader(TableLayout layout, bool counted)
      : layout_(std::move(layout)), counted_(counted), columns_(layout_.names.size()) {}

  Cloud read(const ColumnChoice& choice, std::size_t content_size) {
    const std::vector<std::size_t> axes = nameColumns(choice);
    // Reading in order is slower, but it names the first fault and its line.
    if (!readSideBySide()) readInOrder();
    for (const TablePiece& piece : pieces_) cloud_.size += piece.rows;
    for (std::size_t i = 0; i < columns_.size(); ++i) addField(i, content_size);
    readTexts();
    for (Field& field : cloud_.fields) {
      textToIntegers<std::int64_t>(field, cloud_.size, Type::i64);
      textToIntegers<std::uint64_t>(field, cloud_.size, Type::u64);
    }
    for (const std::size_t axis : axes) cloud_.axes.push_back(layout_.names[axis]);
    return std::move(cloud_);
  }

 private:
  /// Visits the rows of data from `rows` on, and notes the count lines and the last line in `seen`.
  template <typename Visit>
  void forEachRow(RowReader rows, TablePiece& seen, const Visit& visit) const {
    do {
      seen.last_line = rows.line();
      if (rows.isComment()) continue;
      const auto count = isCounted() ? countLine(rows) : std::nullopt;
      if (count) {
        seen.promised += *count;
      } else {
        visit(rows);
      }
    } while (rows.next());
  }

  template <typename Visit>
  void forEachRow(const Visit& visit) const {
    TablePiece unused;
    forEachRow(layout_.rows, unused, visit);
  }

  bool isCounted() const { return counted_ && layout_.count; }

  TablePiece readPiece(const RowReader& first) const {
    TablePiece piece{columns_};
    forEachRow(first, piece, [&](const RowReader& rows) {
      checkWidth(rows);
      for (std::size_t i = 0; i < columns_.size(); ++i) readCell(rows, i, piece);
      ++piece.rows;
    });
    return piece;
  }

  /// False if the table has a fault.
  bool readSideBySide() try {
    const std::vector<RowReader> starts = layout_.rows.pieces(kPieceBytes);
    pieces_.resize(starts.size());
    parallelEach(starts.size(), 1, [&](std::size_t i) { pieces_[i] = readPiece(starts[i]); });
    std::size_t rows = 0, promised = layout_.count.value_or(0);
    bool points = false, commas = false;
    for (const TablePiece& piece : pieces_) {
      rows += piece.rows;
      promised += piece.promised;
      points = points || piece.decimal_mark == '.';
      commas = commas || piece.decimal_mark == ',';
    }
    return !(points && commas) && (!isCounted() || promised == rows);
  } catch (const FormatError&) {
    return false;
  }

  void readInOrder() {
    pieces_.clear();
    const TablePiece& all = pieces_.emplace_back(readPiece(layout_.rows));
    const std::size_t promised = layout_.count.value_or(0) + all.promised;
    if (!isCounted() || promised == all.rows) return;
    failAtLine(all.last_line, "the file is truncated or miscounted: it promises " +
                                  std::to_string(promised) + " points and has " +
                                  std::to_string(all.rows));
  }

  /// Drops the column after a separator that ends every row, and names the nameless.
  std::vector<std::size_t> nameColumns(const ColumnChoice& choice) {
    auto& names = layout_.names;
    if (names.back().empty() && layout_.rows.cells().size() < names.size()) {
      std::size_t used = 0;
      forEachRow([&](const RowReader& rows) { used = std::max(used, rows.cells().size()); });
      while (names.size() > std::max<std::size_t>(used, 2) && names.back().empty()) {
        names.pop_back();
      }
      columns_.resize(names.size());
    }
    const bool headless = std::all_of(names.begin(), names.end(),
                                      [](const std::string& name) { return name.empty(); });
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (names[i].empty()) names[i] = "column" + std::to_string(i + 1);
    }
    makeUnique(names);
    std::vector<std::size_t> axes = chooseAxes(names, choice, true);
    for (std::size_t i = 0; i < axes.size(); ++i) {
      columns_[axes[i]].is_axis = true;
      if (headless && axes.size() <= 3) names[axes[i]] = {"xyz"[i]};
    }
    needed_ = *std::max_element(axes.begin(), axes.end()) + 1;
    return axes;
  }

  /// Where spaces part the cells, a short row does not say which cell it lacks.
  void checkWidth(const RowReader& rows) const {
    if (rows.hasOpenQuote()) failAtLine(rows.line(), "a quote is never closed");
    const std::size_t least = rows.separator() == ' ' ? columns_.size() : needed_;
    if (rows.fullWidth() >= least && rows.cells().size() <= columns_.size()) return;
    failAtLine(rows.line(), "the table has " + std::to_string(columns_.size()) +
                                " columns, and this row " + std::to_string(rows.fullWidth()) +
                                (rows.fullWidth() < least ? "; is the file truncated?" : ""));
  }

  static std::string_view cellAt(const RowReader& rows, std::size_t i) {
    return i < rows.cells().size() ? rows.cells()[i] : std::string_view();
  }

  static void readCell(const RowReader& rows, std::size_t i, TablePiece& piece) {
    Column& column = piece.columns[i];
    const std::string_view cell = cellAt(rows, i);
    column.longest = std::max(column.longest, cell.size());
    if (column.is_text) return;
    const std::optional<double> number =
        column.is_axis || cell.empty() ? cellNumber(cell) : parseNumber(cell);
    if (column.is_axis) {
      if (!number) {
        failAtLine(rows.line(), quote(cell) + " in column " + std::to_string(i + 1) +
                                    " is not a plain number; remove units and thousands "
                                    "separators, or name the coordinates with --columns");
      }
      checkDecimalMark(rows, cell, piece.decimal_mark);
    } else if (!number || isIdentifier(cell)) {
      column.is_text = true;
      column.values = {};
      return;
    }
    column.is_integer =
        column.is_integer && *number == std::floor(*number) && std::abs(*number) <= INT32_MAX;
    column.values.push_back(*number);
  }

  /// 1,234 beside 5.6 could be a thousand, or a little over one.
  static void checkDecimalMark(const RowReader& rows, std::string_view cell, char& known) {
    const auto* mark =
        std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
    if (mark == cell.end() || *mark == known) return;
    if (known != 0) {
      failAtLine(rows.line(), quote(cell) +
                                  " is ambiguous: the coordinates use both points and commas; "
                                  "save them with one decimal mark and no thousands separator");
    }
    known = *mark;
  }

  void addField(std::size_t i, std::size_t content_size) {
    constexpr std::size_t kMostPaddingFactor = 256;
    Column& column = columns_[i];
    for (const TablePiece& piece : pieces_) {
      column.is_text = column.is_text || piece.columns[i].is_text;
      column.is_integer = column.is_integer && piece.columns[i].is_integer;
      column.longest = std::max(column.longest, piece.columns[i].longest);
    }
    const std::string& name = layout_.names[i];
    if (column.is_text) {
      if (column.longest > kMostFields ||
          column.longest * cloud_.size > kMostPaddingFactor * content_size) {
        throw FormatError("column " + std::to_string(i + 1) +
                          " has a cell far longer than the others; is a quote misplaced?");
      }
      cloud_.fields.emplace_back(name, Type::u8, 0, 1).text = true;
    } else if (column.is_integer && !column.is_axis) {
      joinValues<std::int32_t>(i, cloud_.fields.emplace_back(name, Type::i32, cloud_.size));
    } else {
      joinValues<double>(i, cloud_.fields.emplace_back(name, Type::f64, cloud_.size));
    }
  }

  /// Moves a column's values out of the pieces.
  template <typename Value>
  void joinValues(std::size_t column, Field& field) {
    std::vector<char*> starts = {field.at(0)};
    for (const TablePiece& piece : pieces_) {
      starts.push_back(starts.back() + piece.rows * sizeof(Value));
    }
    parallelEach(pieces_.size(), 1, [&](std::size_t piece) {
      const std::vector<double> values = std::move(pieces_[piece].columns[column].values);
      for (std::size_t row = 0; row < values.size(); ++row) {
        store(starts[piece] + row * sizeof(Value), static_cast<Value>(values[row]));
      }
    });
  }

  /// One pass finds each text column's width in UTF-8, and another fills it.
  void readTexts() {
    if (std::none_of(columns_.begin(), columns_.end(), [](const Column& c) { return c.is_text; })) {
      return;
    }
    const auto for_each_text = [&](const auto& visit) {
      std::size_t row = 0;
      forEachRow([&](const RowReader& rows) {
        for (std::size_t i = 0; i < columns_.size(); ++i) {
          if (columns_[i].is_text) visit(cloud_.fields[i], row, cellText(cellAt(rows, i)));
        }
        ++row;
      });
    };
    for_each_text([](Field& field, std::size_t, const std::string& text) {
      field.count = std::max(field.count, text.size());
    });
    for_each_text([&](Field& field, std::size_t row, const std::string& text) {
      if (row == 0) field.bytes.assign(cloud_.size * field.count, 0);
      std::copy(text.begin(), text.end(), field.at(row));
    });
  }

  TableLayout layout_;
  bool counted_;
  std::vector<Column> columns_;
  std::vector<TablePiece> pieces_;
  Cloud cloud_;
  std::size_t needed_ = 0;
};

}  // namespace

Cloud parseTable(std::string_view content, const ColumnChoice& choice) {
  return TableReader(findLayout(content), false).read(choice, content.size());
}

Cloud parsePts(std::string_view content, const ColumnChoice& choice) {
  return TableReader(findLayout(content), true).read(choice, content.size());
}

}  // namespace pcl::lodd::detail
