#include "ui/panels/PanelView.h"

#include "player/PanelActions.h"
#include "ui/Strings.h"
#include "ui/console/ConsoleButton.h"

namespace pallet::ui {
namespace {

/// A caption may run over the edge of its element, as a long word is not cut.
Area paintedBy(const PanelElement& element) {
    auto area = toRectangle(element.area);
    if (element.caption.breakWidth > 0)
        area = area.getUnion(
            toRectangle(element.caption.area).expanded(static_cast<int>(element.caption.emPixels)));
    return {area.getX(), area.getY(), area.getWidth(), area.getHeight()};
}

} // namespace

PanelView::PanelView(Desk& shared, Player& played, const Panel& described, PictureShelf& pictures)
    : desk(shared), player(played), console(*shared.console), panel(described), shelf(pictures),
      states(console.organ.controls.size()) {
    shelf.prepareFor(panel);
    setOpaque(true);
    setTitle(shown(panel.name));
    setFocusContainerType(FocusContainerType::focusContainer);
    for (const PanelElement& element : panel.elements) {
        Part& part = parts.emplace_back(Part{.element = element, .text = element.caption.text});
        if (element.isButton() || element.target.isLabel())
            addButton(part);
        else if (element.target.isShoe())
            addShoe(part);
        else if (!element.keys.empty())
            addKeys(part);
        if (part.control) {
            part.control->setExplicitFocusOrder(countOf(parts));
            addAndMakeVisible(*part.control, 0); // behind, since the earliest takes a click
        }
    }
    refresh();
}

void PanelView::addButton(Part& part) {
    const PanelElement& element = part.element;
    const MidiTarget target = element.target;
    const bool isControl = target.kind == MidiTarget::Kind::control;
    auto button = std::make_unique<PanelButton>(desk, element, "");
    button->setTitle(shown(target != MidiTarget{} ? console.handles.title(target) : element.name));
    if (const auto stop = std::ranges::find(console.organ.drawstops, target.index, &Drawstop::control);
        isControl && stop != console.organ.drawstops.end()) {
        part.loading = &*stop;
        button->setTitle(shown(stop->label));
    }
    button->setTooltip(button->getTitle());
    button->setTriggeredOnMouseDown(true);
    button->setToggleable(isControl || target.kind == MidiTarget::Kind::set);
    button->setEnabled(isPressable(element, console.organ) || target.isLabel());
    button->onClick = [this, &element, &own = *button] {
        if (!holdIfItSpringsBack(own, desk.console, element.target))
            pressOnPanel(element, player, console);
        refresh();
    };
    part.follow = [this, &own = *button](Part& followed) {
        const bool lit = isLitOnPanel(followed.element, console, states);
        own.setToggleState(lit, juce::dontSendNotification);
        own.refreshLearning();
        show(followed, lit ? followed.element.pictures.size() - 1 : 0);
        const MidiTarget works = followed.element.target;
        const bool added =
            works.kind == MidiTarget::Kind::control && console.registration.isAdded(works.index);
        if (std::exchange(followed.added, added) != added)
            repaint(onScreen(paintedBy(followed.element)));
        if (followed.loading != nullptr && console.instrument->isReady(*followed.loading) &&
            !console.instrument->isMute(*followed.loading)) {
            followed.loading = nullptr;
            repaint(onScreen(paintedBy(followed.element)));
        }
    };
    part.control = std::move(button);
}

void PanelView::addShoe(Part& part) {
    const PanelElement& element = part.element;
    auto shoe = std::make_unique<PanelShoe>(desk, element,
                                            element.mouse.width > 2 * element.mouse.height
                                                ? juce::Slider::LinearBar
                                                : juce::Slider::LinearBarVertical,
                                            juce::Slider::NoTextBox);
    shoe->setTitle(shown(console.handles.title(element.target)));
    shoe->setTooltip(shoe->getTitle());
    shoe->setRange(0, 100, 2);
    shoe->setMouseClickGrabsKeyboardFocus(false);
    shoe->onValueChange = [this, &own = *shoe, &element] {
        console.handles.move(element.target, static_cast<float>(own.getValue() / 100));
    };
    part.follow = [this, &own = *shoe](Part& followed) {
        const float position = console.handles.position(followed.element.target);
        own.setValue(100 * position, juce::dontSendNotification);
        own.refreshLearning();
        show(followed, pictureOnPanel(followed.element, console));
    };
    part.control = std::move(shoe);
}

void PanelView::addKeys(Part& part) {
    auto keys = std::make_unique<PanelKeys>(desk, part.element);
    part.follow = [&own = *keys](Part& /*followed*/) { own.refreshLearning(); };
    part.control = std::move(keys);
}

void PanelView::show(Part& part, std::size_t picture) {
    if (std::exchange(part.picture, picture) != picture)
        repaint(onScreen(paintedBy(part.element)));
}

void PanelView::refresh() {
    if (std::exchange(seenPictures, shelf.revision()) != shelf.revision())
        repaint();
    const auto now = desk.revision();
    const bool changed = std::exchange(seen, now) != now;
    if (changed)
        console.registration.read(states);
    for (Part& part : parts) {
        const PanelElement& element = part.element;
        if (changed && part.follow)
            part.follow(part);
        if (!element.keys.empty()) {
            const auto before = std::exchange(part.keys, static_cast<PanelKeys&>(*part.control).lightsNow());
            for (const PanelKey& key : element.keys)
                if (before[key.note] != part.keys[key.note])
                    repaint(onScreen(key.area));
        } else if (element.kind == PanelElement::Kind::image) {
            show(part, pictureOnPanel(element, console));
        } else if (const auto text = textOnPanel(element, player, console); text && *text != part.text) {
            part.text = *text;
            repaint(onScreen(paintedBy(element)));
        }
    }
}

juce::Rectangle<int> PanelView::onScreen(const Area& area) const {
    return toRectangle(area).toFloat().transformedBy(placing).getSmallestIntegerContainer().expanded(1);
}

void PanelView::resized() {
    const float scale = std::min(static_cast<float>(getWidth()) / static_cast<float>(panel.width),
                                 static_cast<float>(getHeight()) / static_cast<float>(panel.height));
    const auto spare = [&](int room, int own) {
        return std::floor((static_cast<float>(room) - scale * static_cast<float>(own)) / 2);
    };
    placing = juce::AffineTransform::scale(std::max(scale, 1e-3f))
                  .translated(spare(getWidth(), panel.width), spare(getHeight(), panel.height));
    for (const Part& part : parts)
        if (part.control)
            part.control->setBounds(
                toRectangle(part.element.mouse).toFloat().transformedBy(placing).toNearestIntEdges());
}

void PanelView::paintPart(PanelPainter& painter, const Part& part, juce::Graphics& g) const {
    const PanelElement& element = part.element;
    for (const PanelKey& key : element.keys)
        if (g.clipRegionIntersects(toRectangle(key.area).expanded(1)))
            painter.picture(part.keys[key.note] != LiveConsole::KeyLight::up ? key.down : key.up, key.area);
    if (element.pictures.empty())
        return;
    if (part.isFaint())
        g.beginTransparencyLayer(0.35f);
    const bool own =
        painter.picture(element.pictures[part.picture], element.area, element.tileX, element.tileY);
    if (!own && element.isButton() &&
        (part.text.empty() || element.caption.breakWidth == 0)) // its name was in the picture
        painter.caption(
            {.area = element.area, .breakWidth = std::max(1, element.area.width - 10), .emPixels = 10},
            element.name);
    else
        painter.caption(element.caption, part.text);
    if (part.isFaint())
        g.endTransparencyLayer();
    if (part.added) {
        const auto area = toRectangle(element.mouse).getIntersection(toRectangle(element.area)).toFloat();
        const float size = std::min(area.getWidth(), area.getHeight()) / 3;
        paintAddedSign(g, {area.getRight() - size, area.getBottom() - size, size, size},
                       !console.registration.isDrawn(element.target.index));
    }
}

void PanelView::paint(juce::Graphics& g) {
    g.fillAll(colours::ground);
    const juce::Graphics::ScopedSaveState unscaled(g);
    g.reduceClipRegion(panelArea());
    g.addTransform(placing);
    PanelPainter painter(g, shelf);
    for (const Part& part : parts)
        if (const auto area = toRectangle(paintedBy(part.element)).expanded(1);
            g.clipRegionIntersects(area)) {
            const juce::Graphics::ScopedSaveState unclipped(g);
            if (part.isFaint()) // or its layer would be as large as the window
                g.reduceClipRegion(area);
            paintPart(painter, part, g);
        }
}

} // namespace pallet::ui
