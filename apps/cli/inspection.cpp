#include "cli/inspection.h"

#include <algorithm>

#include "io/text/text.h"
#include "page/page.h"

namespace pcl::lodd::app {

Flag holesTableFlag() {
  return {"holes-table", "FILE", "write a row for each hole, with its shape and cause (.csv)"};
}

detail::OutputFile* openHolesTable(Outputs& outputs) {
  return outputs.open(holesTableFlag().name, {".csv"});
}

Flag pageFlag() {
  return {"html", "FILE", "write one page that shows the holes in 3-D, in any browser (.html)"};
}

detail::OutputFile* openPage(Outputs& outputs) {
  detail::OutputFile* file = outputs.open(pageFlag().name, {".html", ".htm"});
  if (file != nullptr) requirePages();
  return file;
}

Flag failOnHolesFlag() {
  return {"fail-on-holes", "", "exit with status 3 if any hole is reported"};
}

void failOnHoles(const Arguments& arguments, const std::vector<Loop>& loops) {
  const auto holes = std::count_if(loops.begin(), loops.end(),
                                   [](const Loop& loop) { return loop.kind == LoopKind::hole; });
  if (holes == 0 || !arguments.has("fail-on-holes")) return;
  flushStandardOutput();
  throw HolesFound("found " + detail::countOf(holes, "hole"));
}

}  // namespace pcl::lodd::app
