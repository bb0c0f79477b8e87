# The newest GDAL, with the Python libraries that read cells through it.
# scripts/setup adds the tools that only the tests on Linux and macOS need.
channels: [conda-forge]
dependencies:
  - gdal=3.13
  - libgdal-arrow-parquet
  - geos
  - proj
  - zlib
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  - geopandas
  - pyogrio
  - pyarrow
  - pytest
  - pytest-xdist
