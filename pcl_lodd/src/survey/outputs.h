#pragma once

#include "io/result/report.h"
#include "survey/chunks.h"
#include "survey/detection.h"

namespace pcl::lodd::detail {

inline std::string reportPath(const SurveyPlan& plan) {
  return (std::filesystem::path(plan.folder) / "report.json").string();
}

/// Writes a finished detection.
class SurveyWriter {
 public:
  /// `paths` are those of the labelled tiles. The arguments must outlive it.
  SurveyWriter(const Tiles& tiles, const Detection& detection,
               const std::vector<std::string>& paths);

  void write(std::size_t tile) const;
  /// Once all tiles are written.
  Report writeReport() const;

 private:
  /// The boundary's vertices that may be points of a tile, with their loops' ids and kinds.
  TracedBoundary boundaryIn(std::size_t tile) const;
  /// Adds the coordinate system and the coverage, and moves the positions into the tiles' frame.
  void putOnMap(Report& report) const;

  const Tiles& tiles_;
  const Detection& detection_;
  const std::vector<std::string>& paths_;
  /// Each vertex with its contour, which is null for a loose one.
  std::vector<std::pair<const Vertex*, const Contour*>> vertices_;
  std::optional<NearChunk> near_;
};

}  // namespace pcl::lodd::detail
