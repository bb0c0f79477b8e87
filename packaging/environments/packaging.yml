# What builds the conda package and checks the hosted workflow.
channels: [conda-forge]
dependencies:
  - rattler-build
  - actionlint
