# What a clone needs in order to build, without root. Python's packages then come from pip.
name: weilcore
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python>=3.11,<3.15
  - pip
  - cxx-compiler
  - make
  - libflint>=3
  - primesieve>=11
  - pari # only for the tests of the export to PARI/GP
