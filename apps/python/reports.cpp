// Results and reports, to Python and back.
#include <pcl/lodd/io/survey.h>

#include "binding.h"

namespace pcl::lodd::app {
namespace {

using Outputs = std::vector<std::pair<std::string, std::string>>;

py::array fromVector(const Eigen::Vector3d& vector) { return Array<double>(3, vector.data()); }

Eigen::Vector3d toVector(const py::object& values) {
  return Eigen::Vector3d(values.cast<std::array<double, 3>>().data());
}

template <typename T, typename Stored = T>
std::vector<T> toList(const py::object& values) {
  const auto array = values.cast<Array<Stored>>();
  const auto* first = reinterpret_cast<const T*>(array.data());
  return {first, first + array.size()};
}

double numberIn(const py::handle& object, const char* name) {
  return object.attr(name).cast<double>();
}

/// The options in which one of them has the value that an attribute names.
Options named(const char* option, const py::object& name) {
  return optionsFromText({{option, name.cast<std::string>()}});
}

Loop toLoop(const py::handle& given) {
  Loop loop{given.attr("id").cast<int>(),
            given.attr("kind").cast<std::string>() == "hole" ? LoopKind::hole : LoopKind::rim,
            given.attr("closed").cast<bool>(),
            toList<int>(given.attr("indices")),
            toVector(given.attr("center")),
            toVector(given.attr("normal")),
            numberIn(given, "diameter"),
            numberIn(given, "perimeter"),
            numberIn(given, "area"),
            numberIn(given, "missing")};
  loop.cause = named("causes", given.attr("cause")).causes.at(0);
  if (const py::object shape = given.attr("shape"); !shape.is_none()) {
    loop.shape = {named("shapes", shape.attr("type")).shapes.at(0),
                  toVector(shape.attr("center")),
                  toVector(shape.attr("axis")),
                  toVector(shape.attr("normal")),
                  numberIn(shape, "length"),
                  numberIn(shape, "width"),
                  numberIn(shape, "uncertainty")};
  }
  return loop;
}

io::Report toReport(const io::Cloud& cloud, const py::object& given, const Texts& options,
                    bool knows_causes) {
  Result result{toList<float>(given.attr("scores")),
                toList<PointClass, std::uint8_t>(given.attr("classes")),
                toList<int>(given.attr("loop_ids")),
                {},
                numberIn(given, "ratio"),
                given.attr("note").cast<std::string>(),
                named("view", given.attr("view")).view,
                numberIn(given, "spacing"),
                numberIn(given, "smallest_hole"),
                given.attr("unchecked").cast<std::size_t>()};
  for (const py::handle& loop : given.attr("loops")) result.loops.push_back(toLoop(loop));
  result.diagnostics.knows_causes = knows_causes;
  return unlocked([&] { return io::Report(cloud, std::move(result), optionsFromText(options)); });
}

std::vector<io::Output> toOutputs(const Outputs& given) {
  static const std::map<std::string, io::Content> contents = {
      {"cloud", io::Content::cloud},
      {"report", io::Content::report},
      {"holes_table", io::Content::holes_table},
      {"loops", io::Content::polylines},
      {"polygons", io::Content::polygons},
      {"html", io::Content::page}};
  std::vector<io::Output> outputs;
  for (const auto& [name, path] : given) {
    outputs.push_back({path, contents.at(name), name == "html" ? ".html" : ""});
  }
  return outputs;
}

py::list writeReport(const io::Report& report, const Outputs& outputs, bool floats, bool color,
                     const std::string& title) {
  const Warnings warnings;
  unlocked([&] {
    io::write(report, toOutputs(outputs), {"", floats, color, title, warnings.handler()});
  });
  return warnings.list();
}

py::list fromRegions(const std::vector<io::Region>& regions) {
  py::list list;
  for (const io::Region& region : regions) {
    py::list rings;
    for (const auto& ring : region.rings) {
      rings.append(Array<double>(std::vector<std::size_t>{ring.size(), 2},
                                 reinterpret_cast<const double*>(ring.data())));
    }
    list.append(py::make_tuple(region.loop, rings, region.area, region.at_edge));
  }
  return list;
}

py::tuple coverageOf(const io::Report& report) {
  const io::Coverage coverage = unlocked([&] { return report.coverage(); });
  return py::make_tuple(fromRegions(coverage.land), fromRegions(coverage.holes));
}

py::tuple surveyTiles(const std::vector<std::string>& tiles, const std::string& folder,
                      const std::string& columns, const std::vector<int>& classes,
                      bool first_returns, const Texts& given, double pulse_spacing,
                      const std::string& extension, bool floats, const Outputs& outputs) {
  const Warnings warnings;
  const io::SurveyOptions options{{columns, classes, first_returns, 0, false, warnings.handler()},
                                  optionsFromText(given),
                                  pulse_spacing,
                                  extension,
                                  floats,
                                  toOutputs(outputs)};
  const io::Report report = unlocked([&] { return io::survey(tiles, folder, options); });
  return py::make_tuple(report, warnings.list());
}

}  // namespace

py::tuple toTuple(const Result& result) {
  py::list loops;
  for (const Loop& loop : result.loops) {
    const Shape& shape = loop.shape;
    const py::object fitted =
        py::make_tuple(nameOf(shape.type), fromVector(shape.center), fromVector(shape.axis),
                       fromVector(shape.normal), shape.length, shape.width, shape.uncertainty);
    loops.append(py::make_tuple(loop.id, loop.kind == LoopKind::hole ? "hole" : "rim", loop.closed,
                                toArray<int>(loop.indices), fromVector(loop.center),
                                fromVector(loop.normal), loop.diameter, loop.perimeter, loop.area,
                                loop.missing, nameOf(loop.cause),
                                loop.closed ? fitted : py::none()));
  }
  return py::make_tuple(toArray<float>(result.scores), toArray<std::uint8_t>(result.classes),
                        toArray<int>(result.loop_ids), loops, result.ratio, result.note,
                        nameOf(result.view), result.spacing, result.smallest_hole, result.unchecked,
                        result.diagnostics.knows_causes);
}

void defineReports(py::module_& module) {
  using io::Report;
  py::class_<Report>(module, "Report", py::module_local())
      .def(py::init(&toReport))
      .def("result", [](const Report& report) { return toTuple(report.result()); })
      .def("summary", [](const Report& report) { return decoded(report.summary()); })
      .def("json", &Report::json)
      .def("why_inconclusive", &Report::whyInconclusive)
      .def("page",
           [](const Report& report, const std::string& title) {
             return decoded(unlocked([&] { return report.page(title); }));
           })
      .def("coverage", coverageOf)
      .def("write", writeReport);
  module.def("survey", surveyTiles);
}

}  // namespace pcl::lodd::app
