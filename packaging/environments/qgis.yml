# The current QGIS, and the GDAL that it is built on. scripts/setup adds the compilers and tools.
channels: [conda-forge]
dependencies:
  - qgis=3.44
  - gdal=3.12
  - libgdal-arrow-parquet
