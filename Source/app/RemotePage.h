#pragma once

#include "remote/QrCode.h"
#include "remote/Remote.h"
#include "ui/parts/Page.h"
#include "ui/parts/Text.h"

namespace pallet::app {

/// Turns the remote on and off, and shows the code that pairs a tablet.
class RemotePage final : public ui::Page {
public:
    explicit RemotePage(remote::Remote& served) : tablets(served) {
        about.say(juce::String("A tablet or a phone on your network can be the stop jamb, in its browser. ") +
                  remote::notEncrypted);
        renew.setTooltip("Make a new token. Every tablet must then scan the code again.");
        ui::addAll(*this, {&about, &power, &renew, &other, &link, &state});
    }

    void enter() override { show(); }
    void refresh() override {
        if (constexpr unsigned halfASecond = 15; ++ticks % halfASecond == 0)
            show();
    }

    void paint(juce::Graphics& g) override {
        ui::fillPanel(g, getLocalBounds());
        if (code.empty())
            return;
        const int squares = countOf(code),
                  side = std::min(codeArea.getWidth(), codeArea.getHeight()) / squares;
        g.setColour(juce::Colours::white);
        g.fillRect(codeArea.withSize(side * squares, side * squares));
        juce::RectangleList<int> dark;
        for (int y = 0; y < squares; ++y)
            for (int x = 0; x < squares; ++x)
                if (code[y][x])
                    dark.addWithoutMerging(
                        {codeArea.getX() + side * x, codeArea.getY() + side * y, side, side});
        g.setColour(juce::Colours::black);
        g.fillPath(dark.toPath()); // as one shape, so that a scaled window shows no seams
    }

    void resized() override {
        auto area = getLocalBounds().reduced(12);
        about.setBounds(ui::layout::top(area, 44));
        auto buttons = ui::layout::top(area);
        power.setBounds(ui::layout::left(buttons, 190));
        ui::layout::fromLeft(buttons, {&renew, &other});
        state.setBounds(ui::layout::top(area, 44));
        link.setBounds(ui::layout::bottom(area));
        codeArea = area;
    }

private:
    void show() {
        const remote::Remote::Status now = tablets.status();
        const std::string chosen = now.links.empty() ? "" : now.links[place % now.links.size()];
        power.setButtonText(now.isOn ? "Turn the remote off" : "Turn the remote on");
        renew.setVisible(!chosen.empty());
        other.setVisible(now.links.size() > 1);
        state.say(shown(!now.fault.empty() ? now.fault
                        : now.isOn
                            ? "Scan the code with the tablet's camera, or type the link. Connected now: " +
                                  counted(now.followers, "page") + "."
                            : "The remote is off, and nothing listens."));
        if (link.say(shown(chosen))) {
            code = chosen.empty() ? remote::QrCode() : remote::qrCodeOf(chosen);
            repaint();
        }
    }

    remote::Remote& tablets;
    remote::QrCode code;
    juce::Rectangle<int> codeArea;
    std::size_t place = 0;
    unsigned ticks = 0;
    ui::Text about, state, link{ui::plainFont(17), ui::colours::ivory};
    ui::PushButton power{"Turn the remote on", [this] {
                             tablets.turn(!tablets.status().isOn);
                             show();
                         }};
    ui::PushButton renew{"Renew the link", [this] {
                             tablets.renew();
                             show();
                         }};
    ui::PushButton other{"Try another address", [this] {
                             ++place;
                             show();
                         }};
};

} // namespace pallet::app
