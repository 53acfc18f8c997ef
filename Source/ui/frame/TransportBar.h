#pragma once

#include "player/Transport.h"
#include "ui/parts/Look.h"

namespace pallet::ui {

/// The buttons that record, as audio or as MIDI, and play a MIDI file.
class TransportBar final : public juce::Component {
public:
    explicit TransportBar(Transport& worked);

    void refresh();
    void resized() override;

private:
    void toggleRecording();
    void recordTo(Transport::Medium medium);
    void togglePlaying();

    Transport& transport;
    PushButton record{"", [this] { toggleRecording(); }}, play{"", [this] { togglePlaying(); }};
    FilePicker picker;
};

} // namespace pallet::ui
