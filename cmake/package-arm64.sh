#!/usr/bin/env bash
# Cross-builds the package for arm64 in the folder $1, and renders with it under qemu-user. The other arguments are
# Debian's packages to build against. They are unpacked there, since some cannot be installed beside the computer's own.
set -euo pipefail
mkdir -p "$1"
build=$(realpath "$1")
cd "$(dirname "$0")/.."
export PALLET_SYSROOT=$build/sysroot

unpack_libraries() {
    rm -rf "$build/apt" "$PALLET_SYSROOT"
    mkdir -p "$build"/apt/{lists,archives}/partial "$PALLET_SYSROOT"
    local own=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Dir::State::status=/dev/null
        -o Dir::State::lists="$build/apt/lists" -o Dir::Cache="$build/apt" -o Dir::Cache::archives="$build/apt/archives"
        -o Debug::NoLocking=1)
    apt-get "${own[@]}" update
    apt-get "${own[@]}" install -y --download-only --no-install-recommends libc6-dev libcli11-dev nlohmann-json3-dev "$@"
    local package link
    for package in "$build"/apt/archives/*.deb; do
        dpkg-deb -x "$package" "$PALLET_SYSROOT"
        dpkg-deb -I "$package" shlibs 2> /dev/null || true
    done > "$build/apt/shlibs"
    find "$PALLET_SYSROOT" -lname '/*' | while read -r link; do ln -sfn "$PALLET_SYSROOT$(readlink "$link")" "$link"; done
    echo "$*" > "$build/apt/unpacked"
}

# What dpkg-shlibdeps would find, were the libraries installed: the package of each one that the programs name.
dependencies() {
    find "$build/bin" "$build/Source/Pallet_artefacts" -type f \( -perm -u+x -o -name '*.so' \) -exec aarch64-linux-gnu-readelf -d {} + |
        sed -n 's/.*NEEDED.*\[\(.*\)\.so\.\(.*\)\]/\1 \2 /p' | sort -u |
        while IFS= read -r library; do awk -v name="$library" 'index($0, name) == 1 { print substr($0, length(name) + 1); found = 1; exit }
            END { exit !found }' "$build/apt/shlibs"; done | sort -u | paste -sd ,
}

libraries=()
for package in "${@:2}"; do [[ $package == juce-* || $package == fonts-* ]] || libraries+=("$package"); done
[ "$(cat "$build/apt/unpacked" 2> /dev/null)" = "${libraries[*]}" ] || unpack_libraries "${libraries[@]}"

cmake -S . -B "$build" -G Ninja --toolchain cmake/Aarch64.cmake -DCMAKE_BUILD_TYPE=Release -DPALLET_{TESTS,BENCHMARKS}=OFF \
    -DJUCE_DIR="$(echo /usr/lib/"$(gcc -print-multiarch)"/cmake/JUCE-*)" -DCMAKE_MESSAGE_LOG_LEVEL=WARNING \
    -DCMAKE_{C,CXX}_COMPILER_LAUNCHER="$(command -v ccache)" -DCMAKE_CXX_FLAGS=-Wno-psabi
cmake --build "$build"
needed=$(dependencies)
cmake "$build" -DPALLET_LIBRARY_PACKAGES="$needed"
rm -rf "$build"/*.deb "$build/tried"
cpack --config "$build/CPackConfig.cmake" -B "$build"

dpkg-deb -x "$build"/pallet_*_arm64.deb "$build/tried"
cd "$build/tried"
export HOME=$PWD XDG_CONFIG_HOME=$PWD/settings XDG_CACHE_HOME=$PWD/cache QEMU_LD_PREFIX=$PALLET_SYSROOT
qemu-aarch64 usr/bin/pallet-app --version
qemu-aarch64 usr/bin/pallet render /usr/share/GrandOrgue/packages/demo*.orgue demo --draw all --format 16 -o demo.wav
od -An -v -td2 -j 1024 demo.wav | awk '{ for (i = 1; i <= NF; ++i) power += $i * $i; count += NF }
    END { level = 10 * log(power / count / 2 ^ 30 + 1e-20) / log(10); printf "Rendered at %.1f dB\n", level; exit level < -50 }'
