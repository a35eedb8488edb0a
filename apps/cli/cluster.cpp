#include <pcl/lodd/cluster.h>
#include <pcl/lodd/io/table.h>

#include <iomanip>

#include "cli/commands.h"
#include "common/files.h"
#include "common/text.h"

namespace pcl::lodd::app {
namespace {

ClusterOptions optionsOf(Arguments arguments) {
  ClusterOptions options;
  options.peel = arguments.text("method") != "none";
  if (!options.peel || !arguments.has("method")) arguments.flags["method"] = "lodd";
  options.detector = arguments.options();
  options.clusters = options.detector.clusters;
  options.eps = arguments.number("eps", 0, 0, std::numeric_limits<double>::max());
  options.min_points = arguments.count("min-points", options.min_points);
  options.scale = !arguments.has("no-scale");
  const std::string algorithm = arguments.has("algorithm") ? arguments.text("algorithm")
                                : arguments.has("eps")     ? "dbscan"
                                                           : "kmeans";
  if (algorithm == "dbscan") {
    options.algorithm = ClusterOptions::Algorithm::dbscan;
  } else if (algorithm != "kmeans") {
    throw UsageError("--algorithm must be kmeans or dbscan");
  } else if (options.clusters < 1) {
    throw UsageError("K-means needs --clusters, of 1 or more; or use --algorithm dbscan");
  }
  if (options.min_points < 1) throw UsageError("--min-points must be at least 1");
  return options;
}

void runClusterCommand(const Arguments& arguments) {
  const ClusterOptions options = optionsOf(arguments);
  const std::vector<io::Output> outputs = outputsOf(arguments);
  io::Writer writer(outputs, writeOptions(arguments));
  io::Table table =
      io::readTable(arguments.inputs[0], arguments.text("label-column"), readOptions(arguments));
  const std::vector<int> labels = cluster(table.cloud.points(), options);
  table.cloud.setField({"lodd_cluster", io::Field::Type::i32, labels.data()});
  if (arguments.has("output")) writer.write(arguments.text("output"), table.cloud);
  writer.commit();

  const int clusters = labels.empty() ? 0 : 1 + *std::max_element(labels.begin(), labels.end());
  consoleFor(outputs) << countOf(labels.size(), "row") << ", " << countOf(clusters, "cluster")
                      << ", " << std::count(labels.begin(), labels.end(), -1) << " unassigned\n";
  if (table.labels.empty()) return;
  const io::ClusterScores agreement = io::scoreClusters(table, labels);
  consoleFor(outputs) << std::fixed << std::setprecision(2) << "ACC " << 100 * agreement.accuracy
                      << "\nNMI " << 100 * agreement.nmi << "\n";
}

}  // namespace

Command clusterCommand() {
  return {"pcl_lodd cluster TABLE --clusters C [-o OUT] [options]",
          "Peels the boundary off, clusters the rest, and gives each peeled row the label of its "
          "nearest\n"
          "interior row. The method is lodd by default; --method none peels nothing." +
              inputHelp("TABLE"),
          withDetectionFlags(
              {{"output,o", "OUT",
                "write the rows with lodd_cluster " + extensionsHelp(io::Content::cloud)},
               {"label-column", "COLUMN",
                "true labels, by name, by number from 1, or last; prints ACC and NMI"},
               {"algorithm", "NAME", "kmeans (default) or dbscan"},
               {"eps", "E", "DBSCAN's radius, after scaling (default: estimated); selects dbscan"},
               {"min-points", "N", "points within the radius that make a core point (default 5)"},
               {"no-scale", "", "do not scale each column to [0, 1]"},
               floatsFlag(),
               columnsFlag()},
              {"min_diameter", "max_diameter", "sensitivity", "faces", "min_range", "max_range",
               "box"}),
          "  pcl_lodd cluster digits.csv --clusters 10 -k 10 --ratio 0.3 --label-column last\n"
          "  pcl_lodd cluster blobs.csv --algorithm dbscan --ratio 0.4 -o labelled.csv\n",
          runClusterCommand};
}

}  // namespace pcl::lodd::app
