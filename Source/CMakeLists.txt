# Includes point only up this list; CheckLayers.cmake fails the build otherwise.
set(core_layers base dsp sample output reverb alignment organ console panel sets loader engine settings inspect song recording
    soak state store import loft player render)
set(layers ${core_layers} ui plugin cli remote app)
file(GLOB_RECURSE all_sources CONFIGURE_DEPENDS *.cpp *.h)
add_custom_command(OUTPUT layers-checked DEPENDS ${all_sources} VERBATIM
    COMMAND ${CMAKE_COMMAND} "-DLAYERS=${layers}" -DROOT=${CMAKE_CURRENT_SOURCE_DIR}
        -P ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake
    COMMAND ${CMAKE_COMMAND} -E touch layers-checked)
add_custom_target(pallet_layers ALL DEPENDS layers-checked)

# Adds the .cpp files of each folder to a target, a folder to a unity group.
function(pallet_add_folders target)
    foreach(folder ${ARGN})
        file(GLOB_RECURSE files CONFIGURE_DEPENDS ${folder}/*.cpp)
        target_sources(${target} PRIVATE ${files})
        set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${folder})
    endforeach()
    pallet_own_code(${target})
    set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

pallet_embed(builtinVoicing builtin-organ.json)
pallet_embed(temperamentTable temperaments.json)
pallet_embed(demoPiece demo.mid)

# Everything that does not need JUCE, and so cannot see it.
add_library(pallet_core STATIC)
pallet_add_folders(pallet_core ${core_layers})
file(GLOB hauptwerk sets/hauptwerk/*.cpp)
set_source_files_properties(${hauptwerk} PROPERTIES UNITY_GROUP hauptwerk)
# Each unit pays for the standard headers, so the smallest folders share one.
file(GLOB small_folders output/*.cpp reverb/*.cpp organ/*.cpp panel/*.cpp)
set_source_files_properties(${small_folders} PROPERTIES UNITY_GROUP small)
file(GLOB player_folders player/*.cpp render/*.cpp)
set_source_files_properties(${player_folders} PROPERTIES UNITY_GROUP player)
file(GLOB song_folders settings/*.cpp song/*.cpp recording/*.cpp soak/*.cpp)
set_source_files_properties(${song_folders} PROPERTIES UNITY_GROUP song)
# A kernel's twins share their names, and Highway includes each vector file once for every instruction set.
file(GLOB_RECURSE kernels dsp/*Plain.cpp dsp/*Vector.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
target_include_directories(pallet_core PUBLIC . PRIVATE ${PROJECT_BINARY_DIR}/generated)
# The kernels keep vectors in structs, which the scalable instruction sets do not allow.
set(unused_targets "HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV")
if(PALLET_SANITIZE) # instrumented, each further one takes minutes to compile
    string(APPEND unused_targets "|HWY_SSSE3|HWY_SSE4|HWY_AVX3")
endif()
target_compile_definitions(pallet_core PUBLIC PALLET_VERSION="${PROJECT_VERSION}"
    "HWY_DISABLED_TARGETS=(${unused_targets})")
target_link_libraries(pallet_core
    PUBLIC Threads::Threads nlohmann_json::nlohmann_json PkgConfig::highway
    PRIVATE PkgConfig::sndfile PkgConfig::wavpack PkgConfig::libzip PkgConfig::utf8proc PkgConfig::xxhash
        PkgConfig::yaml PkgConfig::pugixml PkgConfig::libjpeg stb ZLIB::ZLIB
        $<TARGET_NAME_IF_EXISTS:Iconv::Iconv>)

add_executable(pallet_cli)
pallet_add_folders(pallet_cli cli)
target_link_libraries(pallet_cli PRIVATE pallet_core CLI11::CLI11)
set_target_properties(pallet_cli PROPERTIES OUTPUT_NAME pallet RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Only the app links it, so a plugin cannot listen.
if(PALLET_REMOTE)
    pallet_embed_folder(pageFiles remote)
    add_library(pallet_remote STATIC)
    pallet_add_folders(pallet_remote remote)
    file(GLOB http remote/http/*.cpp)
    set_source_files_properties(${http} PROPERTIES UNITY_GROUP http)
    set_source_files_properties(remote/api/PageFiles.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    target_include_directories(pallet_remote PRIVATE ${PROJECT_BINARY_DIR}/generated)
    target_link_libraries(pallet_remote PUBLIC pallet_core PRIVATE PkgConfig::websockets PkgConfig::qrencode)
endif()

if(NOT PALLET_PLUGIN)
    return()
endif()

# The processor and its window, apart from any plugin format, so that the tests can link them too.
add_library(pallet_plugin STATIC)
pallet_add_folders(pallet_plugin ui plugin)
file(GLOB ui_pages ui/pages/*.cpp ui/midi/*.cpp ui/combinations/*.cpp ui/voicing/*.cpp)
set_source_files_properties(${ui_pages} PROPERTIES UNITY_GROUP pages)
target_link_libraries(pallet_plugin PUBLIC pallet_core pallet_juce)
add_library(pallet_app OBJECT)
pallet_add_folders(pallet_app app)
target_link_libraries(pallet_app PUBLIC pallet_plugin pallet_remote CLI11::CLI11)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
    pkg_check_modules(devices REQUIRED IMPORTED_TARGET alsa dbus-1 xcb)
    target_link_libraries(pallet_app PUBLIC PkgConfig::devices)
    find_package(Fontconfig REQUIRED)
    target_link_libraries(pallet_plugin PRIVATE Fontconfig::Fontconfig)
endif()
pallet_light_optimisation(pallet_plugin pallet_app pallet_cli)

# Hosts know the plugin by these codes and this URI, so they must never change.
set(lv2_uri "urn:pallet-organ:pallet")
set(CMAKE_MESSAGE_LOG_LEVEL ERROR) # JUCE warns about any URI but a web address, and Pallet has none
juce_add_plugin(Pallet PRODUCT_NAME Pallet COMPANY_NAME Pallet BUNDLE_ID org.pallet-organ.Pallet
    PLUGIN_MANUFACTURER_CODE Plet PLUGIN_CODE Plt1 LV2URI "${lv2_uri}" DESCRIPTION "${PROJECT_DESCRIPTION}"
    IS_SYNTH TRUE NEEDS_MIDI_INPUT TRUE EDITOR_WANTS_KEYBOARD_FOCUS TRUE VST3_CATEGORIES Instrument Sampler
    FORMATS VST3 LV2 AU Standalone)
unset(CMAKE_MESSAGE_LOG_LEVEL)
# Debian's JUCE ignores LV2URI without the definition.
target_compile_definitions(Pallet PUBLIC JucePlugin_LV2URI="${lv2_uri}" JUCE_USE_CUSTOM_PLUGIN_STANDALONE_APP=1)
target_link_libraries(Pallet PUBLIC pallet_plugin)
target_link_libraries(Pallet_Standalone PRIVATE pallet_app)
pallet_light_optimisation(Pallet Pallet_VST3 Pallet_LV2 Pallet_Standalone)
pallet_repair_vst3_wrapper(Pallet_VST3)
