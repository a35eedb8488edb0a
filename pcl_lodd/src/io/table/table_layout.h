#pragma once

#include "io/table/table_rows.h"

namespace pcl::lodd::detail {

/// What a text table's first rows show of it.
struct TableLayout {
  /// Stands on the first row of data.
  RowReader rows;
  /// One for each column; empty where the header has none, or there is no header.
  std::vector<std::string> names;
  /// The number on a line of its own above the data.
  std::optional<std::size_t> count;
};

/// Finds the separator, the header and the first row of data. Throws FormatError.
TableLayout findLayout(std::string_view content);

/// The number of a row that is one whole number alone.
std::optional<std::size_t> countLine(const RowReader& rows);

}  // namespace pcl::lodd::detail
