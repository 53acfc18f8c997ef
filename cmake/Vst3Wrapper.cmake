# Pallet's VST3 is built from a copy of JUCE's wrapper with three repairs. They apply to JUCE 7.0.5 and 8.0.6.

# Replaces `old` in the text that `variable` names, or stops: a repair must not be dropped unnoticed.
function(pallet_repair variable old new)
    string(FIND "${${variable}}" "${old}" found)
    if(found EQUAL -1)
        message(FATAL_ERROR "This JUCE's VST3 wrapper lacks the line that Pallet repairs: ${old}\n"
            "Configure with -DCMAKE_DISABLE_FIND_PACKAGE_JUCE=ON to fetch one that has it.")
    endif()
    string(REPLACE "${old}" "${new}" repaired "${${variable}}")
    set(${variable} "${repaired}" PARENT_SCOPE)
endfunction()

function(pallet_repair_vst3_wrapper target)
    get_target_property(modules juce::juce_audio_processors INTERFACE_JUCE_MODULE_PATH)
    set(copies "${PROJECT_BINARY_DIR}/repaired-juce")

    # It overruns its buffers when a host sends a longer block than it promised. Unused pages cost nothing.
    set(header juce_audio_processors/format_types/juce_VST3Common.h)
    file(READ "${modules}/${header}" text)
    pallet_repair(text "buffer.setSize (numChannels, blockSize);" "buffer.setSize (numChannels, jmax (blockSize, 65536));")
    file(GENERATE OUTPUT "${copies}/${header}" CONTENT "${text}")

    set(stem "${modules}/juce_audio_plugin_client/juce_audio_plugin_client_VST3")
    set(wrapper "${modules}/juce_audio_plugin_client/VST3/juce_VST3_Wrapper.cpp")
    if(NOT EXISTS "${wrapper}")
        set(wrapper "${stem}.cpp")
    endif()
    file(READ "${wrapper}" text)

    # It passes programs on only from the host's window thread, so late, and in a bounce at no certain moment.
    set(line "const auto numPoints  = paramQueue->getPointCount();")
    pallet_repair(text "${line}" "${line}
                for (Steinberg::int32 point = 0; vstParamID == comPluginInstance->getProgramParamID() && point < numPoints; ++point)
                    if (const auto change = getPointFromQueue (paramQueue, point))
                        midiBuffer.addEvent (MidiMessage::programChange (1, jlimit (0, 127, roundToInt (change->value * 127))),
                                             change->offsetSamples);")

    # A host that asks where program changes go is given the next channel's bank select, from past the row's end.
    pallet_repair(text "resultID = midiControllerToParameter[channel][midiControllerNumber];"
        "if (! isPositiveAndBelow (channel, 16) || ! isPositiveAndNotGreaterThan (midiControllerNumber, Vst::kCtrlProgramChange))
            return kResultFalse;
        resultID = midiControllerNumber == Vst::kCtrlProgramChange ? (Vst::ParamID) JuceAudioProcessor::paramPreset
                                                                   : midiControllerToParameter[channel][midiControllerNumber];")

    if(APPLE)
        set(copy "${copies}/Vst3Wrapper.mm")
    else()
        set(copy "${copies}/Vst3Wrapper.cpp")
    endif()
    file(GENERATE OUTPUT "${copy}" CONTENT "${text}")
    get_filename_component(beside "${wrapper}" DIRECTORY)
    set_source_files_properties("${stem}.cpp" "${stem}.mm" PROPERTIES HEADER_FILE_ONLY ON)
    target_sources(${target} PRIVATE "${copy}")
    target_include_directories(${target} BEFORE PRIVATE "${copies}" "${beside}")
endfunction()
