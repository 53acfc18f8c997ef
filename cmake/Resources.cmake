# Makes Resources/<file> available as pallet::resources::<name>, a string_view, in "resources/<name>.h".
function(pallet_embed name file)
    set(source "${PROJECT_SOURCE_DIR}/Resources/${file}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${source}")
    file(READ "${source}" hex HEX)
    string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${hex}")
    file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/generated/resources/${name}.h" @ONLY CONTENT
"#pragma once
#include <string_view>
namespace pallet::resources {
inline constexpr char @name@Bytes[] = {@bytes@};
inline constexpr std::string_view @name@{@name@Bytes, sizeof @name@Bytes};
}
")
endfunction()
