#pragma once

#include <pcl/lodd/fill.h>
#include <pcl/lodd/io/cloud.h>
#include <pcl/lodd/io/coverage.h>
#include <pcl/lodd/mesh.h>

namespace pcl::lodd::detail {
struct Findings;
}  // namespace pcl::lodd::detail

namespace pcl::lodd::io {

/** \brief What was found in a cloud or a survey, from which every output is made. Positions are in
 * the cloud's coordinate system, and lengths in its horizontal unit, or in metres for degrees.
 * Copies are cheap. */
class Report {
 public:
  /** \brief Reports on a result from elsewhere, such as lodd::detect().
   * \param cloud the points
   * \param result what was found in them
   * \param options those that gave the result
   * \throws std::invalid_argument if the result is not of so many points.
   */
  Report(Cloud cloud, Result result, const Options& options = {});

  /** \return the points; after fill(), with the new ones
   * \throws std::invalid_argument for a survey, whose points are in its tiles.
   */
  const Cloud& cloud() const;
  /** \return the detection; of a survey, without the values of each point or the loops' indices */
  const Result& result() const;
  /** \return what fill() did; empty for any other report */
  const Filling& filling() const;
  /** \return what mesh() made, or a mesh that fill() closed; empty for any other report. Its rows
   * are those of cloud(). */
  const Mesh& mesh() const;

  /** \param loop one of the result's
   * \return the positions of its points, in order
   */
  std::vector<Eigen::Vector3d> positions(const Loop& loop) const;
  /** \return the loops as nested polygons
   * \throws std::invalid_argument if the coordinates are no map.
   */
  Coverage coverage() const;

  /** \brief Tells whether finding no hole proves anything. It does not if no point is valid, fewer
   * than half could be checked, a mesh is too sparse, or causes were chosen that cannot be known.
   * \return the reason, for a person; empty if the result is conclusive
   */
  std::string whyInconclusive() const;

  /** \return the lines that the command prints */
  std::string summary() const;
  /** \return the text that Content::report writes */
  std::string json() const;
  /** \param title the page's heading
   * \return the text that Content::page writes
   * \throws std::runtime_error in a build without three.js.
   */
  std::string page(const std::string& title) const;

 private:
  friend struct detail::Access;
  Report() = default;

  std::shared_ptr<detail::Findings> data_;
};

/** \brief What a surveyor asks for besides the loops. */
struct MapOptions {
  /** Above 0, the holes are the data voids that the USGS defines for this nominal pulse spacing.
   * They are measured from above, in the first returns. */
  double pulse_spacing = 0;
  /** A file of Content::polygons that is to be written. It is an error, before the work, if it
   * cannot hold the coordinate system. With one, the summary and the JSON always give the coverage.
   */
  std::string polygon_file = {};
};

/** \brief Finds a cloud's holes and rims, in its coordinate system.
 * \param cloud the points
 * \param options the method and its settings
 * \param map what is wanted of a map
 * \return the result, with the cloud
 * \throws std::invalid_argument for options that cannot serve, and FileError for `polygon_file`.
 */
Report detect(Cloud cloud, const Options& options = {}, const MapOptions& map = {});

/** \brief Adds points across holes. They follow the cloud's own, have lodd_filled = 1, and take
 * their other fields from the hole's edge. A mesh keeps its faces, and gets triangles that join
 * them to the new points.
 * \param detection the cloud and its loops
 * \param choice which holes to fill; the view, and by default the viewpoint, are the detection's
 * \return that detection, with the filled cloud and the patches
 * \throws std::invalid_argument for an id that no loop has, a survey, or a result with faces.
 */
Report fill(Report detection, FillOptions choice = {});

/** \brief Detects, and then fills. Options::max_diameter chooses among the holes here, so that they
 * keep the ids that they have without it.
 * \param cloud the points
 * \param options the settings of the detection, and the threads
 * \param choice which holes to fill
 * \return the detection, with the filled cloud and the patches
 */
Report fill(Cloud cloud, Options options, FillOptions choice = {});

/** \brief Detects, and joins the points into a mesh that is open at their loops, as lodd::mesh()
 * does. Options::max_diameter chooses among the holes to fill, as it does for fill().
 * \param cloud the points; a mesh's own faces are not kept
 * \param options the settings of the detection, and the threads
 * \param choice if set, which holes to close
 * \return the detection, with the mesh and any patches
 * \throws std::invalid_argument if the points form no surface, or for options that cannot serve.
 */
Report mesh(Cloud cloud, Options options = {}, std::optional<FillOptions> choice = std::nullopt);

/** \brief Takes up the result that a cloud was written with, and measures its loops again.
 * \param cloud as read() gives it
 * \return nothing if it holds no sound lodd_score, lodd_class and lodd_loop
 */
std::optional<Report> restore(const Cloud& cloud);

}  // namespace pcl::lodd::io
