#include "io/cloud/columns.h"

#include <algorithm>

#include "io/text/encoding.h"
#include "io/text/numbers.h"
#include "io/text/text.h"

namespace pcl::lodd::detail {
namespace {

constexpr std::size_t kNone = std::string::npos;

/// Matches the letter in either case, and with a unit after it: "X (m)", "x[mm]".
std::size_t findAxis(const std::vector<std::string>& names, const std::string& axis) {
  auto found = std::find(names.begin(), names.end(), axis);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(), [&](std::string_view name) {
      return lowerCase(trim(name.substr(0, name.find_first_of("([")))) == axis;
    });
  }
  return found == names.end() ? kNone : found - names.begin();
}

std::string listOf(const std::vector<std::string>& names) {
  constexpr std::size_t kMostShown = 12;
  std::string list;
  for (std::size_t i = 0; i < std::min(names.size(), kMostShown); ++i) {
    list += (i > 0 ? ", " : "") + quote(names[i]);
  }
  return list + (names.size() > kMostShown ? " and more" : "");
}

/// All but the label and the columns of an earlier result.
std::vector<std::size_t> dataColumns(const std::vector<std::string>& names,
                                     const std::string& label) {
  const std::size_t left_out = label.empty() ? kNone : findColumn(names, label);
  std::vector<std::size_t> columns;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (i != left_out && !startsWith(lowerCase(names[i]), "lodd_")) columns.push_back(i);
  }
  return columns;
}

std::vector<std::size_t> defaultAxes(const std::vector<std::string>& names, bool by_position) {
  std::vector<std::size_t> axes = {findAxis(names, "x"), findAxis(names, "y"),
                                   findAxis(names, "z")};
  if (axes[2] == kNone && by_position) axes.pop_back();
  if (std::count(axes.begin(), axes.end(), kNone) == 0) return axes;
  if (!by_position) {
    throw FormatError("header: no x, y and z among the fields " + listOf(names) +
                      "; name the coordinates with --columns");
  }
  axes = dataColumns(names, "");
  axes.resize(std::min<std::size_t>(axes.size(), 3));
  return axes;
}

}  // namespace

std::size_t findColumn(const std::vector<std::string>& names, std::string_view wanted) {
  auto found = std::find(names.begin(), names.end(), wanted);
  if (found == names.end()) {
    found = std::find_if(names.begin(), names.end(), [&](const std::string& name) {
      return lowerCase(name) == lowerCase(wanted);
    });
  }
  if (found != names.end()) return found - names.begin();
  if (wanted == "last" && !names.empty()) return names.size() - 1;
  if (wanted == "first" && !names.empty()) return 0;
  const std::size_t number = parseCount(wanted).value_or(0);
  if (number >= 1 && number <= names.size()) return number - 1;
  throw FormatError("no column " + quote(wanted) + "; the columns, numbered from 1, are " +
                    listOf(names));
}

std::vector<std::size_t> chooseAxes(const std::vector<std::string>& names,
                                    const ColumnChoice& choice, bool by_position) {
  std::vector<std::size_t> axes;
  if (choice.columns.empty()) {
    axes = defaultAxes(names, by_position);
  } else if (choice.columns == "all") {
    axes = dataColumns(names, choice.label);
  } else {
    for (std::string_view rest = choice.columns; !rest.empty();) {
      const std::string_view wanted = rest.substr(0, rest.find(','));
      const std::size_t column = findColumn(names, trim(wanted));
      if (std::count(axes.begin(), axes.end(), column) != 0) {
        throw FormatError("--columns names " + quote(wanted) + " twice");
      }
      axes.push_back(column);
      rest.remove_prefix(std::min(rest.size(), wanted.size() + 1));
    }
  }
  if (axes.size() < 2) throw FormatError("a point needs at least two coordinate columns");
  return axes;
}

}  // namespace pcl::lodd::detail
