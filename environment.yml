# For conda and Binder. The dependencies are listed once, in pyproject.toml.
name: relibook
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - pip:
      - -e .[test]
