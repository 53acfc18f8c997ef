#pragma once

#include "player/VoicingEdits.h"
#include "ui/parts/Fader.h"
#include "ui/parts/Page.h"
#include "ui/parts/Scroller.h"
#include "ui/parts/SettingForms.h"

namespace pallet::ui {

/// Routes to pairs of speakers, the perspectives' faders, and the organ's wind and wood.
class SpeakersPage final : public Page {
public:
    explicit SpeakersPage(VoicingEdits& shared);

    void refresh() override;
    void resized() override { scroller.setBounds(getLocalBounds()); }

private:
    struct RouteRow final : juce::Component {
        RouteRow(SpeakersPage& page, std::size_t index);
        void show(const Route& route);
        void resized() override;

        juce::ComboBox text, sides, pair;
        Fader level;
        PushButton remove{"Remove"};
    };

    int arrange(int width);
    void makeFader(juce::Slider& slider);

    VoicingEdits& edits;
    std::vector<std::string> partNames; // what a route may name
    std::optional<std::uint32_t> seen;
    Scroller scroller{[this](int width) { return arrange(width); }};
    SettingForms settings;
    Form faders{"Perspectives"};
    std::unique_ptr<Form> routes;
    std::vector<std::unique_ptr<RouteRow>> rows;
    std::map<std::string, Fader> perspectives;
    PushButton addRoute{"Add a route"};
};

} // namespace pallet::ui
