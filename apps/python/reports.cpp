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

/// The enumerator, up to `last`, that an attribute names.
template <typename Enum>
Enum enumerator(const py::object& name, Enum last) {
  for (int value = 0; value <= static_cast<int>(last); ++value) {
    if (nameOf(Enum(value)) == name.cast<std::string>()) return Enum(value);
  }
  throw std::invalid_argument("unknown name '" + name.cast<std::string>() + "'");
}

std::optional<double> optionalIn(const py::handle& object, const char* name) {
  return object.attr(name).cast<std::optional<double>>();
}

std::vector<Eigen::Vector3d> toPolyline(const py::object& points) {
  std::vector<Eigen::Vector3d> line;
  for (const py::handle& point : points)
    line.push_back(toVector(py::reinterpret_borrow<py::object>(point)));
  return line;
}

py::array fromPolyline(const std::vector<Eigen::Vector3d>& line) {
  return Array<double>(std::vector<std::size_t>{line.size(), 3},
                       reinterpret_cast<const double*>(line.data()));
}

Face toFace(const py::handle& given) {
  const auto direction = [&](const char* name) {
    return given.attr(name).is_none() ? std::nullopt : std::optional(toVector(given.attr(name)));
  };
  return {given.attr("id").cast<int>(),
          enumerator(given.attr("type"), FaceType::sphere),
          toList<int>(given.attr("indices")),
          numberIn(given, "area"),
          numberIn(given, "rms"),
          toVector(given.attr("center")),
          direction("normal"),
          direction("axis"),
          optionalIn(given, "radius"),
          optionalIn(given, "angle"),
          toPolyline(given.attr("outline"))};
}

py::tuple fromFace(const Face& face) {
  const auto direction = [](const std::optional<Eigen::Vector3d>& vector) {
    return vector ? py::object(fromVector(*vector)) : py::none();
  };
  return py::make_tuple(face.id, nameOf(face.type), toArray<int>(face.indices), face.area, face.rms,
                        fromVector(face.center), direction(face.normal), direction(face.axis),
                        face.radius, face.angle, fromPolyline(face.outline));
}

Crease toCrease(const py::handle& given) {
  return {given.attr("id").cast<int>(),      given.attr("faces").cast<std::array<int, 2>>(),
          numberIn(given, "angle"),          given.attr("convex").cast<bool>(),
          given.attr("closed").cast<bool>(), numberIn(given, "length"),
          toPolyline(given.attr("points"))};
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
  loop.cause = enumerator(given.attr("cause"), Cause::mixed);
  loop.face = given.attr("face").cast<int>();
  if (!given.attr("relief").is_none())
    loop.relief = enumerator(given.attr("relief"), Relief::raised);
  loop.depth = optionalIn(given, "depth");
  loop.volume = optionalIn(given, "volume");
  loop.depth_step = given.attr("depth_step").cast<bool>();
  loop.outline = toPolyline(given.attr("outline"));
  loop.evidence = numberIn(given, "evidence");
  if (const py::object shape = given.attr("shape"); !shape.is_none()) {
    loop.shape = {enumerator(shape.attr("type"), ShapeType::rectangle),
                  toVector(shape.attr("center")),
                  toVector(shape.attr("axis")),
                  toVector(shape.attr("normal")),
                  numberIn(shape, "length"),
                  numberIn(shape, "width"),
                  numberIn(shape, "uncertainty"),
                  numberIn(shape, "area"),
                  numberIn(shape, "perimeter")};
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
                enumerator(given.attr("view"), View::top),
                numberIn(given, "spacing"),
                numberIn(given, "smallest_hole"),
                given.attr("unchecked").cast<std::size_t>()};
  for (const py::handle& loop : given.attr("loops")) result.loops.push_back(toLoop(loop));
  for (const py::handle& face : given.attr("faces")) result.faces.push_back(toFace(face));
  for (const py::handle& crease : given.attr("creases")) result.creases.push_back(toCrease(crease));
  result.face_ids = toList<int>(given.attr("face_ids"));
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
  py::list loops, faces, creases;
  for (const Face& face : result.faces) faces.append(fromFace(face));
  for (const Crease& crease : result.creases) {
    creases.append(py::make_tuple(crease.id, py::make_tuple(crease.faces[0], crease.faces[1]),
                                  crease.angle, crease.convex, crease.closed, crease.length,
                                  fromPolyline(crease.points)));
  }
  for (const Loop& loop : result.loops) {
    const Shape& shape = loop.shape;
    const py::object fitted =
        py::make_tuple(nameOf(shape.type), fromVector(shape.center), fromVector(shape.axis),
                       fromVector(shape.normal), shape.length, shape.width, shape.uncertainty,
                       shape.area, shape.perimeter);
    loops.append(
        py::make_tuple(loop.id, loop.kind == LoopKind::hole ? "hole" : "rim", loop.closed,
                       toArray<int>(loop.indices), fromVector(loop.center), fromVector(loop.normal),
                       loop.diameter, loop.perimeter, loop.area, loop.missing, nameOf(loop.cause),
                       loop.closed ? fitted : py::none(), loop.face,
                       loop.relief ? std::optional(nameOf(*loop.relief)) : std::nullopt, loop.depth,
                       loop.volume, loop.depth_step, fromPolyline(loop.outline), loop.evidence));
  }
  return py::make_tuple(toArray<float>(result.scores), toArray<std::uint8_t>(result.classes),
                        toArray<int>(result.loop_ids), loops, result.ratio, result.note,
                        nameOf(result.view), result.spacing, result.smallest_hole, result.unchecked,
                        faces, creases, toArray<int>(result.face_ids),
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
