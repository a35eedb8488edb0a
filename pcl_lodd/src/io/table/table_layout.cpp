#include "io/table/table_layout.h"

#include <algorithm>

#include "core/statistics.h"
#include "io/text/numbers.h"
#include "io/text/text.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kBytesToTellBinary = 4096;
constexpr std::size_t kRowsToSample = 100;
constexpr std::size_t kMostLinesAboveData = 10000;

struct RowShape {
  std::size_t numbers = 0;
  std::size_t texts = 0;
};

RowShape shapeOf(const RowReader& rows) {
  RowShape shape;
  for (const std::string_view cell : rows.cells()) {
    if (parseNumber(trim(cell))) {
      ++shape.numbers;
    } else if (!cellNumber(cell)) {
      ++shape.texts;
    }
  }
  return shape;
}

/// The median row among the first that hold two numbers or more.
struct Sample {
  char separator = ' ';
  RowShape shape;
  std::size_t width = 0;
  std::size_t rows = 0;
  std::size_t uneven = 0;

  /// The right separator finds the most numbers, and leaves the least text and the evenest rows.
  bool beats(const Sample& other) const {
    return std::tuple(shape.numbers * rows, other.shape.texts, other.uneven) >
           std::tuple(other.shape.numbers * other.rows, shape.texts, uneven);
  }
};

Sample sample(std::string_view content, char separator) {
  std::vector<std::size_t> numbers, texts, widths;
  RowReader rows(content, separator);
  while (numbers.size() < kRowsToSample && rows.next() && rows.line() < kMostLinesAboveData) {
    const RowShape shape = shapeOf(rows);
    if (rows.isComment() || shape.numbers < 2) continue;
    numbers.push_back(shape.numbers);
    texts.push_back(shape.texts);
    widths.push_back(rows.fullWidth());
  }
  if (numbers.empty()) return {};
  const std::size_t width = quantile(widths, 0.5);
  const std::size_t uneven = widths.size() - std::count(widths.begin(), widths.end(), width);
  return {separator, {quantile(numbers, 0.5), quantile(texts, 0.5)}, width, widths.size(), uneven};
}

/// Titles and headers are mostly text. A row of mostly numbers is data even if it is malformed, so
/// that it is reported and not passed over.
bool isData(const RowReader& rows, const Sample& usual) {
  if (rows.isComment() || countLine(rows)) return false;
  const RowShape shape = shapeOf(rows);
  if (shape.texts <= usual.shape.texts && (shape.numbers > 0 || shape.texts == 0)) {
    return rows.fullWidth() > 1;
  }
  return rows.fullWidth() == usual.width && 2 * shape.numbers > usual.shape.numbers;
}

/// A header may use another separator than the data, as CloudCompare's `//X,Y,Z` does.
std::vector<std::string> headerNames(const RowReader& rows, std::size_t width) {
  std::vector<std::string> names;
  for (const std::string_view cell : rows.cells()) names.push_back(cellText(cell));
  if (names.size() == 1) {
    for (const char separator : {',', ';', ' '}) {
      RowReader inner(rows.cells()[0], separator);
      if (inner.next() && inner.cells().size() == width) return headerNames(inner, width);
    }
  }
  return names;
}

bool namesAxes(const std::vector<std::string>& names) {
  const auto has = [&](const char* axis) {
    return std::any_of(names.begin(), names.end(),
                       [&](const std::string& name) { return lowerCase(name) == axis; });
  };
  return has("x") && has("y");
}

}  // namespace

std::optional<std::size_t> countLine(const RowReader& rows) {
  return rows.cells().size() == 1 ? parseCount(rows.cells()[0]) : std::nullopt;
}

TableLayout findLayout(std::string_view content) {
  const std::size_t zero = content.substr(0, kBytesToTellBinary).find('\0');
  if (zero != std::string_view::npos) failAtOffset(zero, "binary data, not a text table");
  Sample usual;
  for (const char separator : {'\t', ';', '|', ',', ' '}) {
    const Sample candidate = sample(content, separator);
    if (candidate.beats(usual)) usual = candidate;
  }
  if (usual.rows == 0) {
    failAtLine(1,
               "no points: no row has two or more numbers, parted by commas, semicolons, bars, "
               "tabs or spaces");
  }
  TableLayout layout{RowReader(content, usual.separator), {}, {}};
  bool misfit = false;
  while (layout.rows.next() && !isData(layout.rows, usual)) {
    if (const auto count = countLine(layout.rows)) {
      if (!layout.rows.isComment()) layout.count = count;
      continue;
    }
    std::vector<std::string> names = headerNames(layout.rows, usual.width);
    const bool fits =
        names.size() <= usual.width && names.size() >= usual.shape.numbers + usual.shape.texts;
    if (namesAxes(layout.names) && !namesAxes(names)) continue;  // A row of units, or a remark.
    misfit = !fits && namesAxes(names) && !layout.rows.isComment() && usual.separator == ',' &&
             names.size() < usual.width;
    // A comment must both fit and name the axes. A title in words must fit.
    const bool is_header = layout.rows.isComment()
                               ? fits && namesAxes(names)
                               : fits || (namesAxes(names) && usual.separator != ' ');
    if (is_header) layout.names = std::move(names);
  }
  if (misfit) {
    failAtLine(layout.rows.line(),
               "the row has more cells than the header has names; if its commas "
               "are both separators and decimal marks, save it with semicolons");
  }
  layout.names.resize(std::max(usual.width, layout.names.size()));
  return layout;
}

}  // namespace pcl::lodd::detail
