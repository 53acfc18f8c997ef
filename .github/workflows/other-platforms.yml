# Linux is covered by .ci/run. This workflow has not been run yet.
name: macOS and Windows
on: [push, pull_request, workflow_dispatch]

jobs:
  macos:
    runs-on: macos-14 # JUCE 7.0.5 calls functions that the macOS 15 SDK has removed
    steps:
      - uses: actions/checkout@v4
      - run: brew install ninja pkg-config libsndfile wavpack highway libzip utf8proc xxhash cli11 nlohmann-json
      - run: cmake -S . -B build -G Ninja -DPALLET_TESTS=OFF
      - run: cmake --build build
      - run: build/bin/pallet render builtin demo -o demo.wav
      - name: Validate the Audio Unit
        run: |
          mkdir -p ~/Library/Audio/Plug-Ins/Components
          cp -R build/Source/Pallet_artefacts/Release/AU/Pallet.component ~/Library/Audio/Plug-Ins/Components
          auval -strict -v aumu Plt1 Plet
      - uses: actions/upload-artifact@v4
        with: {name: pallet-macos, path: build/Source/Pallet_artefacts/Release}

  windows:
    runs-on: windows-2022
    steps:
      - uses: actions/checkout@v4
      - run: >
          vcpkg install --triplet x64-windows-static-md --host-triplet x64-windows
          libsndfile wavpack highway libzip zlib utf8proc xxhash cli11 nlohmann-json
      - run: vcpkg install pkgconf:x64-windows
      - run: >
          cmake -S . -B build -DPALLET_TESTS=OFF -DVCPKG_TARGET_TRIPLET=x64-windows-static-md -DPKG_CONFIG_ARGN=--static
          "-DCMAKE_TOOLCHAIN_FILE=$env:VCPKG_INSTALLATION_ROOT/scripts/buildsystems/vcpkg.cmake"
          "-DPKG_CONFIG_EXECUTABLE=$env:VCPKG_INSTALLATION_ROOT/installed/x64-windows/tools/pkgconf/pkgconf.exe"
      - run: cmake --build build --config Release
      - run: build/bin/Release/pallet.exe render builtin demo -o demo.wav
      - uses: actions/upload-artifact@v4
        with: {name: pallet-windows, path: build/Source/Pallet_artefacts/Release}
