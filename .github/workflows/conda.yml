# Builds the conda package and runs the tests on each system. .ci/run has the fuller checks.
name: conda

on: [push, pull_request]

permissions:
  contents: read

defaults:
  run:
    shell: bash -el {0}

jobs:
  package:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
        gdal: ["3.12", "3.13"]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-file: packaging/environments/packaging.yml
          environment-name: packaging
      - name: Build the package, install it and test it
        run: >
          rattler-build build --recipe packaging/conda --channel conda-forge
          --variant libgdal_core=${{ matrix.gdal }} --output-dir build-packaging
      - uses: actions/upload-artifact@v4
        with:
          name: inlandenc-${{ matrix.system }}-gdal-${{ matrix.gdal }}
          path: build-packaging/*/inlandenc-*.conda

  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    env:
      PYTHONUTF8: "1"
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-file: packaging/environments/gdal.yml
          environment-name: gdal
          init-shell: bash cmd.exe
      - name: Unit and end-to-end tests
        if: runner.os != 'Windows'
        run: scripts/test
      # The unit tests register themselves in a way that Microsoft's compiler lacks.
      - name: End-to-end tests
        if: runner.os == 'Windows'
        shell: cmd /C call {0}
        run: |
          cmake -S . -B build -G Ninja || exit /b 1
          cmake --build build || exit /b 1
          python -m pytest -q -n auto tests/e2e
