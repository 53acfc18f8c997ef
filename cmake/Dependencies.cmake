find_package(Threads REQUIRED)
find_package(ZLIB REQUIRED)
if(NOT WIN32)
    find_package(Iconv REQUIRED)
endif()
find_package(nlohmann_json 3.10 REQUIRED)
find_package(CLI11 2.1 REQUIRED)

# pkg-config rather than CMake packages: Debian's libzip package insists on its command-line tools.
find_package(PkgConfig REQUIRED)
pkg_check_modules(highway REQUIRED IMPORTED_TARGET libhwy>=1.0.3)
pkg_check_modules(sndfile REQUIRED IMPORTED_TARGET sndfile)
pkg_check_modules(wavpack REQUIRED IMPORTED_TARGET wavpack)
pkg_check_modules(libzip REQUIRED IMPORTED_TARGET libzip)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(xxhash REQUIRED IMPORTED_TARGET libxxhash)
pkg_check_modules(pugixml REQUIRED IMPORTED_TARGET pugixml)
pkg_check_modules(libjpeg REQUIRED IMPORTED_TARGET libjpeg) # libjpeg-turbo, which can decode to RGBA
pkg_check_modules(yaml REQUIRED IMPORTED_TARGET yaml-cpp)

find_path(stb_folder stb_image.h PATH_SUFFIXES stb REQUIRED)
add_library(stb INTERFACE IMPORTED)
target_include_directories(stb INTERFACE ${stb_folder})
