#include "page/page.h"

#include <boost/algorithm/string/erase.hpp>
#include <map>

#include "io/cloud/colour.h"
#include "io/result/summary.h"
#include "io/text/encoding.h"
#include "io/text/text.h"
#include "page/contents.h"
#include "page/form.h"
#include "page/thinning.h"
#include "picture/wording.h"

namespace pcl::lodd::picture {
namespace {

/// A file's text as HTML that shows it.
std::string escaped(std::string_view text) {
  // More than any name or summary needs, and little beside the size of a page.
  constexpr std::size_t kLongest = 20000;
  std::string html;
  for (const char c : detail::asUtf8(text).substr(0, kLongest)) {
    const bool special = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
    html += special ? "&#" + std::to_string(c) + ";" : std::string(1, c);
  }
  return html;
}

/// Fills the blanks in one pass, so that no text is taken for a blank.
std::string filled(std::string_view form, const std::map<std::string, std::string>& blanks) {
  std::string page;
  for (std::size_t at = 0; (at = form.find("{{")) != std::string_view::npos;) {
    const std::string_view name = form.substr(at, form.find_first_of("}\n", at) + 2 - at);
    const auto blank = blanks.find(std::string(name));
    page += form.substr(0, at);
    page += blank == blanks.end() ? "{" : blank->second;
    form.remove_prefix(at + (blank == blanks.end() ? 1 : name.size()));
  }
  return page.append(form);
}

/// Takes in a result's points, a tile at a time, and keeps those that the page has room for.
class Page {
 public:
  Page(const detail::Report& report, LoopPath path_of)
      : report_(report),
        path_of_(std::move(path_of)),
        listing_(report, path_of_),
        thinning_(report, path_of_) {
    requirePages();
  }

  /// `hole_share` is the tile's share of the holes' edges.
  void add(const detail::Cloud& tile, const Result& result, double hole_share) {
    const std::vector<PointClass>& classes = result.classes;
    const Matrix<double> points = tile.doubleCoordinates();
    const auto valid = static_cast<double>(points.array().isFinite().rowwise().all().count());
    const auto all = static_cast<double>(report_.points - report_.invalid_points);
    const auto room = static_cast<double>(listing_.most_points);
    // Half of the room goes to the surroundings of the holes, if the points must be thinned.
    const double near = listing_.holes > 0 && all > room ? room / 2 : 0;
    const std::vector<Rgb> colours = coloursOf(tile);
    for (const std::uint32_t row :
         thinning_.rowsOf(points, (room - near) * valid / std::max(all, 1.0), near * hole_share)) {
      if (kept_.positions.size() == listing_.most_points) break;
      kept_.positions.push_back(positionIn(points, row));
      if (!classes.empty())
        kept_.classes.push_back(row < classes.size() ? classes[row] : PointClass::interior);
      if (!result.face_ids.empty()) kept_.face_ids.push_back(result.face_ids[row]);
      if (!colours.empty()) kept_.colours.push_back(colours[row]);
    }
  }

  std::string html(const std::string& title, const Options& options,
                   const Eigen::Vector3d& viewpoint) {
    if (kept_.colours.size() != kept_.positions.size()) kept_.colours.clear();
    const std::size_t holes = listing_.all_holes;
    const std::string counts = detail::countOf(holes, "hole") + ", " +
                               detail::countOf(report_.loops.size() - holes, "rim");
    // The heading and the table stand for those parts of the command's summary.
    std::string summary = detail::summary(report_);
    summary = boost::erase_first_copy(summary.substr(0, summary.find("\n\n")), "\n" + counts);
    return filled(pageForm(),
                  {{"{{title}}", escaped(title)},
                   {"{{counts}}", counts},
                   {"{{summary}}", escaped(summary)},
                   {"{{filter}}", escaped(describeFilter(options, unitOf(report_.crs)))},
                   {"{{data}}", contentsOf(report_, path_of_, listing_, kept_, viewpoint)}});
  }

 private:
  const detail::Report& report_;
  LoopPath path_of_;
  Listing listing_;
  Thinning thinning_;
  PagePoints kept_;
};

}  // namespace

void requirePages() {
  if (!pageForm().empty()) return;
  throw std::runtime_error(
      "this build cannot write an HTML page, because it has no three.js: install libjs-three, and "
      "build again");
}

std::string pageOf(const std::string& title, const detail::Report& report, const LoopPath& path_of,
                   const detail::Cloud& cloud, const Result& result, const Options& options) {
  Page page(report, path_of);
  page.add(cloud, result, 1);
  return page.html(title, options, options.viewpoint.value_or(cloud.sensor().viewpoint));
}

std::string pageOfSurvey(const std::string& title, const detail::Report& report,
                         const LoopPath& path_of, const Options& options,
                         const std::function<detail::Cloud(std::size_t)>& tile) {
  std::vector<std::uint64_t> edge_rows;
  for (const Loop& loop : report.loops) {
    if (loop.kind != LoopKind::hole) continue;
    const auto& rows = report.survey_rows.at(loop.id);
    edge_rows.insert(edge_rows.end(), rows.begin(), rows.end());
  }
  std::sort(edge_rows.begin(), edge_rows.end());
  const auto before = [&](std::uint64_t row) {
    return std::lower_bound(edge_rows.begin(), edge_rows.end(), row) - edge_rows.begin();
  };
  Page page(report, path_of);
  for (std::size_t i = 0; i < report.tiles.size(); ++i) {
    const std::size_t first = report.tiles[i].first_row;
    const auto own = static_cast<double>(before(first + report.tiles[i].points) - before(first));
    page.add(tile(i), {}, own / std::max<double>(1, edge_rows.size()));
  }
  return page.html(title, options, Eigen::Vector3d::Zero());
}

}  // namespace pcl::lodd::picture
