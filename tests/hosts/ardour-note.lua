ardour { ["type"] = "dsp", name = "One note", license = "GPL", author = "Pallet", description = "G3 from 0.5 s to 2.5 s" }

function dsp_ioconfig()
    return { { audio_in = 0, audio_out = 0, midi_in = 1, midi_out = 1 } }
end

function dsp_run(_, _, frames)
    for _, event in ipairs { { 24000, 0x90 }, { 120000, 0x80 } } do
        local offset = event[1] - Session:transport_sample()
        if offset >= 0 and offset < frames then
            midiout[1] = { time = offset + 1, data = { event[2], 55, 100 } }
        end
    end
end
