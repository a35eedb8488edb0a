#pragma once

#include <pcl/lodd/io/writer.h>

namespace pcl::lodd::io {

/** \brief The processes that share a survey, such as MPI's ranks. They all see the same files. */
struct Team {
  /** This process, from 0. */
  int rank = 0;
  /** The number of processes. */
  int size = 1;
  /** Runs a step on every process, and returns when all have done it. It must throw on all if the
   * step throws on one. */
  std::function<void(const std::function<void()>&)> run_on_all = [](const auto& step) { step(); };
};

/** \brief Settings of a survey. */
struct SurveyOptions {
  /** How the tiles are read. Its handler takes all the survey's warnings, each once. */
  ReadOptions read = {};
  /** Those of the detection, whose method is Method::automatic. */
  Options detection = {};
  /** As in MapOptions. */
  double pulse_spacing = 0;
  /** Of the labelled tiles, such as ".laz". Empty takes the first of each's outputExtensions(). */
  std::string extension = {};
  /** As in WriteOptions. All tiles share one origin. */
  bool floats = false;
  /** Files to write besides the tiles and report.json. They are tried before the work. */
  std::vector<Output> outputs = {};
  /** Told when this process starts a step, such as "Reading", on the tile of that number. */
  std::function<void(const std::string& step, std::size_t tile)> progress = nullptr;
  /** By default this process alone. */
  Team team = {};
  /** As in MapOptions. */
  std::string spacing_unit = {};
};

/** \brief Detects in many tiles as one cloud, while holding one tile and a margin at a time. It
 * skips the steps that an earlier run with the same tiles and settings finished.
 * \param tiles the files
 * \param folder where the labelled tiles and report.json go
 * \param options the settings
 * \return the report; an empty one on every rank but 0
 * \throws FileError, or std::invalid_argument for settings that cannot serve.
 */
Report survey(const std::vector<std::string>& tiles, const std::string& folder,
              const SurveyOptions& options = {});

}  // namespace pcl::lodd::io
