#include "os/companion.h"

#include <dlfcn.h>

#include <filesystem>

namespace pcl::lodd::detail {
namespace {

namespace fs = std::filesystem;

fs::path ownFolder() noexcept {
  Dl_info own{};
  if (dladdr(reinterpret_cast<void*>(&ownFolder), &own) == 0) return {};
  std::error_code error;
  return fs::canonical(own.dli_fname, error).parent_path();
}

// The library may be loaded by a relative path, which holds only until the program changes folder.
const fs::path kOwnFolder = ownFolder();

}  // namespace

std::string findCompanion(const std::string& name) {
  const fs::path path = kOwnFolder / "pcl_lodd_companions" / name;
  std::error_code error;
  return path.is_absolute() && fs::exists(path, error) ? path.string() : "";
}

void* loadSymbol(const std::string& module, const char* symbol, std::string& fault) {
  void* handle = dlopen(module.c_str(), RTLD_LAZY | RTLD_LOCAL);
  void* address = handle != nullptr ? dlsym(handle, symbol) : nullptr;
  if (address == nullptr) fault = dlerror();
  return address;
}

}  // namespace pcl::lodd::detail
