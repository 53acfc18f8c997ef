# Sets `result` to C++ that defines `name`, a string_view of the file's bytes.
function(pallet_bytes_of result name source)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    file(READ "${source}" hex HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
    set(${result} "inline constexpr char ${name}Bytes[] = {${bytes}};
inline constexpr std::string_view ${name}{${name}Bytes, sizeof ${name}Bytes};
" PARENT_SCOPE)
endfunction()

function(pallet_write_resource name code)
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/resources/${name}.h" @ONLY CONTENT
"#pragma once
#include <string_view>
namespace pallet::resources {
@code@}
")
endfunction()

# Makes Resources/<file> available as pallet::resources::<name>, a string_view, in "resources/<name>.h".
function(pallet_embed name file)
    pallet_bytes_of(code ${name} "${PROJECT_SOURCE_DIR}/Resources/${file}")
    pallet_write_resource(${name} "${code}")
endfunction()

# The same for what a browser can use in a folder, as an array of each file's name and bytes.
function(pallet_embed_folder name folder)
    file(GLOB files CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/Resources/${folder}/*")
    list(FILTER files INCLUDE REGEX "\\.(html|css|js|json|svg)$")
    foreach(file ${files})
        cmake_path(GET file FILENAME own)
        string(MAKE_C_IDENTIFIER "${own}" variable)
        pallet_bytes_of(bytes ${variable} "${file}")
        string(APPEND code "${bytes}")
        string(APPEND list "{\"${own}\", ${variable}},")
    endforeach()
    pallet_write_resource(${name} "${code}inline constexpr struct { std::string_view name, bytes; } ${name}[]{${list}};\n")
endfunction()
