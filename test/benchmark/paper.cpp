// Prints, as CSV, a clustering set's ACC and NMI for every detector over the paper's grid. The
// neighbours, scores and seeds are shared within the grid. paper.py makes the tables.
#include <pcl/lodd/detect.h>

#include <iostream>
#include <set>

#include "core/option_table.h"
#include "io/cloud_file.h"
#include "paper/cluster/agreement.h"
#include "paper/cluster/density_peaks.h"
#include "paper/cluster/kmeans.h"
#include "paper/cluster/peel.h"
#include "paper/ratio.h"

namespace pcl::lodd::test {
namespace {

void sweep(const std::string& path) {
  const detail::Cloud table = detail::readCloud(path, {"all", "last"});
  Matrix<double> points = table.doubleCoordinates();
  detail::scaleColumns(points);
  std::vector<int> truth(table.size);
  for (std::size_t row = 0; row < table.size; ++row) {
    truth[row] = static_cast<int>(table.fields.back().value(row));
  }
  Options options;
  options.clusters = static_cast<int>(std::set(truth.begin(), truth.end()).size());
  const Matrix<double> seeds = detail::densityPeaks(points, options.clusters);
  const auto print = [&](const std::string& method, double ratio,
                         const std::vector<PointClass>& classes) {
    const auto labels = detail::clusterPeeled(
        points, classes, options.clusters,
        [&](const Matrix<double>& inner) { return detail::kMeans(inner, seeds); });
    const detail::Agreement agreement = detail::compareLabels(labels, truth);
    std::cout << method << "," << options.k << "," << ratio << "," << options.weight << ","
              << 100 * agreement.accuracy << "," << 100 * agreement.nmi << "\n";
  };
  std::cout << "method,k,ratio,weight,acc,nmi\n";
  print("kmeans", 0, std::vector<PointClass>(table.size));
  for (std::size_t method = 1; method < detail::methodNames().size(); ++method) {
    options.method = static_cast<Method>(method);
    for (options.k = 10; options.k <= 30; options.k += 5) {
      const Result result = detect(points, options);
      if (options.method == Method::alodd) print("alodd", result.ratio, result.classes);
      for (int percent = 10; percent <= 50 && options.method != Method::alodd; percent += 5) {
        print(detail::methodName(options.method), percent / 100.0,
              detail::cutAtRatio(result.scores, options.method, percent / 100.0).classes);
      }
    }
  }
  options = {};
  options.method = Method::lodd;
  for (const double weight : {0.1, 0.3, 0.5, 0.7, 0.9}) {
    options.weight = weight;
    print("weight", options.ratio, detect(points, options).classes);
  }
}

}  // namespace
}  // namespace pcl::lodd::test

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: pcl_lodd_paper TABLE.csv");
  pcl::lodd::test::sweep(argv[1]);
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
