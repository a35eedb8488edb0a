#pragma once

#include <pybind11/pybind11.h>

namespace pcl::lodd::app {

/// Adds `page`, `write_page` and `has_pages` to the module.
void definePages(pybind11::module_& module);

}  // namespace pcl::lodd::app
