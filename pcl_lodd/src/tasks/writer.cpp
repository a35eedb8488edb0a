#include <pcl/lodd/io/writer.h>

#include <filesystem>
#include <list>

#include "io/cloud/colour.h"
#include "io/cloud/origin.h"
#include "io/cloud_file.h"
#include "io/gis/layer_files.h"
#include "io/mesh/mesh_writer.h"
#include "io/result/holes_table.h"
#include "io/result/loop_file.h"
#include "io/result/result_fields.h"
#include "io/text/text.h"
#include "page/page.h"
#include "tasks/access.h"

namespace pcl::lodd::io {
namespace {

using detail::Access;
using detail::OutputFile;
using detail::OutputTarget;

/// A device such as /dev/null can take any number of outputs.
bool collide(const OutputTarget& a, const OutputTarget& b) {
  if (a.descriptor || b.descriptor) return a.descriptor == b.descriptor;
  std::error_code error;
  return detail::sameFile(a.path, b.path) && !std::filesystem::is_character_file(a.path, error);
}

/// The extension that names an output's format. A stream with no such extension gets the usual one.
std::string formatOf(const Output& output, const OutputTarget& target, const std::string& input) {
  std::vector<std::string> known = outputExtensions(output.content, input);
  std::string extension =
      output.extension.empty() ? detail::extensionOf(output.path) : output.extension;
  if (known.empty() || std::count(known.begin(), known.end(), extension) != 0) return extension;
  if (target.is_stream) return known[0];
  if (output.content == Content::polylines) {
    known.insert(known.end(), detail::layerExtensions().begin(), detail::layerExtensions().end());
  }
  throw UsageError(output.path + ": unknown extension; use " + detail::listOf(known, "or"));
}

std::string titleOf(const detail::Findings& findings, const WriteOptions& options) {
  if (!options.title.empty()) return options.title;
  const std::vector<std::string> files =
      findings.survey ? findings.survey->tiles : std::vector{options.input};
  const std::string first = std::filesystem::path(files.at(0)).filename().string();
  if (files.size() > 1) return first + " and " + detail::countOf(files.size() - 1, "more tile");
  return first.empty() ? "Point cloud" : first;
}

/// The report's cloud, with its labels unless it was filled.
Cloud labelled(Report report, bool color) {
  if (Access::read(report).filling) return report.cloud();
  report.cloud();
  detail::Findings& findings = Access::edit(report);
  detail::Cloud& cloud = Access::edit(*findings.cloud);
  if (color) {
    std::vector<Rgb> colours;
    for (const PointClass kind : findings.result.classes) colours.push_back(colorOf(kind));
    setColours(cloud, colours);
  }
  putResult(cloud, findings.result);
  return report.cloud();
}

}  // namespace

struct Writer::State {
  struct File {
    File(const Output& output, const std::string& extension)
        : content(output.content), draft(output.path, extension) {}

    Content content;
    OutputFile draft;
  };

  OutputFile& named(const std::string& path) {
    for (File& file : files) {
      if (file.draft.path() == path) return file.draft;
    }
    throw UsageError(path + ": it is none of the outputs");
  }

  void writeCloud(Cloud cloud, OutputFile& file) const {
    detail::Cloud& own = Access::edit(cloud);
    if (options.floats) useFloats(own);
    detail::warnAbout(file.path(), detail::writeCloud(std::move(own), file), options.warn);
  }

  void writeMesh(const Report& report, OutputFile& file) const {
    if (report.mesh().triangles.empty()) {
      throw UsageError(file.path() + ": the input has no faces; the command mesh makes them");
    }
    detail::Cloud vertices = detail::vertexCloud(report.mesh(), Access::read(report.cloud()));
    if (options.floats) useFloats(vertices);
    detail::warnAbout(file.path(),
                      detail::writeMesh(std::move(vertices), report.mesh().triangles, file),
                      options.warn);
  }

  void writePolygons(const Report& report, OutputFile& file) {
    detail::Report map = Access::read(report).report;
    requireLayers(file.path(), map.crs);
    map.coverage = report.coverage();
    const auto is_rim = [](const Loop& loop) { return loop.kind == LoopKind::rim; };
    const std::size_t rims = std::count_if(map.loops.begin(), map.loops.end(), is_rim);
    if (map.view != View::top &&
        (rims > map.coverage->land.size() || !detail::showFromAbove(map.view, map.loops))) {
      detail::warnAbout(file.path(),
                        "a map shows the loops from above, where some are steep or lie over each "
                        "other; for airborne data, add --view top",
                        options.warn);
    }
    side_files.emplace_back(map, file);
  }

