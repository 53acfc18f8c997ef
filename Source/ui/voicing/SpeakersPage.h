#pragma once

#include "player/VoicingEdits.h"
#include "ui/parts/SettingForms.h"

namespace pallet::ui {

/// Routes to pairs of speakers, the perspectives' faders, and the organ's wind and wood.
class SpeakersPage final : public juce::Component {
public:
    explicit SpeakersPage(VoicingEdits& shared);

    void refresh();
    void resized() override;

private:
    struct RouteRow final : juce::Component {
        RouteRow(SpeakersPage& page, std::size_t index);
        void show(const Route& route);
        void resized() override;

        juce::ComboBox text, sides, pair;
        juce::Slider level;
        PushButton remove{"Remove"};
    };

    void makeFader(juce::Slider& slider);

    VoicingEdits& edits;
    std::vector<std::string> partNames; // what a route may name
    std::optional<std::uint32_t> seen;
    juce::Component content;
    juce::Viewport viewport;
    SettingForms settings;
    Form faders{"Perspectives"};
    std::unique_ptr<Form> routes;
    std::vector<std::unique_ptr<RouteRow>> rows;
    std::map<std::string, juce::Slider> perspectives;
    PushButton addRoute{"Add a route"};
};

} // namespace pallet::ui
