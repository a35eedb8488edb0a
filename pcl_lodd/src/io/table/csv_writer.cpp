#include "core/parallel.h"
#include "io/table/table.h"
#include "io/table/table_rows.h"
#include "io/text/numbers.h"
#include "os/output_file.h"

namespace pcl::lodd::detail {
namespace {

/// Quoted where it must be, and with an apostrophe before anything that a spreadsheet would run.
void appendText(std::string& line, std::string_view text) {
  const bool quoted = text.find_first_of(",;|\"\r\n\t #%/") != std::string_view::npos;
  if (quoted) line += '"';
  if (needsFormulaGuard(text) && !parseNumber(text)) line += '\'';
  for (const char c : text) line.append(c == '"' ? 2 : 1, c);
  if (quoted) line += '"';
}

void appendRow(std::string& text, const Cloud& cloud, std::size_t row) {
  for (const Field& field : cloud.fields) {
    if (field.text) {
      appendText(text, field.string(row));
      text += ',';
      continue;
    }
    // As a float, an opaque packed colour can be a NaN.
    const Type type = field.type == Type::f32 && field.isPackedColour() ? Type::u32 : field.type;
    for (std::size_t i = 0; i < field.count; ++i) {
      appendValue(text, type, field.at(row) + i * sizeOf(type));
      text += ',';
    }
  }
  text.back() = '\n';
}

}  // namespace

void writeCsv(const Cloud& cloud, OutputFile& file) {
  std::string header;
  for (const Field& field : cloud.fields) {
    const std::size_t columns = field.text ? 1 : field.count;
    for (std::size_t i = 0; i < columns; ++i) {
      appendText(header, columns == 1 ? field.name : field.name + "_" + std::to_string(i));
      header += ',';
    }
  }
  header.back() = '\n';
  file.write(header);
  constexpr std::size_t kRowsAtOnce = 65536;
  for (std::size_t begin = 0; begin < cloud.size; begin += kRowsAtOnce) {
    file.write(parallelCollect<std::string>(
        std::min(kRowsAtOnce, cloud.size - begin), 4096,
        [&](std::size_t i, std::string& text) { appendRow(text, cloud, begin + i); }));
  }
}

}  // namespace pcl::lodd::detail
