#include "os/companion.h"

#include "os/windows/system.h"

namespace pcl::lodd::detail {
namespace {

fs::path ownFolder() {
  constexpr DWORD kLongestPath = 32768;
  HMODULE module = nullptr;
  GetModuleHandleExW(
      GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT,
      reinterpret_cast<LPCWSTR>(&ownFolder), &module);
  std::wstring name(kLongestPath, L'\0');
  name.resize(GetModuleFileNameW(module, name.data(), kLongestPath));
  return fs::path(name).parent_path();
}

}  // namespace

std::string findCompanion(const std::string& name) {
  std::error_code error;
  for (const char* suffix : {".exe", ".dll"}) {
    const fs::path path = (ownFolder() / "pcl_lodd_companions" / name).replace_extension(suffix);
    if (path.is_absolute() && fs::exists(path, error)) return path.u8string();
  }
  return "";
}

void* loadSymbol(const std::string& module, const char* symbol, std::string& fault) {
  // The flag lets the module find the libraries that lie beside it.
  HMODULE handle =
      LoadLibraryExW(fs::u8path(module).c_str(), nullptr, LOAD_WITH_ALTERED_SEARCH_PATH);
  const FARPROC address = handle != nullptr ? GetProcAddress(handle, symbol) : nullptr;
  if (address == nullptr) fault = lastErrorText();
  return reinterpret_cast<void*>(address);
}

}  // namespace pcl::lodd::detail
