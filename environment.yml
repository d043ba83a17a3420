# For conda and Binder. pip installs radiolab, and with it the versions that pyproject.toml allows.
name: radiolab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - "anywidget>=0.11,<0.12"
      - "bokeh>=3.9,<3.10"
      - "contourpy>=1.3,<2"
      - "ipykernel>=7.4,<8"
      - "ipywidgets>=8.1.9,<9"
      - "joblib>=1.5,<2"
      - "jupyterlab>=4.7,<5"
      - "markdown-it-py>=4.4,<5"
      - "matplotlib>=3.11,<4"
      - "mdit-py-plugins>=0.8,<1"
      - "nbformat>=5.11,<6"
      - "numba>=0.68,<0.70"
      - "numpy>=2.4,<3"
      - "openpyxl>=3.1,<4"
      - "pandas>=3.1,<4"
      - "papermill>=2.7,<3"
      - "pydantic>=2.14,<3"
      - "scikit-rf>=2.3,<3"
      - "scipy>=1.17,<2"
      - "threadpoolctl>=3.8,<4"
      - "tqdm>=4.70,<5"
      - "voila>=0.5.13,<0.6"
      - "ziamath>=0.13,<0.14"
      - .
