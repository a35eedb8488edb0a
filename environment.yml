# The conda-forge packages that build the libraries, the command, the viewer and the Python module.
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
  - eigen>=3.4
  - libboost-devel
  - lz4-c
  - nlohmann_json
  - pugixml
  - qhull
  # Each of the next adds an optional part.
  - libhwy>=1.0
  - laszip>=3
  - libgdal-core
  - vtk-base
  - libgl-devel
  - libopengl-devel
  - xorg-libx11
  - xorg-xorgproto
  - python>=3.10
  - numpy
  - pybind11>=2.12
  # The rest are for the tests.
  - gtest
  - gmock
  - pytest
  - scipy
  - pillow
