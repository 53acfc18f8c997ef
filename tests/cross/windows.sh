#!/usr/bin/env bash
# Builds the core, its tests and the command line with MinGW in the folder $1, and runs them under Wine. The libraries
# are built from Debian's source packages.
set -euo pipefail
mkdir -p "$1"
build=$(realpath "$1") prefix=$(realpath "$1")/libraries
cd "$(dirname "$0")/../.."
root=$PWD
cross=(-G Ninja --toolchain "$root/cmake/Mingw.cmake" -DCMAKE_BUILD_TYPE=Release -DCMAKE_PREFIX_PATH="$prefix"
    -DCMAKE_MESSAGE_LOG_LEVEL=ERROR -Wno-dev)
export PKG_CONFIG_LIBDIR=$prefix/lib/pkgconfig:$prefix/share/pkgconfig:/usr/x86_64-w64-mingw32/lib/pkgconfig

# library SOURCE OPTION...
library() {
    local folder=$build/objects/$(basename "$1")
    cmake -S "$1" -B "$folder" "${cross[@]}" -DCMAKE_INSTALL_PREFIX="$prefix" -DBUILD_SHARED_LIBS=OFF -DBUILD_TESTING=OFF "${@:2}"
    cmake --build "$folder" --target install
}

libraries() {
    mkdir -p "$build"/sources/{lists/partial,parts}
    cd "$build/sources"
    local list own=(-qq -o Dir::Etc::sourcelist=/dev/null -o Dir::Etc::sourceparts="$PWD/parts" -o Dir::State::lists="$PWD/lists"
        -o Dir::Cache="$PWD")
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/debian.sources; do
        [ ! -f $list ] || sed 's/^Types: deb$/Types: deb-src/; s/^deb /deb-src /' $list > "parts/$(basename $list)"
    done
    apt-get "${own[@]}" update
    apt-get "${own[@]}" source highway libsndfile wavpack libzip utf8proc yaml-cpp pugixml libjpeg-turbo
    library highway-*/ -DHWY_ENABLE_{CONTRIB,EXAMPLES,TESTS}=OFF
    library libsndfile-*/ -DENABLE_{EXTERNAL_LIBS,MPEG}=OFF -DBUILD_{PROGRAMS,EXAMPLES}=OFF
    library wavpack-*/ -DWAVPACK_{BUILD_PROGRAMS,BUILD_DOCS,INSTALL_DOCS,ENABLE_ASM,BUILD_COOLEDIT_PLUGIN,BUILD_WINAMP_PLUGIN}=OFF
    library libzip-*/ -DENABLE_{BZIP2,LZMA,GNUTLS,MBEDTLS,OPENSSL,WINDOWS_CRYPTO}=OFF -DBUILD_{TOOLS,REGRESS,EXAMPLES,DOC}=OFF
    library yaml-cpp-*/ -DYAML_CPP_BUILD_{TESTS,TOOLS}=OFF
    library pugixml-*/
    library libjpeg-turbo-*/ -DENABLE_SHARED=OFF -DWITH_{SIMD,TURBOJPEG}=OFF
    library /usr/src/googletest
    # The rest are headers, or one file.
    ln -sfn /usr/include/{CLI,nlohmann,stb,xxhash.h} "$PWD"/utf8proc-*/utf8proc.h "$prefix/include/"
    mkdir -p "$prefix/share/cmake"
    cp -r /usr/share/cmake/{CLI11,nlohmann_json} "$prefix/share/cmake" # which find the headers beside them
    x86_64-w64-mingw32-gcc-posix -O2 -DUTF8PROC_STATIC -c utf8proc-*/utf8proc.c
    x86_64-w64-mingw32-ar rcs "$prefix/lib/libutf8proc.a" utf8proc.o
    describe() { printf 'Name: %s\nDescription:\nVersion: 1\nCflags: %s\nLibs: %s\n' "$@" > "$prefix/lib/pkgconfig/$1.pc"; }
    describe libutf8proc "-I$prefix/include -DUTF8PROC_STATIC" "-L$prefix/lib -lutf8proc"
    describe libxxhash "-I$prefix/include -DXXH_INLINE_ALL" ""
}

[ "$prefix/lib/pkgconfig/libxxhash.pc" -nt tests/cross/windows.sh ] || (libraries) > "$build/libraries.log"
cmake -S . -B "$build" "${cross[@]}" -DPALLET_{PLUGIN,REMOTE,BENCHMARKS}=OFF -DCMAKE_CXX_COMPILER_LAUNCHER="$(command -v ccache)"
cmake --build "$build"

export WINEPREFIX=$build/wine WINEDEBUG=-all LC_ALL=C.UTF-8
export PALLET_DEMO_PACKAGE=Z:$(echo /usr/share/GrandOrgue/packages/demo*.orgue)
cd "$build"
# No ANSI code page holds both of these names.
mkdir -p Bureå
wine bin/pallet.exe render builtin demo -o Bureå/069-орган.wav
wine bin/pallet.exe info Bureå | grep Bureå
wine tests/pallet_tests.exe --gtest_brief=1 --gtest_filter=-Recording.AiffAndFlacDecode # this libsndfile has no FLAC
