#include <algorithm>
#include <cmath>
#include <limits>

#include "io/cloud/columns.h"
#include "io/cloud/field_names.h"
#include "io/table/table.h"
#include "io/table/table_layout.h"
#include "io/text/encoding.h"
#include "io/text/numbers.h"

namespace pcl::lodd::detail {
namespace {

struct Column {
  bool is_axis = false;
  bool is_text = false;
  bool is_integer = true;
  std::size_t longest = 0;
  std::vector<double> values;
};

/// Whether a number would not give the cell back: an id such as 007, or one of 16 digits or more.
bool isIdentifier(std::string_view cell) {
  return cell.size() > 1 && (cell[0] == '0' || cell.size() > 15) &&
         cell.find_first_not_of("0123456789") == std::string_view::npos;
}

class TableReader {
 public:
  TableReader(TableLayout layout, bool counted)
      : layout_(std::move(layout)), counted_(counted), columns_(layout_.names.size()) {}

  Cloud read(const ColumnChoice& choice, std::size_t content_size) {
    const std::vector<std::size_t> axes = nameColumns(choice);
    const std::size_t promised = forEachRow([&](const RowReader& rows) {
      checkWidth(rows);
      for (std::size_t i = 0; i < columns_.size(); ++i) readCell(rows, i);
      ++cloud_.size;
    });
    if (counted_ && layout_.count && promised != cloud_.size) {
      failAtLine(last_line_, "the file is truncated or miscounted: it promises " +
                                 std::to_string(promised) + " points and has " +
                                 std::to_string(cloud_.size));
    }
    for (std::size_t i = 0; i < columns_.size(); ++i) addField(i, content_size);
    readTexts();
    for (const std::size_t axis : axes) cloud_.axes.push_back(layout_.names[axis]);
    return std::move(cloud_);
  }

 private:
  /// Returns the sum of the count lines.
  template <typename Visit>
  std::size_t forEachRow(const Visit& visit) {
    std::size_t promised = layout_.count.value_or(0);
    RowReader rows = layout_.rows;
    do {
      last_line_ = rows.line();
      if (rows.isComment()) continue;
      const auto count = counted_ && layout_.count ? countLine(rows) : std::nullopt;
      if (count) {
        promised += *count;
      } else {
        visit(rows);
      }
    } while (rows.next());
    return promised;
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

  void readCell(const RowReader& rows, std::size_t i) {
    Column& column = columns_[i];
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
      checkDecimalMark(rows, cell);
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
  void checkDecimalMark(const RowReader& rows, std::string_view cell) {
    const auto* mark =
        std::find_if(cell.begin(), cell.end(), [](char c) { return c == '.' || c == ','; });
    if (mark == cell.end() || *mark == decimal_mark_) return;
    if (decimal_mark_ != 0) {
      failAtLine(rows.line(), quote(cell) +
                                  " is ambiguous: the coordinates use both points and commas; "
                                  "save them with one decimal mark and no thousands separator");
    }
    decimal_mark_ = *mark;
  }

  void addField(std::size_t i, std::size_t content_size) {
    constexpr std::size_t kMostPaddingFactor = 256;
    Column& column = columns_[i];
    const std::string& name = layout_.names[i];
    if (column.is_text) {
      if (column.longest > kMostFields ||
          column.longest * cloud_.size > kMostPaddingFactor * content_size) {
        throw FormatError("column " + std::to_string(i + 1) +
                          " has a cell far longer than the others; is a quote misplaced?");
      }
      cloud_.fields.emplace_back(name, Type::u8, 0, 1).text = true;
    } else if (column.is_integer && !column.is_axis) {
      cloud_.fields.push_back(fieldOf(
          name, Type::i32, std::vector<std::int32_t>(column.values.begin(), column.values.end())));
    } else {
      cloud_.fields.push_back(fieldOf(name, Type::f64, column.values));
    }
    column.values = {};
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
  Cloud cloud_;
  std::size_t needed_ = 0;
  std::size_t last_line_ = 0;
  char decimal_mark_ = 0;
};

}  // namespace

Cloud parseTable(std::string_view content, const ColumnChoice& choice) {
  return TableReader(findLayout(content), false).read(choice, content.size());
}

Cloud parsePts(std::string_view content, const ColumnChoice& choice) {
  return TableReader(findLayout(content), true).read(choice, content.size());
}

}  // namespace pcl::lodd::detail
