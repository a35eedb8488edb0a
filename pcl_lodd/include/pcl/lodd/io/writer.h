#pragma once

#include <pcl/lodd/io/report.h>

#include <string_view>

namespace pcl::lodd::io {

/** \brief What an output holds. Its extension chooses among the formats of that content. */
enum class Content {
  cloud,        ///< The points, with a report's labels or with the points that filling added.
  report,       ///< JSON.
  holes_table,  ///< CSV, with a row for each hole.
  polylines,    ///< The loops in 3-D.
  polygons,     ///< The coverage and the holes, for a GIS. It needs a build with GDAL.
  page,         ///< One HTML file that shows the holes in 3-D. It needs a build with three.js.
  picture,      ///< A PNG file, whose bytes the caller gives.
  mesh  ///< The triangles of a report that has some. PLY keeps every field, and OBJ the colours.
};

/** \brief A file to write. */
struct Output {
  /** "-" is standard output. A device, a pipe or an open descriptor is written to directly. */
  std::string path;
  /** What goes there. */
  Content content = Content::cloud;
  /** Names the format, such as ".ply", in place of the path's own extension. */
  std::string extension = {};
};

/** \brief How outputs are written. */
struct WriteOptions {
  /** The file that was read. Only a cloud may replace it, and one that goes to a stream gets its
   * format. */
  std::string input = {};
  /** PCD and PLY get float coordinates about a recorded origin, as PCL's point types need.
   * So do the meshes, of which STL needs it far from the origin. */
  bool floats = false;
  /** A labelled cloud is coloured by class. */
  bool color = false;
  /** The heading of a page. By default it names the input. */
  std::string title = {};
  /** Takes the warnings. */
  WarningHandler warn = nullptr;
};

/** \brief Output files that are opened before the work, and appear only when all are whole. Every
 * function throws FileError where the system refuses. */
class Writer {
 public:
  /** \param outputs the files to open
   * \param options how they are written
   * \throws UsageError for an unknown extension, or a file that is the input or another output.
   */
  explicit Writer(const std::vector<Output>& outputs, const WriteOptions& options = {});
  /** \brief Leaves nothing behind, unless commit() was called. */
  ~Writer();

  /** \param report gives every output but Content::picture; move it in to spare a copy of its cloud
   */
  void write(Report report);
  /** \param path one of the outputs
   * \param cloud points to write as they are
   */
  void write(const std::string& path, Cloud cloud);
  /** \param path one of the outputs
   * \param bytes what to append to it
   */
  void write(const std::string& path, std::string_view bytes);
  /** \brief Puts the files in place. */
  void commit();

  /** \brief For a program's main(): a signal that ends the process removes the unfinished files,
   * and a limit on the size of files becomes an error. */
  static void cleanUpOnSignals();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/** \brief Writes a report's outputs at once.
 * \param report what was found
 * \param outputs the files
 * \param options how they are written
 * \throws FileError or UsageError, as Writer does.
 */
void write(Report report, const std::vector<Output>& outputs, const WriteOptions& options = {});

/** \brief Writes points as they are.
 * \param cloud the points
 * \param path the file, whose extension names the format
 * \param options how it is written
 * \throws FileError or UsageError, as Writer does.
 */
void write(Cloud cloud, const std::string& path, const WriteOptions& options = {});

/** \param content what is to be written
 * \param input for a cloud, the file that it was read from
 * \return the extensions that serve, such as ".ply", with the usual one first; empty if any does
 */
std::vector<std::string> outputExtensions(Content content, const std::string& input = "");

/** \param path an output's name
 * \return whether it leads to standard output, where a program should then print nothing
 */
bool isStandardOutput(const std::string& path);

}  // namespace pcl::lodd::io