  WriteOptions options;
  std::list<File> files;
  std::list<detail::SideFiles> side_files;
};

Writer::Writer(const std::vector<Output>& outputs, const WriteOptions& options)
    : state_(std::make_unique<State>()) {
  state_->options = options;
  for (const Output& output : outputs) {
    if (output.path.empty()) throw UsageError("an output needs a file name");
    const OutputTarget target(output.path);
    const std::string extension = formatOf(output, target, options.input);
    if (output.content == Content::cloud) detail::requireCloudName(output.path);
    // A labelled cloud holds all of its input, so it alone may replace it.
    if ((output.content != Content::cloud || target.descriptor) && !options.input.empty() &&
        detail::sameFile(output.path, options.input)) {
      throw UsageError(output.path + ": this output would overwrite the input");
    }
    for (const State::File& file : state_->files) {
      if (!collide(target, file.draft.target())) continue;
      throw UsageError(output.path + ": two outputs have this name");
    }
    state_->files.emplace_back(output, extension);
    if (output.content == Content::page) picture::requirePages();
  }
}

Writer::~Writer() = default;

void Writer::write(Report report) {
  const detail::Findings& findings = Access::read(report);
  std::vector<OutputFile*> clouds;
  for (auto& [content, file] : state_->files) {
    if (content == Content::cloud) clouds.push_back(&file);
    if (content == Content::cloud && findings.mesh && file.extension() != ".ply") {
      detail::warnAbout(file.path(), "this format holds no triangles; PLY, OBJ and STL do",
                        state_->options.warn);
    }
    if (content == Content::mesh) state_->writeMesh(report, file);
    if (content == Content::report) file.write(report.json());
    if (content == Content::holes_table)
      file.write(detail::holesTable(findings.result.loops, findings.report.has_faces));
    if (content == Content::polygons) state_->writePolygons(report, file);
    if (content == Content::page) file.write(report.page(titleOf(findings, state_->options)));
    if (content == Content::polylines) {
      const auto path_of = [&](const Loop& loop) { return report.positions(loop); };
      writePolylines(findings.report, path_of, file);
    }
  }
  if (clouds.empty()) return;
  Cloud cloud = labelled(std::move(report), state_->options.color);
  for (std::size_t i = 1; i < clouds.size(); ++i) state_->writeCloud(cloud, *clouds[i]);
  state_->writeCloud(std::move(cloud), *clouds[0]);
}

void Writer::write(const std::string& path, Cloud cloud) {
  state_->writeCloud(std::move(cloud), state_->named(path));
}

void Writer::write(const std::string& path, std::string_view bytes) {
  state_->named(path).write(bytes);
}

void Writer::commit() {
  for (detail::SideFiles& files : state_->side_files) files.commit();
  for (State::File& file : state_->files) file.draft.commit();
}

void Writer::cleanUpOnSignals() { OutputFile::removeDraftsOnSignals(); }

void write(Report report, const std::vector<Output>& outputs, const WriteOptions& options) {
  Writer writer(outputs, options);
  writer.write(std::move(report));
  writer.commit();
}

void write(Cloud cloud, const std::string& path, const WriteOptions& options) {
  Writer writer({{path, Content::cloud}}, options);
  writer.write(path, std::move(cloud));
  writer.commit();
}

std::vector<std::string> outputExtensions(Content content, const std::string& input) {
  if (content == Content::holes_table) return {".csv"};
  if (content == Content::polylines) return {".obj", ".ply", ".csv"};
  if (content == Content::polygons) return detail::layerExtensions();
  if (content == Content::page) return {".html", ".htm"};
  if (content == Content::picture) return {".png"};
  if (content == Content::mesh) return {".ply", ".obj", ".stl"};
  if (content == Content::report) return {};
  std::vector<std::string> extensions = detail::cloudExtensions();
  if (input.empty()) return extensions;
  const auto usual =
      std::find(extensions.begin(), extensions.end(), detail::outputExtensionFor(input));
  std::rotate(extensions.begin(), usual, usual + 1);
  return extensions;
}

bool isStandardOutput(const std::string& path) { return OutputTarget(path).isStandardOutput(); }

}  // namespace pcl::lodd::io
