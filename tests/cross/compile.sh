#!/usr/bin/env bash
# Compiles all of Source, without linking, as macOS and Windows would see it: by clang with libc++ and Apple's integer
# types, and by MinGW. $1 is a configured build folder. PALLET_JUCE_MODULES names another JUCE to compile against.
set -euo pipefail
export build=$(realpath "$1") juce=${PALLET_JUCE_MODULES:-/usr/share/juce/modules}
cd "$(dirname "$0")/../.."

# MinGW must see these libraries' headers, and none of glibc's.
mkdir -p "$build/cross-headers"
for header in CLI hwy libwebsockets nlohmann pugiconfig.hpp pugixml.hpp qrencode.h sndfile.h stb utf8proc.h wavpack xxhash.h \
    yaml-cpp zip.h zipconf.h; do
    ln -sfn "/usr/include/$header" "$build/cross-headers/$header"
done
ln -sfn /usr/include/j{error,morecfg,peglib}.h "/usr/include/$(gcc -print-multiarch)/jconfig.h" "$build/cross-headers"
cp --remove-destination /usr/include/libwebsockets.h "$build/cross-headers" # through a link it would find Linux's options
grep -Ev 'LWS_(WITH_(LIBUV|LIBEV|GLIB|TLS)|HAVE_(LIBCAP|SYS_CAPABILITY_H))\b' /usr/include/lws_config.h > "$build/cross-headers/lws_config.h"

# compile SYSTEM FILE...: as one unit
compile() {
    local compiler=(x86_64-w64-mingw32-g++-posix -DNOMINMAX -isystem "$build/cross-headers")
    [ "$1" = Windows ] || compiler=(clang++-16 -stdlib=libc++ -Wno-missing-braces -isystem tests/cross/apple-types
        $(pkg-config --cflags dbus-1 | sed 's/-I/-isystem /g'))
    printf '#include "%s"\n' "${@:2}" | "${compiler[@]}" -std=c++20 -fsyntax-only -Wall -Werror -Wno-deprecated-declarations \
        -I . -I Source -I "$build/generated" -isystem "$juce" -isystem "$build/cross-headers/stb" -DNDEBUG '-DPALLET_VERSION=""' -DHWY_COMPILE_ONLY_STATIC \
        -DJUCE_GLOBAL_MODULE_SETTINGS_INCLUDED=1 -DJUCE_WEB_BROWSER=0 -x c++ - || { echo "FAILED for $1: $2" >&2 && return 1; }
}
export -f compile

systems=(macOS Windows)
[ -z "${PALLET_JUCE_MODULES:-}" ] || systems=(macOS) # JUCE 8 refuses MinGW
for system in "${systems[@]}"; do
    for folder in Source/*/; do
        echo "$system" $(find "$folder" -name '*.cpp' ! -name '*Plain.cpp' | sort)
    done
    find Source -name '*Plain.cpp' -printf "$system %p\n"
done | xargs -L 1 -P "${CMAKE_BUILD_PARALLEL_LEVEL:-2}" bash -c 'compile "$@"' -
