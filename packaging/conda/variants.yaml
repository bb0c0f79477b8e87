# For another GDAL, such as that of QGIS: rattler-build build --variant libgdal_core=3.12 ...
libgdal_core: ["3.13"]

c_compiler: ["${{ 'vs2022' if win else 'clang' if osx else 'gcc' }}"]
cxx_compiler: ["${{ 'vs2022' if win else 'clangxx' if osx else 'gxx' }}"]
c_stdlib: ["${{ 'vs' if win else 'macosx_deployment_target' if osx else 'sysroot' }}"]
c_stdlib_version:
  - if: linux
    then: "2.28"
  - if: osx
    then: "11.0"
  - if: win
    then: "2022"
