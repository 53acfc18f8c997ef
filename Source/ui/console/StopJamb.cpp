#include "ui/console/StopJamb.h"

#include "base/Numbers.h"
#include "panel/ShortNames.h"
#include "ui/Strings.h"

namespace pallet::ui {
namespace {

constexpr int jambGap = 5, jambLabelWidth = 104, turnedLabelWidth = 28, pistonSize = 34, mostBanked = 20;
constexpr int comfortableStop = 100, narrowestStop = 76, threeLines = 44;

/// Fills rows from the left, and returns the bottom of the last.
template <class WidthOf>
int flow(const std::vector<std::unique_ptr<ConsoleButton>>& buttons, juce::Rectangle<int> row,
         WidthOf widthOf) {
    int x = row.getX();
    for (const auto& button : buttons) {
        const int width = widthOf(*button);
        if (x > row.getX() && x + width > row.getRight()) {
            x = row.getX();
            row.translate(0, row.getHeight() + jambGap);
        }
        button->setBounds(row.withX(x).withWidth(width));
        x += width + jambGap;
    }
    return buttons.empty() ? row.getY() - jambGap : row.getBottom();
}

juce::Point<int> flatStop(int width) {
    return {width, std::max(36, width / 2 - 6)};
}

int pistonWidth(const ConsoleButton& piston) {
    return piston.isNumbered() ? pistonSize : 76;
}

} // namespace

int StopJamb::Division::arrange(int width, juce::Point<int> stopSize, int margin) {
    const juce::Rectangle row(headingWidth, margin, width - headingWidth - jambGap, stopSize.y);
    const int bottom = flow(stops, row, [&](const ConsoleButton& stop) {
        int wide = stopSize.x;
        while (!stop.isLegibleAt({wide, stopSize.y}) && wide + jambGap + stopSize.x <= row.getWidth())
            wide += jambGap + stopSize.x;
        return wide;
    });
    int railWidth = 0;
    for (const auto& piston : pistons)
        railWidth += pistonWidth(*piston) + jambGap;
    const bool beside = !stops.empty() && stops.back()->getRight() + railWidth <= row.getRight();
    const auto rail =
        beside
            ? row.withLeft(row.getRight() - railWidth + jambGap).withY(bottom - (stopSize.y + pistonSize) / 2)
            : row.withY(bottom + jambGap);
    return std::max(bottom, flow(pistons, rail.withHeight(pistonSize), pistonWidth)) + margin;
}

void StopJamb::Division::paint(juce::Graphics& g) {
    fillPanel(g, getLocalBounds());
    g.setColour(colours::brass);
    g.setFont(engravedFont(17));
    if (headingWidth == jambLabelWidth)
        return g.drawFittedText(getTitle(), getLocalBounds().withWidth(headingWidth).reduced(10, 4),
                                juce::Justification::centredLeft, 3, 0.7f);
    g.addTransform(juce::AffineTransform::rotation(-juce::MathConstants<float>::halfPi)
                       .translated(0, static_cast<float>(getHeight())));
    g.drawFittedText(getTitle(), juce::Rectangle(getHeight(), headingWidth).reduced(3, 1),
                     juce::Justification::centred, 2, 0.7f);
}

StopJamb::StopJamb(Desk& shared) : desk(shared), couplers(shownCouplers(*desk.console)) {
    const Organ& organ = desk.console->organ;
    makeDivisions();
    viewport.setViewedComponent(&bands, false);
    viewport.setScrollBarsShown(true, false);
    viewport.setScrollBarThickness(14);
    viewport.setWantsKeyboardFocus(false);
    addAndMakeVisible(viewport);

    for (const int piston : listPistons(organ, none))
        generals.push_back(
            std::make_unique<ConsoleButton>(desk, MidiTarget{MidiTarget::Kind::piston, piston}));
    for (int number = 0; number < mostBanked; ++number)
        addChildComponent(*banked.emplace_back(
            std::make_unique<ConsoleButton>(desk, MidiTarget{MidiTarget::Kind::general, number})));
    for (const auto& button : generals)
        addAndMakeVisible(*button);
}

void StopJamb::makeDivisions() {
    divisions.clear();
    const auto names = shortNames(desk.console->organ);
    for (const ListedDivision& listed : listDivisions(desk.console->organ, couplers))
        addDivision(listed, names);
}

void StopJamb::addDivision(const ListedDivision& listed, const std::vector<std::string>& names) {
    auto division = std::make_unique<Division>();
    for (const int slot : listed.drawstops)
        division->addAndMakeVisible(*division->stops.emplace_back(
            std::make_unique<ConsoleButton>(desk, desk.console->organ.drawstops[slot], names[slot])));
    for (const Organ& organ = desk.console->organ; const int control : listed.addedCouplers) {
        const Drawstop coupler = drawstopOf(organ, addedCouplerAt(organ, control));
        division->addAndMakeVisible(
            *division->stops.emplace_back(std::make_unique<ConsoleButton>(desk, coupler, coupler.name)));
    }
    for (const int piston : listed.pistons)
        division->addAndMakeVisible(*division->pistons.emplace_back(
            std::make_unique<ConsoleButton>(desk, MidiTarget{MidiTarget::Kind::piston, piston})));
    division->setTitle(shown(listed.name));
    division->setFocusContainerType(FocusContainerType::focusContainer);
    bands.addAndMakeVisible(*divisions.emplace_back(std::move(division)));
}

bool StopJamb::refresh() {
    if (const auto now = desk.revision(); std::exchange(seen, now) == now)
        return false;
    const std::vector<int> wanted = shownCouplers(*desk.console);
    const bool isRemade = std::exchange(couplers, wanted) != wanted;
    if (isRemade) {
        makeDivisions();
        resized();
    }
    for (const auto& division : divisions)
        for (const Buttons* buttons : {&division->stops, &division->pistons})
            std::ranges::for_each(*buttons, &ConsoleButton::refresh);
    std::ranges::for_each(generals, &ConsoleButton::refresh);
    std::ranges::for_each(banked, &ConsoleButton::refresh);
    return isRemade;
}

int StopJamb::arrangeDivisions(int width, juce::Point<int> stopSize, int margin) {
    int y = 0;
    for (const auto& division : divisions) {
        division->headingWidth = crowded ? turnedLabelWidth : jambLabelWidth;
        division->setBounds(0, y, width, division->arrange(width, stopSize, margin));
        y = division->getBottom() + jambGap;
    }
    bands.setSize(width, std::max(0, y - jambGap));
    return bands.getHeight();
}

/// Spare height makes the stops taller, and then the bands.
void StopJamb::spreadOver(int height, juce::Point<int> size) {
    while (size.y < size.x * 2 / 3 &&
           arrangeDivisions(getWidth(), size.translated(0, 2), leastMargin()) <= height)
        size.y += 2;
    const int spare = height - arrangeDivisions(getWidth(), size, leastMargin());
    arrangeDivisions(getWidth(), size,
                     leastMargin() + std::min(size.y / 2, spare / 2 / std::max(1, countOf(divisions))));
}

void StopJamb::paint(juce::Graphics& g) {
    g.setColour(colours::brass);
    g.setFont(engravedFont(17));
    g.drawText("Generals", railLabel, juce::Justification::centredLeft);
}

int StopJamb::arrangeRail() {
    constexpr int bankedWidth = 46;
    const juce::Rectangle rail(jambLabelWidth, 0, getWidth() - jambLabelWidth, pistonSize);
    const int height = std::max(pistonSize, flow(generals, rail, pistonWidth));
    flow(generals, rail.withY(getHeight() - height), pistonWidth);
    railLabel = {10, getHeight() - height, jambLabelWidth - 10, pistonSize};
    auto rest = rail.withY(getHeight() - pistonSize);
    rest.setLeft(generals.empty() ? rest.getX() : generals.back()->getRight() + 4 * jambGap);
    for (const auto& button : banked) {
        button->setVisible(rest.getWidth() >= bankedWidth);
        button->setBounds(rest.removeFromLeft(bankedWidth + jambGap).withWidth(bankedWidth));
    }
    return height;
}

int StopJamb::stopWidth(int width, int columns) const {
    return (width - (crowded ? turnedLabelWidth : jambLabelWidth) - jambGap) / columns - jambGap;
}

bool StopJamb::fit() {
    // A row for each division, if the stops stay comfortably wide that way.
    int columns = 1;
    for (const auto& division : divisions)
        columns = std::max(columns, countOf(division->stops));
    if (stopWidth(getWidth(), columns) < comfortableStop)
        columns = 1;
    for (; stopWidth(getWidth(), columns) >= narrowestStop; ++columns) {
        const int width = stopWidth(getWidth(), columns);
        const auto flat = flatStop(width);
        for (const auto size :
             {flat, flat.withY(width / 3), flat.withY(threeLines), flat.withY(flatStop(0).y)}) {
            const bool isShapely =
                width < comfortableStop * 5 / 4 ? size.y >= flatStop(0).y : size.y >= width / 3;
            if (width <= getWidth() / 4 && isShapely &&
                arrangeDivisions(getWidth(), size, leastMargin()) <= viewport.getHeight()) {
                spreadOver(viewport.getHeight(), size);
                return true;
            }
        }
    }
    return false;
}

void StopJamb::resized() {
    viewport.setBounds(getLocalBounds().withTrimmedBottom(arrangeRail() + jambGap));
    crowded = false;
    crowded = !fit();
    if (crowded && !fit()) {
        const int width = getWidth() - viewport.getScrollBarThickness();
        const int columns = std::max(1, (width - turnedLabelWidth - jambGap) / (narrowestStop + jambGap));
        arrangeDivisions(width, {stopWidth(width, columns), threeLines}, leastMargin());
    }
    bands.repaint();
}

ConsoleButton* StopJamb::seek(const juce::String& text) {
    const std::string words = text.trim().toStdString();
    ConsoleButton* first = nullptr;
    for (const auto& division : divisions)
        for (const auto& stop : division->stops)
            if (stop->seek(words) && first == nullptr && !words.empty()) {
                first = stop.get();
                bringIntoView(*first);
            }
    return first == nullptr && !words.empty() ? seek({}) : first;
}

void StopJamb::focusOfChildComponentChanged(FocusChangeType /*cause*/) {
    if (auto* focused = getCurrentlyFocusedComponent(); focused != nullptr && bands.isParentOf(focused))
        bringIntoView(*focused);
}

void StopJamb::bringIntoView(juce::Component& part) {
    const auto area = bands.getLocalArea(&part, part.getLocalBounds()).expanded(jambGap);
    viewport.setViewPosition(0, std::min(area.getY(), std::max(viewport.getViewPositionY(),
                                                               area.getBottom() - viewport.getHeight())));
}

} // namespace pallet::ui
