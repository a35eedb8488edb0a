#include "io/gis/gdal.h"

#include <dlfcn.h>

#include "io/file/companion.h"
#include "io/file/errors.h"

namespace pcl::lodd::detail {
namespace {

constexpr const char* kModule = "pcl_lodd_gdal.so";

const Gdal* loadModule() {
  if (!hasGdal()) {
    throw FormatError("this build has no GDAL; install libgdal-dev, and build pcl_lodd again");
  }
  void* module = dlopen(findCompanion(kModule).c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* entry = module != nullptr ? dlsym(module, "pclLoddGdal") : nullptr;
  if (entry == nullptr) {
    throw FormatError(std::string("GDAL cannot be loaded; install its library (") + dlerror() +
                      ")");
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
