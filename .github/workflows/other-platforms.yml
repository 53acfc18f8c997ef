# Linux is covered by .ci/run. This workflow has not been run yet.
name: macOS and Windows
on: [push, pull_request, workflow_dispatch]

jobs:
  demo-set: # the tests' real pipes
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get download grandorgue-demo && dpkg-deb -x grandorgue-demo_*.deb .
      - run: cp usr/share/GrandOrgue/packages/demo*.orgue demo.orgue
      - uses: actions/upload-artifact@v4
        with: {name: demo-set, path: demo.orgue, retention-days: 1}

  build:
    needs: demo-set
    strategy:
      fail-fast: false
      matrix:
        include:
          - {system: macOS, runner: macos-15, triplet: arm64-osx, pluginval: pluginval.app/Contents/MacOS/pluginval}
          - {system: Windows, runner: windows-2022, triplet: x64-windows-static-md, pluginval: ./pluginval.exe}
    runs-on: ${{ matrix.runner }}
    defaults: {run: {shell: bash}}
    env:
      MACOSX_DEPLOYMENT_TARGET: "13.3" # the first with std::to_chars for floating point
      PALLET_DEMO_PACKAGE: ${{ github.workspace }}/demo.orgue
      VCPKG_DEFAULT_TRIPLET: ${{ matrix.triplet }}
      ARTEFACTS: build/Source/Pallet_artefacts/Release
    steps:
      - run: git config --global core.autocrlf false # the fixtures are compared byte for byte
      - uses: actions/checkout@v4
      - uses: actions/checkout@v4
        with: {repository: microsoft/vcpkg, path: vcpkg}
      - uses: actions/download-artifact@v4
        with: {name: demo-set}
      - name: Static libraries, so that the archive stands alone
        run: |
          vcpkg/bootstrap-vcpkg.sh -disableMetrics
          vcpkg/vcpkg install libsndfile wavpack highway libzip zlib utf8proc xxhash yaml-cpp stb libjpeg-turbo pugixml libwebsockets libqrencode cli11 nlohmann-json gtest pkgconf
      - name: Build
        run: |
          cmake -S . -B build --toolchain "$PWD/vcpkg/scripts/buildsystems/vcpkg.cmake" -DPALLET_BENCHMARKS=OFF \
            -DVCPKG_TARGET_TRIPLET=$VCPKG_DEFAULT_TRIPLET -DPKG_CONFIG_ARGN=--static \
            -DPKG_CONFIG_EXECUTABLE="$(ls "$PWD"/vcpkg/installed/$VCPKG_DEFAULT_TRIPLET/tools/pkgconf/pkgconf{,.exe} 2> /dev/null | tail -n 1)"
          cmake --build build --config Release --parallel 3
      - run: ctest --test-dir build -C Release -j 3 --output-on-failure --no-tests=error
      - name: Sign ad hoc, and validate the Audio Unit
        if: matrix.system == 'macOS'
        run: |
          codesign --force --deep --sign - $ARTEFACTS/*/Pallet.{vst3,component,app}
          mkdir -p ~/Library/Audio/Plug-Ins/Components
          cp -R $ARTEFACTS/AU/Pallet.component ~/Library/Audio/Plug-Ins/Components
          auval -strict -v aumu Plt1 Plet
      - name: pluginval
        env: {GH_TOKEN: "${{ github.token }}"}
        run: |
          gh release download v1.0.3 --repo Tracktion/pluginval --pattern pluginval_${{ matrix.system }}.zip
          unzip pluginval_${{ matrix.system }}.zip
          ${{ matrix.pluginval }} --strictness-level 10 --validate "$PWD/$ARTEFACTS/VST3/Pallet.vst3"
      - run: cmake --build build --config Release --target package
      - uses: actions/upload-artifact@v4
        with: {name: "pallet-${{ matrix.system }}", path: build/pallet-*.zip, if-no-files-found: error}
