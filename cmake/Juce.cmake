find_package(JUCE CONFIG QUIET)
if(JUCE_FOUND AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
    # Debian's JUCE has its bundled codecs taken out.
    set(juce_system_libraries FLAC vorbis vorbisenc vorbisfile ogg png jpeg z)
elseif(NOT JUCE_FOUND)
    include(FetchContent)
    # 7.0.5 does not build on the macOS 15 SDK. Source keeps to what the two share.
    FetchContent_Declare(JUCE GIT_REPOSITORY https://github.com/juce-framework/JUCE.git
        GIT_TAG 8.0.6 GIT_SHALLOW ON)
    FetchContent_MakeAvailable(JUCE)
    set_property(DIRECTORY "${juce_SOURCE_DIR}" PROPERTY EXCLUDE_FROM_ALL ON) # or its sources would be installed
endif()

# The only target that links JUCE's modules: any other that did would compile them again.
add_library(pallet_juce STATIC)
target_link_libraries(pallet_juce PRIVATE juce::juce_audio_utils juce::juce_dsp ${juce_system_libraries})
target_compile_definitions(pallet_juce
    PUBLIC JUCE_WEB_BROWSER=0 JUCE_USE_CURL=0 JUCE_VST3_CAN_REPLACE_VST2=0 JUCE_DISPLAY_SPLASH_SCREEN=0
        JUCE_PLUGINHOST_VST3=1
    INTERFACE $<TARGET_PROPERTY:pallet_juce,COMPILE_DEFINITIONS>)
target_include_directories(pallet_juce SYSTEM INTERFACE $<TARGET_PROPERTY:pallet_juce,INCLUDE_DIRECTORIES>)
pallet_light_optimisation(pallet_juce)
