#pragma once

#include <pcl/conversions.h>
#include <pcl/lodd/hole_filling.h>
#include <pcl/lodd/reconstruction.h>

namespace pcl {

template <typename PointT>
void LoDDReconstruction<PointT>::performReconstruction(PolygonMesh& output) {
  PointCloud<PointT> points;
  performReconstruction(points, output.polygons);
  toPCLPointCloud2(points, output.cloud);
}

template <typename PointT>
void LoDDReconstruction<PointT>::performReconstruction(PointCloud<PointT>& points,
                                                       std::vector<Vertices>& polygons) {
  const PointCloud<PointT>& input = *this->input_;
  meshing_ = {};
  try {
    lodd::Options options = detector_;
    if (!this->fake_indices_) options.surface_indices = lodd::detail::asInts(*this->indices_);
    meshing_ = lodd::mesh(lodd::detail::rowsOf(input), options, lodd::detail::sensorOf(input),
                          fill_options_);
  } catch (const std::invalid_argument& error) {
    PCL_ERROR("[pcl::LoDDReconstruction::reconstruct] %s\n", error.what());
  }
  PointCloud<PointT> filled;
  if (!meshing_.filling.patches.empty())
    lodd::detail::appendPatches(meshing_.filling, filled = input);
  const lodd::Mesh& mesh = meshing_.mesh;
  PointCloud<PointT> vertices;
  vertices.header = input.header;
  vertices.sensor_origin_ = input.sensor_origin_;
  vertices.sensor_orientation_ = input.sensor_orientation_;
  vertices.reserve(mesh.vertices.size());
  for (std::size_t i = 0; i < mesh.vertices.size(); ++i) {
    vertices.push_back((filled.empty() ? input : filled)[mesh.rows[i]]);
    Eigen::Vector3f::Map(&vertices.back().x) = mesh.vertices[i].cast<float>();
  }
  points = std::move(vertices);
  polygons.resize(mesh.triangles.size());
  for (std::size_t i = 0; i < polygons.size(); ++i) {
    polygons[i].vertices.assign(mesh.triangles[i].begin(), mesh.triangles[i].end());
  }
}

}  // namespace pcl
