find_package(GTest REQUIRED)
include(GoogleTest)

# Tests spend their time in the core, so they are built for a quick compile.
function(pallet_test_code target)
    pallet_add_folders(${target} ${ARGN})
    target_compile_options(${target} PRIVATE $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O1>
        $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized>) # GCC 12 misreads nested designated initialisers
endfunction()

add_library(pallet_test_support STATIC fuzz/Targets.cpp fuzz/Pictures.cpp benchmarks/OtherDcts.cpp)
pallet_test_code(pallet_test_support support)
set_source_files_properties(fuzz/Targets.cpp fuzz/Pictures.cpp PROPERTIES UNITY_GROUP support)
set_source_files_properties(support/AudioThread.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(benchmarks/OtherDcts.cpp PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CXX_COMPILER_ID:MSVC>>:-O3>)
target_include_directories(pallet_test_support PUBLIC .)
target_link_libraries(pallet_test_support PUBLIC pallet_core PkgConfig::sndfile
    PRIVATE PkgConfig::wavpack PkgConfig::libzip PkgConfig::libjpeg stb ZLIB::ZLIB ${CMAKE_DL_LIBS})

add_executable(pallet_tests fuzz/SeedTest.cpp)
pallet_test_code(pallet_tests base dsp sample recording reverb alignment console panel sets loader engine settings inspect song
    state store import loft player)
if(NOT WIN32) # they are lines of shell
    pallet_add_folders(pallet_tests cli)
endif()
if(PALLET_REMOTE AND NOT WIN32) # their client is a POSIX socket
    pallet_add_folders(pallet_tests remote)
    target_link_libraries(pallet_tests PRIVATE pallet_remote)
endif()
# Each unit pays for GoogleTest's headers, so small folders share one.
file(GLOB sound_tests base/*.cpp dsp/*.cpp sample/*.cpp alignment/*.cpp panel/*.cpp sets/*.cpp loader/*.cpp)
file(GLOB playing_tests recording/*.cpp reverb/*.cpp console/*.cpp engine/*.cpp
    inspect/*.cpp song/*.cpp state/*.cpp import/*.cpp loft/*.cpp cli/*.cpp fuzz/SeedTest.cpp)
file(GLOB player_tests settings/*.cpp store/*.cpp player/*.cpp)
set_source_files_properties(${player_tests} PROPERTIES UNITY_GROUP player)
set_source_files_properties(${sound_tests} PROPERTIES UNITY_GROUP sound)
set_source_files_properties(${playing_tests} PROPERTIES UNITY_GROUP playing)
target_link_libraries(pallet_tests PRIVATE pallet_test_support GTest::gmock GTest::gtest_main)
target_compile_definitions(pallet_tests PRIVATE PALLET_FIXTURES="${CMAKE_CURRENT_SOURCE_DIR}/fixtures"
    PALLET_COMMAND="$<TARGET_FILE:pallet_cli>")
add_dependencies(pallet_tests pallet_cli)
if(PALLET_SANITIZE) # instrumented code is slow to optimise
    target_compile_options(pallet_tests PRIVATE -O0)
    target_compile_options(pallet_cli PRIVATE -O0)
endif()
gtest_discover_tests(pallet_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 TEST_FILTER -StoredAtRandom.*
    PROPERTIES TIMEOUT 300)
# Under the sanitizers it takes minutes, so it starts first.
gtest_discover_tests(pallet_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 TEST_FILTER StoredAtRandom.*
    PROPERTIES TIMEOUT 900 COST 100)

if(PALLET_FUZZERS)
    add_executable(pallet_fuzzer fuzz/Fuzzer.cpp)
    target_link_libraries(pallet_fuzzer PRIVATE pallet_test_support)
    target_link_options(pallet_fuzzer PRIVATE -fsanitize=fuzzer)
endif()

if(PALLET_PLUGIN AND CMAKE_SYSTEM_NAME STREQUAL "Linux") # elsewhere, pluginval and auval stand in
    add_executable(pallet_plugin_tests)
    pallet_test_code(pallet_plugin_tests plugin ui hosts)
    file(GLOB juce_tests plugin/*.cpp ui/*.cpp hosts/*.cpp)
    set_source_files_properties(${juce_tests} PROPERTIES UNITY_GROUP juce)
    target_link_libraries(pallet_plugin_tests PRIVATE pallet_test_support pallet_plugin pallet_remote GTest::gmock GTest::gtest_main)
    get_target_property(vst3_bundle Pallet_VST3 JUCE_PLUGIN_ARTEFACT_FILE)
    target_compile_definitions(pallet_plugin_tests PRIVATE PALLET_COMMAND="$<TARGET_FILE:pallet_cli>"
        PALLET_VST3="$<GENEX_EVAL:${vst3_bundle}>")
    add_dependencies(pallet_plugin_tests pallet_cli Pallet_VST3)
    gtest_discover_tests(pallet_plugin_tests DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300)

    add_library(pallet_keyboard MODULE hosts/keyboard.c)
    target_link_libraries(pallet_keyboard PRIVATE asound)
endif()

if(PALLET_BENCHMARKS)
    find_package(benchmark REQUIRED)
    pkg_check_modules(fftw REQUIRED IMPORTED_TARGET fftw3f)
    file(GLOB benchmarks CONFIGURE_DEPENDS benchmarks/*Bench.cpp)
    if(NOT PALLET_PLUGIN)
        list(FILTER benchmarks EXCLUDE REGEX PanelBench)
    endif()
    if(NOT PALLET_REMOTE)
        list(FILTER benchmarks EXCLUDE REGEX RemoteBench)
    endif()
    add_executable(pallet_bench EXCLUDE_FROM_ALL ${benchmarks} benchmarks/Figures.cpp benchmarks/GeneratedSet.cpp
        benchmarks/Pipes.cpp)
    pallet_own_code(pallet_bench)
    set_target_properties(pallet_bench PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
    target_link_libraries(pallet_bench PRIVATE pallet_test_support benchmark::benchmark PkgConfig::fftw PkgConfig::pugixml
        $<TARGET_NAME_IF_EXISTS:pallet_plugin> $<TARGET_NAME_IF_EXISTS:pallet_remote>)
endif()
