// Times one cloud, ours and the peers' in turn, and prints the seconds as JSON. benchmark.py makes
// the clouds and the tables.
#include <hwy/targets.h>
#include <malloc.h>
#include <pcl/features/lodd_boundary.h>
#include <pcl/lodd/detect.h>
#include <pcl/lodd/mesh.h>

#include <chrono>
#include <fstream>
#include <iostream>
#include <map>
#include <thread>

#include "benchmark/peers.h"
#include "io/cloud_file.h"
#include "io/result/result_fields.h"
#include "view/scan_view.h"

namespace pcl::lodd::test {
namespace {

constexpr int kNeighbours = 20;

using Estimation = LoDDBoundaryEstimation<PointXYZ, Boundary>;

void compute(Estimation& estimation, const XyzCloud::ConstPtr& cloud, Method method, int threads) {
  PointCloud<Boundary> boundary;
  estimation.setInputCloud(cloud);
  estimation.setMethod(method);
  estimation.setNumberOfThreads(threads);
  estimation.compute(boundary);
}

Estimation ours(const XyzCloud::ConstPtr& cloud, Method method, int threads) {
  Estimation estimation;
  compute(estimation, cloud, method, threads);
  return estimation;
}

/// The stages as far as the boundary edges. An infinite sensitivity makes every node a seed.
detail::Workload findEdges(const MatrixRef<float>& rows, const Sensor& sensor, double sensitivity) {
  detail::Scan scan(detail::Points(rows), sensor);
  return detail::chooseView({scan, View::automatic})->boundaryEdges(sensitivity, rows.rows()).work;
}

void readAndWrite(const std::string& path) {
  detail::Cloud cloud = detail::readCloud(path);
  static_cast<void>(cloud.coordinates());
  putResult(cloud, {std::vector<float>(cloud.size),
                    std::vector<PointClass>(cloud.size),
                    std::vector<int>(cloud.size),
                    {},
                    0,
                    ""});
  detail::OutputFile file(path + ".out.pcd");
  writeCloud(std::move(cloud), file);
}

double statusBytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string word; status >> word;) {
    if (word == key && status >> word) return 1024 * std::stod(word);
  }
  return 0;
}

/// The peak of resident memory that a job adds.
double peakBytes(const std::function<void()>& job) {
  // Memory that reading the file has freed would hide as much of the job's.
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
  const double before = statusBytes("VmRSS:");
  job();
  return statusBytes("VmHWM:") - before;
}

void time(const std::string& path, int rounds, const std::vector<std::string>& names) {
  const XyzCloud::ConstPtr cloud = readXyz(path);
  const auto threads = static_cast<int>(std::thread::hardware_concurrency());
  Estimation unread, kept;
  const auto rows = cloud->getMatrixXfMap(3, 4, 0).transpose();
  const Sensor sensor{cloud->sensor_origin_.head<3>().cast<double>(),
                      cloud->isOrganized() ? static_cast<int>(cloud->width) : 0};
  detail::Workload work;
  Options with_faces;
  with_faces.faces = true;
  const std::map<std::string, std::function<void()>> jobs = {
      {"auto", [&] { ours(cloud, Method::automatic, threads); }},
      {"screened", [&] { work = findEdges(rows, sensor, 1); }},
      {"unscreened", [&] { findEdges(rows, sensor, INFINITY); }},
      {"again", [&] { compute(kept, cloud, Method::automatic, threads); }},
      {"shapes", [&] { unread.getLoops(); }},
      {"auto1", [&] { ours(cloud, Method::automatic, 1); }},
      {"auto2", [&] { ours(cloud, Method::automatic, 2); }},
      {"lodd", [&] { ours(cloud, Method::lodd, threads); }},
      {"faces", [&] { detect(MatrixRef<float>(rows), with_faces, sensor); }},
      {"regions", [&] { pclRegions(*cloud, kNeighbours, threads); }},
      {"mesh", [&] { mesh(MatrixRef<float>(rows), {}, sensor); }},
      {"greedy", [&] { pclGreedyMesh(*cloud, kNeighbours, threads); }},
      {"pcl", [&] { pclBoundary(cloud, kNeighbours, 90, threads); }},
      {"best", [&] { pclAtItsBest(*cloud, kNeighbours, 90, threads); }},
      {"nanoflann", [&] { nanoflannSearch(*cloud, kNeighbours, threads); }},
      {"files", [&] { readAndWrite(path); }}};
  const double bytes = peakBytes(jobs.at(names[0])) / static_cast<double>(cloud->size());
  std::map<std::string, double> best;
  for (int round = 0; round < rounds; ++round) {
    for (const std::string& name : names) {
      if (name == "shapes") unread = ours(cloud, Method::automatic, threads);
      const auto start = std::chrono::steady_clock::now();
      jobs.at(name)();
      const double seconds =
          std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
      best[name] = round == 0 ? seconds : std::min(best[name], seconds);
    }
  }
  const std::int64_t targets = hwy::SupportedTargets() & HWY_TARGETS;
  std::cout << R"({"simd": ")" << hwy::TargetName(targets & -targets) << R"(", "bytes": )" << bytes
            << R"(, "points": )" << cloud->size();
  std::cout << R"(, "work": [)" << work.screened << ", " << work.resampled << ", " << work.seeds
            << ", " << work.cells << "]";
  for (const auto& [name, seconds] : best) std::cout << ", \"" << name << "\": " << seconds;
  std::cout << "}\n";
}

}  // namespace
}  // namespace pcl::lodd::test

int main(int argc, char** argv) try {
  namespace test = pcl::lodd::test;
  // Most users have no wider instruction set.
  hwy::DisableTargets(HWY_AVX2 - 1);
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.size() == 4 && words[1] == "marks") {
    for (const pcl::Boundary& point :
         test::pclBoundary(test::readXyz(words[0]), std::stoi(words[2]), std::stod(words[3]), 0)) {
      std::cout << (point.boundary_point != 0 ? '1' : '0');
    }
  } else if (words.size() >= 3) {
    test::time(words[0], std::stoi(words[1]), {words.begin() + 2, words.end()});
  } else {
    throw std::invalid_argument(
        "usage: pcl_lodd_timer CLOUD ROUNDS JOB... | CLOUD marks K DEGREES");
  }
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
