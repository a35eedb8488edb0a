#include "io/gis/gdal.h"

#include "os/companion.h"
#include "os/errors.h"

namespace pcl::lodd::detail {
namespace {

constexpr const char* kModule = "pcl_lodd_gdal.so";

const Gdal* loadModule() {
  if (!hasGdal()) {
    throw FormatError("this build has no GDAL; install libgdal-dev, and build pcl_lodd again");
  }
  std::string fault;
  void* entry = loadSymbol(findCompanion(kModule), "pclLoddGdal", fault);
  if (entry == nullptr) {
    throw FormatError("GDAL cannot be loaded; install its library (" + fault + ")");
  }
  return reinterpret_cast<decltype(&pclLoddGdal)>(entry)();
}

}  // namespace

bool hasGdal() { return !findCompanion(kModule).empty(); }

const Gdal& gdal() {
  static const Gdal* const module = loadModule();
  return *module;
}

}  // namespace pcl::lodd::detail
