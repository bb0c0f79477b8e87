# rattler-build build --recipe packaging/conda --channel conda-forge --output-dir build-conda
package:
  name: inlandenc
  version: 0.2.0

source:
  path: ../..

build:
  number: 0
  script:
    - if: unix
      then: cmake -S . -B build -G Ninja $CMAKE_ARGS -DCMAKE_PREFIX_PATH=$PREFIX
        -DCMAKE_INSTALL_PREFIX=$PREFIX -DIENC_GDAL_PLUGIN_DIR=$PREFIX/lib/gdalplugins
      else: cmake -S . -B build -G Ninja -DCMAKE_PREFIX_PATH=%LIBRARY_PREFIX%
        -DCMAKE_INSTALL_PREFIX=%LIBRARY_PREFIX% -DIENC_GDAL_PLUGIN_DIR=%LIBRARY_LIB%\gdalplugins
    - cmake --build build --target install

requirements:
  build:
    - ${{ compiler('c') }}
    - ${{ compiler('cxx') }}
    - ${{ stdlib('c') }}
    - cmake
    - ninja
  host:
    - libgdal-core
    - geos
    - proj
    - zlib
  # A plugin fits one minor version of GDAL, and the C interfaces of GEOS and PROJ are stable. Their
  # own tighter pins would keep the package out of the environments of QGIS and GeoPandas.
  run:
    - libgdal-core ${{ libgdal_core }}.*
    - geos >=3.11
    - proj >=9.1,<10
  ignore_run_exports:
    from_package: [libgdal-core, geos, proj]

tests:
  - files:
      source: [data/CN7DEMO1.000]
    script:
      - ogrinfo --format InlandENC
      - ogr2ogr -if InlandENC chart.gpkg data/CN7DEMO1.000
      - ogr2ogr -f InlandENC CN7DEMO1.000 chart.gpkg
      - ienc validate CN7DEMO1.000

about:
  summary: GDAL driver for Russian, Chinese and European inland navigational charts
  license: MIT
  license_file: LICENSE
