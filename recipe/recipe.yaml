# Build with `make conda-package`. A test checks the version and the dependencies against the source.
package:
  name: weilcore
  version: "0.1.0"

source:
  path: ..

build:
  number: 0
  script: python -m pip install --no-deps --no-build-isolation .
  python:
    entry_points:
      - weilcore = weilcore._cli.main:main

requirements:
  build:
    - ${{ compiler("c") }}
    - ${{ compiler("cxx") }}
    - ${{ stdlib("c") }}
  host:
    - python
    - pip
    - setuptools >=77
    - cython >=3.0
    - pybind11 >=2.12
    - libflint >=3
    - gmp
    - primesieve >=11
  run:
    - python
    - python-flint >=0.9
    - numpy >=1.26
    - scipy >=1.11
    - mpmath >=1.3
    - tqdm >=4.66

tests:
  - python:
      imports:
        - weilcore
      pip_check: true
  - script:
      - weilcore spectrum -N 13 -L 13 | grep 14.13472514173469379045725198

about:
  summary: Certified spectra of finite Weil matrices, at any precision
  license: MIT
  license_file: LICENSE
