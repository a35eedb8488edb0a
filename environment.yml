# The conda-forge packages that build the library, the command and the Python module.
# docs/install.md says how, and what was tested.
name: pcl_lodd
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cxx-compiler
  - cmake>=3.21
  - ninja
  - pkg-config
  - pcl>=1.12
  - eigen=3.4
  - libboost-devel
  - lz4-c
  - nlohmann_json
  - pugixml
  - qhull
  # Each of the rest adds an optional part.
  - libhwy>=1.0
  - laszip>=3
  - libgdal-core
  - python>=3.10
  - numpy
  - pybind11
