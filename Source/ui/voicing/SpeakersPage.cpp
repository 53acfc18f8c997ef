#include "ui/voicing/SpeakersPage.h"

#include "organ/RankLabels.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

void listPairs(juce::ComboBox& box) {
    for (int pair = 1; pair <= mostPairs; ++pair)
        box.addItem("Pair " + juce::String(pair), pair);
}

} // namespace

SpeakersPage::RouteRow::RouteRow(SpeakersPage& page, std::size_t index) {
    text.setEditableText(true);
    text.setTextWhenNothingSelected("Every pipe");
    for (const auto& name : page.partNames)
        text.addItem(shown(name), text.getNumItems() + 1);
    sides.addItemList({"Both sides", "C side", "C sharp side"}, 1);
    listPairs(pair);
    text.onChange = sides.onChange = pair.onChange = [this, &page, index] {
        page.edits.redirectRoute(index, text.getText().toStdString(), pair.getSelectedId(),
                                 static_cast<Route::Sides>(sides.getSelectedItemIndex()));
    };
    page.makeFader(level);
    level.onValueChange = [this, &page, index] { page.edits.setRouteLevel(&level, index, level.getValue()); };
    remove.onClick = [&page, index] { page.edits.removeRoute(index); };
    for (const auto& [part, name] : std::initializer_list<std::pair<Component*, const char*>>{
             {&text, "pipes"}, {&sides, "sides"}, {&pair, "pair"}, {&level, "level"}, {&remove, "remove"}}) {
        part->setTitle("Route " + juce::String(index + 1) + ": " + name);
        part->setWantsKeyboardFocus(true);
        addAndMakeVisible(part);
    }
}

void SpeakersPage::RouteRow::show(const Route& route) {
    text.setText(shown(route.text), juce::dontSendNotification);
    sides.setSelectedItemIndex(static_cast<int>(route.sides), juce::dontSendNotification);
    pair.setSelectedId(route.pair, juce::dontSendNotification);
    level.setValue(route.levelDb, juce::dontSendNotification);
}

void SpeakersPage::RouteRow::resized() {
    auto area = getLocalBounds();
    remove.setBounds(area.removeFromRight(80));
    level.setBounds(area.removeFromRight(area.getWidth() / 3).reduced(6, 0));
    pair.setBounds(area.removeFromRight(100).withTrimmedLeft(6));
    sides.setBounds(area.removeFromRight(130).withTrimmedLeft(6));
    text.setBounds(area);
}

SpeakersPage::SpeakersPage(VoicingEdits& shared)
    : edits(shared), partNames(routableNames(edits.console->organ)) {
    for (const auto& name : Scopes(edits.console->organ).perspectives()) {
        juce::Slider& fader = perspectives[name];
        makeFader(fader);
        fader.onValueChange = [this, &fader, name] {
            edits.change("The level of " + name, &fader,
                         [&](Voicing& voicing) { voicing.perspectivesDb[name] = fader.getValue(); });
        };
        faders.add(shown(name), fader);
    }
    for (const Setting* setting : settingsIn<Voicing>()) {
        const bool slides = setting->kind == Setting::Kind::amount;
        const auto set = [this, setting, slides](double value) {
            edits.change(std::string(setting->name), slides ? setting : nullptr,
                         [&](Voicing& voicing) { setting->in<Voicing>().write(voicing, value); });
        };
        settings.add(*setting, {set, [this](bool /*held*/) { edits.endStep(); }});
    }
    addRoute.onClick = [this] { edits.addRoute(partNames.empty() ? "" : partNames.front()); };
    for (auto& [group, form] : settings.forms)
        scroller.content.addAndMakeVisible(form);
    if (!perspectives.empty())
        scroller.content.addAndMakeVisible(faders);
    addAndMakeVisible(scroller);
    refresh();
}

void SpeakersPage::makeFader(juce::Slider& slider) {
    slider.setNormalisableRange({Voicing::silentDb, 12, 0.5, 2.2});
    slider.setTextValueSuffix(" dB");
    slider.setTextBoxStyle(juce::Slider::TextBoxRight, false, 72, 24);
    slider.onDragEnd = [this] { edits.endStep(); };
}

void SpeakersPage::refresh() {
    if (const auto revision = edits.console->voicer.revision(); std::exchange(seen, revision) == revision)
        return;
    Voicing voicing = edits.console->voicer.get();
    if (!routes || rows.size() != voicing.routes.size()) {
        rows.clear();
        routes =
            std::make_unique<Form>("Routes: the last that takes a pipe holds, and the rest go to pair 1");
        scroller.content.addAndMakeVisible(*routes);
        while (rows.size() < voicing.routes.size())
            routes->add("", *rows.emplace_back(std::make_unique<RouteRow>(*this, rows.size())));
        routes->add("", addRoute);
        scroller.resized();
    }
    for (std::size_t index = 0; index < rows.size(); ++index)
        rows[index]->show(voicing.routes[index]);
    for (auto& [name, fader] : perspectives)
        fader.setValue(voicing.perspectivesDb[name], juce::dontSendNotification);
    settings.show(voicing);
}

int SpeakersPage::arrange(int width) {
    constexpr int gap = layout::gap;
    Form &breath = settings.formOf(Setting::Group::wind), &bass = settings.formOf(Setting::Group::subwoofer);
    const int top =
        std::max(breath.naturalHeight(),
                 bass.naturalHeight() + (perspectives.empty() ? 0 : gap + faders.naturalHeight()));
    const int height = top + gap + routes->naturalHeight();
    layout::Box area(width, height);
    routes->setBounds(area.removeFromBottom(routes->naturalHeight()));
    auto right = area.removeFromRight(area.getWidth() / 2).withTrimmedLeft(gap).withHeight(top);
    breath.setBounds(area.withHeight(top));
    faders.setBounds(right.removeFromBottom(perspectives.empty() ? 0 : faders.naturalHeight()));
    bass.setBounds(right.withTrimmedBottom(perspectives.empty() ? 0 : gap));
    return height;
}

} // namespace pallet::ui
