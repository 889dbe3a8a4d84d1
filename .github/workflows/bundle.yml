# Runs the tests, and builds and tries the bundle, on each system. The archives are kept with the run.
name: Bundle

on:
  workflow_dispatch:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  LINUX_PACKAGES: >-
    libegl1 libgl1 libglib2.0-0 libfontconfig1 libdbus-1-3 libxkbcommon0 libxkbcommon-x11-0 libxcb-cursor0
    libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-randr0 fonts-dejavu-core xvfb xdotool imagemagick

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      # Tests compare files byte by byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y $LINUX_PACKAGES
      - run: python start.py --test -q

  bundle:
    strategy:
      fail-fast: false
      matrix:
        # A Linux bundle needs the glibc that it was built with, so the oldest system at hand builds it.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 45
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with: {python-version: "3.11"}
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y $LINUX_PACKAGES
      - run: python packaging/build.py
      - if: runner.os == 'Linux'
        run: xvfb-run -a -s "-screen 0 1440x900x24" python packaging/check.py dist/*.tar.gz --hide --screenshots dist/screenshots
      - if: runner.os != 'Linux'
        run: python packaging/check.py dist/*.zip
      - uses: actions/upload-artifact@v4
        with:
          name: Ontotrail-${{ runner.os }}
          path: |
            dist/*.tar.gz
            dist/*.zip
            dist/screenshots
          if-no-files-found: error
