#include "module.h"

#include <cpl_vsi.h>
#include <gdal.h>

#include <atomic>
#include <stdexcept>

namespace pcl::lodd::detail {

GdalModule::GdalModule() {
  const Workspace quiet;
  GDALAllRegister();
}

Workspace::Workspace() {
  static std::atomic<unsigned> count;
  folder_ = "/vsimem/pcl_lodd_" + std::to_string(++count);
  CPLPushErrorHandler(CPLQuietErrorHandler);
  CPLErrorReset();
  VSIMkdir(folder_.c_str(), 0700);
}

Workspace::~Workspace() {
  VSIRmdirRecursive(folder_.c_str());
  CPLPopErrorHandler();
}

void require(bool holds, const std::string& failure) {
  if (holds) return;
  const std::string cause = CPLGetLastErrorMsg();
  throw std::runtime_error(failure + (cause.empty() ? "" : ": " + cause));
}

}  // namespace pcl::lodd::detail

const pcl::lodd::detail::Gdal* pclLoddGdal() {
  static const pcl::lodd::detail::GdalModule module;
  return &module;
}
