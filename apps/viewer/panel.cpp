#include "viewer/panel.h"

#include <pcl/lodd/option_text.h>

#include <filesystem>
#include <map>
#include <sstream>

#include "common/text.h"
#include "picture/style.h"
#include "viewer/captions.h"

namespace pcl::lodd::app {
namespace {

using Rows = std::vector<PanelRow>;
using Style = PanelRow::Style;

// Where a text starts beside a swatch, and the list's columns: the id, shape, size and kind.
constexpr int kKeyed = kMargin + kLineHeight;
constexpr std::array<int, 4> kListColumns = {kKeyed, 80, 158, 282};
// The panel holds this many characters of plain text, and fewer of bold.
constexpr std::size_t kPlainCharacters = 46;
constexpr std::size_t kBoldCharacters = 38;

PanelRow textRow(const std::string& text, Style style = Style::plain) {
  return {{{kMargin, text}}, style};
}

Action keyAction(char key) {
  return [key](Session& session) { return press(session, key); };
}

std::string fileName(const Session& session) {
  const std::string name = displayText(std::filesystem::path(session.path()).filename().string());
  const std::string lines = wrapped(name, kBoldCharacters);
  return lines.substr(0, lines.find('\n')) + (lines.find('\n') == std::string::npos ? "" : "...");
}

std::size_t holesAmong(const std::vector<Entry>& entries) {
  return std::count_if(entries.begin(), entries.end(),
                       [](const Entry& entry) { return entry.loop->kind == LoopKind::hole; });
}

std::string countsText(std::size_t holes, std::size_t loops) {
  return countOf(holes, "hole") + ", " + countOf(loops - holes, "rim");
}

void addNotice(Rows& rows, const std::string& text) {
  std::istringstream lines(wrapped(text, kPlainCharacters));
  for (std::string line; std::getline(lines, line);) rows.push_back(textRow(line, Style::notice));
}

void addHeading(Rows& rows, const Session& session) {
  rows.push_back(textRow(fileName(session), Style::bold));
  if (session.paths().size() > 1) {
    const std::string place = "file " + std::to_string(session.file() + 1) + " of " +
                              std::to_string(session.paths().size());
    rows.push_back({{{kMargin, place},
                     {kListColumns[2], "[ previous ]", keyAction('(')},
                     {kListColumns[3], "[ next ]", keyAction(')')}}});
  }
  rows.push_back(textRow(settingsText(session), Style::faint));
  const std::vector<Entry>& all = session.list.all();
  rows.push_back(textRow(countOf(session.result().classes.size(), "point") + ", " +
                         countsText(holesAmong(all), all.size())));
  const Options& options = session.shown().options;
  if (options.surface_indices) {
    addNotice(rows, "Only the " + countOf(options.surface_indices->size(), "point") +
                        " in the box were checked. For all, press Shift+i and click.");
  }
  addNotice(rows, describeFilter(options, session.document().unit));
}

void addCategories(Rows& rows, const LoopList& list) {
  std::map<Category, int> counts;
  for (const Entry& entry : list.all()) ++counts[entry.category];
  for (const auto& [category, count] : counts) {
    const LegendKey& key = keyOf(category);
    const bool hidden = list.filter().hidden.count(category) != 0;
    const std::string text = key.name + (" (" + std::to_string(count) + "): ") +
                             (hidden ? "hidden; click to show" : key.meaning);
    const auto toggle = [chosen = category](Session& session) {
      Filter filter = session.list.filter();
      if (filter.hidden.erase(chosen) == 0) filter.hidden.insert(chosen);
      session.list.setFilter(filter);
      return Effect::loops;
    };
    rows.push_back({{{kKeyed, text}}, hidden ? Style::faint : Style::plain, key.colour, toggle});
  }
}

void addMarks(Rows& rows, const Session& session) {
  const auto add = [&](const char* name, std::size_t count, const char* meaning, Rgb colour) {
    const std::string text = name + (" (" + std::to_string(count) + "): ") + meaning;
    if (count > 0) rows.push_back({{{kKeyed, text}}, Style::plain, colour});
  };
  const Result& result = session.result();
  add("crease", result.creases.size(), "where two faces meet", colorOf(PointClass::crease));
  for (const Mark& mark : marks()) {
    if (mark.kind == PointClass::crease && !result.creases.empty()) continue;
    add(mark.name, std::count(result.classes.begin(), result.classes.end(), mark.kind),
        mark.meaning, colorOf(mark.kind));
  }
  const std::vector<bool>& filled = session.document().filled;
  add("filled point", std::count(filled.begin(), filled.end(), true), "added", kFilledColour);
}

void addFilter(Rows& rows, const Session& session) {
  const LoopList& list = session.list;
  const Filter& filter = list.filter();
  const std::string size = filter.least_size > 0 ? lengthText(session, filter.least_size) : "0";
  rows.push_back({{{kMargin, "[ " + (filter.shape ? nameOf(*filter.shape) : "any shape") + " ]",
                    keyAction('/')},
                   {116, "[ - ]", keyAction('{')},
                   {148, "[ + ]", keyAction('}')},
                   {186, "size from " + size}}});
  const std::size_t hidden = list.all().size() - list.listed().size();
  if (hidden == 0) {
    rows.push_back(textRow("Click a colour, a [ button ] or a row.", Style::faint));
    return;
  }
  const std::size_t holes = holesAmong(list.all()) - holesAmong(list.listed());
  rows.push_back(
      textRow("The filter hides " + countsText(holes, hidden) + ".  [ clear ]", Style::notice));
  rows.back().click = keyAction('*');
}

PanelRow listRow(const std::array<std::string, 4>& texts, Style style) {
  PanelRow row{{}, style};
  for (std::size_t i = 0; i < texts.size(); ++i) row.cells.push_back({kListColumns[i], texts[i]});
  return row;
}

/// All that stands above the first loop of the list.
Rows headOf(const Session& session) {
  Rows rows;
  addHeading(rows, session);
  addCategories(rows, session.list);
  addMarks(rows, session);
  if (session.list.all().empty()) return rows;
  rows.emplace_back();
  addFilter(rows, session);
  const std::string& unit = session.document().unit.length;
  rows.push_back(
      listRow({"id", "shape", unit.empty() ? "size" : "size (" + unit + ")", "kind"}, Style::bold));
  return rows;
}

}  // namespace

std::vector<PanelRow> panelOf(const Session& session) {
  Rows rows = headOf(session);
  const LoopList& list = session.list;
  const Entry* selected = list.selected();
  for (int i = list.first(); i < list.first() + list.inSight(); ++i) {
    const auto& [loop, category] = list.listed()[i];
    PanelRow& row = rows.emplace_back(
        listRow({std::to_string(loop->id), loop->closed ? nameOf(loop->shape.type) : "open",
                 sizeText(*loop), keyOf(category).name},
                &list.listed()[i] == selected ? Style::selected : Style::plain));
    row.swatch = keyOf(category).colour;
    row.click = [chosen = loop](Session& own) {
      own.face(chosen);
      return Effect::fly;
    };
  }
  if (list.inSight() < static_cast<int>(list.listed().size())) {
    rows.push_back(textRow(std::to_string(list.first() + 1) + " to " +
                               std::to_string(list.first() + list.inSight()) + " of " +
                               std::to_string(list.listed().size()) + ". Scroll for more.",
                           Style::faint));
  }
  return rows;
}

int listRoom(const Session& session, int height) {
  // One line is left for the list's foot.
  const int lines = (height - kMargin) / kLineHeight - 1;
  return std::max(1, lines - static_cast<int>(headOf(session).size()));
}

Effect clickPanel(Session& session, const Eigen::Vector2d& pixel) {
  const Rows rows = panelOf(session);
  const double place = (pixel.y() - kMargin) / kLineHeight;
  if (place < 0 || place >= static_cast<double>(rows.size())) return Effect::none;
  const PanelRow& row = rows[static_cast<std::size_t>(place)];
  Action click = row.click;
  for (const Cell& cell : row.cells) {
    if (cell.x <= pixel.x()) click = cell.click ? cell.click : row.click;
  }
  return click ? perform(session, click) : Effect::none;
}

}  // namespace pcl::lodd::app
