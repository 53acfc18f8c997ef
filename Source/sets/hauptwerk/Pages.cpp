#include "sets/hauptwerk/Pages.h"

#include "base/Limits.h"
#include "base/Numbers.h"

#include <set>

namespace pallet::hauptwerk {
namespace {

constexpr int furthestPixel = 100'000;

class PageMaker {
public:
    PageMaker(const Tables& definition, const Wired& wiring, Images& pictures, std::size_t layoutNumber,
              std::size_t& allParts)
        : tables(definition), wired(wiring), images(pictures), layout(layoutNumber), fields(layouts[layout]),
          pages(tables, "DisplayPage"), instances(tables, "ImageSetInstance"), parts(allParts) {}

    std::vector<Panel> run() {
        const int main = readPages();
        if (std::ranges::count(included, true) == 0)
            return {};
        readInstances();
        std::vector<Instance*> order;
        order.reserve(instances.items.size());
        for (Instance& instance : instances.items)
            order.push_back(&instance);
        std::ranges::stable_sort(order, {}, &Instance::layer);
        for (Instance* instance : order)
            if (isShown(*instance) && hasRoom())
                place(*instance);
        addShapedKeyboards();
        addTexts();
        for (Panel& page : pages.items)
            for (PanelElement& element : page.elements)
                if (element.kind == PanelElement::Kind::keyboard)
                    element.coverKeys();
        if (const int first = pages.size() > 0 ? pages.find(main) : none; first != none)
            std::rotate(pages.items.begin(), pages.items.begin() + first, pages.items.begin() + first + 1);
        std::erase_if(pages.items, [](const Panel& page) { return page.elements.empty(); });
        return std::move(pages.items);
    }

private:
    struct Instance {
        std::string name;
        int set, number, page, layer, x, y, right, bottom;
        int shownSwitch = none, lever = none;
        bool standsIn = false;
        std::size_t element = 0;
        int movedX = 0, movedY = 0; // from where the main layout has it
    };

    /// Returns the default page's ID.
    int readPages() {
        int width = 0, height = 0, main = 0;
        tables.forEach("_General", [&](const Row& row) {
            width = row.integer(fields.width, 0, 32'000, 0);
            height = row.integer(fields.height, 0, 32'000, 0);
            main = row.id("- SpecialObjects_DefaultDisplayPageID");
        });
        const std::string mark =
            layout == 0 ? "" : " (layout " + std::to_string(layout) + (height > width ? ", upright)" : ")");
        tables.forEach("DisplayPage", [&](const Row& row) {
            pages.add(row.id("a PageID"), {withoutHalfBracket(row.text("b Name")) + mark,
                                           width > 0 ? width : 1280, height > 0 ? height : 800});
            included.resize(pages.size(), layout == 0 || row.flag(fields.included));
        });
        return main;
    }

    [[nodiscard]] bool isShown(const Instance& instance) const {
        return instance.page != none && included[instance.page] && instance.set != 0;
    }

    bool hasRoom() {
        if (parts >= limits::panelParts)
            tables.warn("its pages have more than " + std::to_string(limits::panelParts) +
                        " parts; the rest are not shown");
        return parts < limits::panelParts;
    }

    void add(int page, PanelElement element) {
        parts += element.pictures.size() + element.keys.size();
        pages[page].elements.push_back(std::move(element));
    }

    void readInstances() {
        tables.forEach("ImageSetInstance", [&](const Row& row) {
            const auto pixels = [&](Field field) {
                return row.integer(field, -furthestPixel, furthestPixel, 0);
            };
            Instance instance{row.text("b Name"),
                              row.id(fields.imageSet),
                              row.integer("d DefaultImageIndexWithinSet", 0, INT32_MAX, 1),
                              pages.find(row.id("e DisplayPageID")),
                              row.integer("f ScreenLayerNumber", 0, 1000, 8),
                              pixels(fields.left),
                              pixels(fields.top),
                              pixels(fields.right),
                              pixels(fields.bottom)};
            instance.movedX = instance.x - pixels(layouts[0].left);
            instance.movedY = instance.y - pixels(layouts[0].top);
            instances.add(row.id("a ImageSetInstanceID"), std::move(instance));
        });
        for (int index = 0; index < wired.network.switches.size(); ++index)
            if (const int instance = instances.find(wired.network.switches[index].picture); instance != none)
                instances[instance].shownSwitch = index;
        for (int index = 0; index < wired.network.levers.size(); ++index)
            if (const int instance = instances.find(wired.network.levers[index].picture); instance != none)
                instances[instance].lever = index;
    }

    void place(Instance& instance) {
        PanelElement element{.name = withoutHalfBracket(instance.name)};
        if (instance.shownSwitch != none && wired.network.switches[instance.shownSwitch].isKey)
            return addKey(instance);
        if (instance.shownSwitch != none)
            dressSwitch(element, instance);
        else if (instance.lever != none)
            dressLever(element, instance);
        else
            element.pictures = {images.picture(
                instance.set, instance.number,
                instance.right > instance.x ? StockPicture{StockPicture::Kind::wood, 25} : StockPicture())};
        instance.standsIn = images.isStandIn(element.pictures[0]) && element.isButton();
        element.area = images.areaOf(instance.set, element.pictures[0], instance.x, instance.y);
        if (instance.right > instance.x && instance.bottom > instance.y)
            element.area = {instance.x, instance.y, instance.right - instance.x,
                            instance.bottom - instance.y};
        element.mouse = images.clickableIn(instance.set, element.area);
        if (instance.standsIn &&
            !wired.captions.contains(wired.network.switches[instance.shownSwitch].picture))
            element.caption = {.text = element.name,
                               .area = element.area,
                               .breakWidth = std::max(1, element.area.width - 10),
                               .emPixels = 10};
        if (element.isButton() && element.target == MidiTarget{})
            element.kind = PanelElement::Kind::image;
        instance.element = pages[instance.page].elements.size();
        add(instance.page, std::move(element));
    }

    /// Where nothing states a missing knob's size, its lettering is the best guide: that is centred on it.
    /// Returns where the lettering goes.
    Area fitStandIn(const Instance& instance, const Area& text, bool alone) {
        PanelElement& knob = pages[instance.page].elements[instance.element];
        if (images.statesSize(instance.set))
            return text;
        if (const int side = 2 * (text.x - instance.x) + text.width; side > 0 && side < knob.area.width)
            knob.mouse = knob.area = {instance.x, instance.y, side, side};
        return alone ? knob.area : text;
    }

    void dressSwitch(PanelElement& element, const Instance& instance) {
        const Switch& own = wired.network.switches[instance.shownSwitch];
        element.target = wired.targetOfSwitch(instance.shownSwitch);
        element.idle = own.clickable && element.target == MidiTarget{};
        const bool piston =
            wired.buttons.contains(wired.logic.leaderOf(instance.shownSwitch)) || !own.latching;
        const auto stock = piston ? StockPicture::Kind::piston : StockPicture::Kind::drawstop;
        element.kind = piston ? PanelElement::Kind::piston : PanelElement::Kind::drawstop;
        element.name = element.target.kind == MidiTarget::Kind::control &&
                               wired.organ.controls[element.target.index].isInput()
                           ? wired.organ.controls[element.target.index].name
                           : wired.names.ofSwitch(instance.shownSwitch);
        element.pictures = {images.picture(instance.set, own.disengagedImage, {stock, 1, 0}),
                            images.picture(instance.set, own.engagedImage, {stock, 1, 1})};
        if (element.target == MidiTarget{}) // it stays as it starts
            element.pictures = {element.pictures[own.engaged ? 1 : 0]};
    }

    /// A pedal or a slider; or else a gauge of one, or of the wind; or else an image that stands still.
    void dressLever(PanelElement& element, const Instance& instance) {
        const auto show = [&](float value, bool isShoe) {
            const int held = static_cast<int>(std::lround(std::clamp(value, 0.0f, 127.0f)));
            element.pictures.push_back(images.picture(
                instance.set, images.stageOf(instance.set, held),
                isShoe ? StockPicture{StockPicture::Kind::shoe, 3, held * StockPicture::shoeFrames / 128}
                       : StockPicture()));
        };
        const bool clickable = wired.network.levers[instance.lever].clickable;
        element.target = wired.targetOfLever(instance.lever);
        auto source = wired.levels.sourceOf(instance.lever, [&](int lever) {
            return wired.gauges.contains(lever) || wired.levels.enclosureOf(lever) != none;
        });
        if (element.target != MidiTarget{}) {
            element.kind = PanelElement::Kind::enclosure;
            element.name = wired.organ.enclosures[wired.levels.enclosureOf(instance.lever)].name;
            source = Follower::Term{instance.lever};
        } else if (!source || clickable) {
            element.idle = clickable;
            return show(wired.levels.startOf(instance.lever), clickable);
        } else if (const auto gauge = wired.gauges.find(source->position); gauge != wired.gauges.end()) {
            element.gauge.chest = gauge->second;
            if (const float stated = wired.levels.startOf(gauge->first); stated > 0)
                element.gauge.atRest = stated;
        } else {
            element.gauge.enclosure = wired.levels.enclosureOf(source->position);
        }
        for (int value = 0; value < 128; ++value)
            show((static_cast<float>(value) + source->increment) * source->coefficient,
                 element.target != MidiTarget{});
    }

    void addKey(const Instance& instance) {
        const Switch& own = wired.network.switches[instance.shownSwitch];
        const auto node = wired.keyboards.nodeOf(instance.shownSwitch);
        const int manual = node.kind == Keyboards::Node::Kind::key
                               ? wired.keyboards.keyboards[node.owner].manual
                               : wired.keyboards.divisions[node.owner].manual;
        if (manual == none)
            return;
        const auto [entry, isNew] =
            drawnKeyboards.try_emplace({instance.page, manual}, pages[instance.page].elements.size());
        if (isNew)
            add(instance.page, keyboardOf(manual));
        PanelKey key{.note = node.note, .sharp = isSharpNote(node.note)};
        key.up = images.picture(instance.set, own.disengagedImage,
                                {StockPicture::Kind::manualKey, 1, 0, key.sharp});
        key.down =
            images.picture(instance.set, own.engagedImage, {StockPicture::Kind::manualKey, 1, 1, key.sharp});
        key.area = images.areaOf(instance.set, key.up, instance.x, instance.y);
        key.mouse = images.clickableIn(instance.set, key.area);
        pages[instance.page].elements[entry->second].keys.push_back(key);
        ++parts;
    }

    [[nodiscard]] PanelElement keyboardOf(int manual) const {
        return {.kind = PanelElement::Kind::keyboard,
                .name = wired.organ.manuals[manual].name,
                .target = {MidiTarget::Kind::keyboard, manual}};
    }

    /// A set may draw one for the mouse and another for show, on the same spot.
    void addShapedKeyboards() {
        std::set<std::tuple<int, int, int>> taken;
        for (const Keyboards::Keyboard& keyboard : wired.keyboards.keyboards.items) {
            const Keyboards::Drawing& drawing = keyboard.drawings[layout];
            if (const int page = drawing.keyImages != 0 ? pages.find(keyboard.page) : none;
                page != none && included[page] && keyboard.manual != none &&
                taken.emplace(page, drawing.x, drawing.y).second && hasRoom()) {
                PanelElement element = keyboardOf(keyboard.manual);
                element.keys = images.keysOf(keyboard, drawing);
                add(page, std::move(element));
            }
        }
    }

    [[nodiscard]] bool isWholeCaption(const Row& text) const {
        const auto whole = wired.captions.find(text.id("k AttachedToImageSetInstanceID"));
        return whole != wired.captions.end() && whole->second == text.text("d Text");
    }

    void addTexts() {
        std::map<int, Caption> styles;
        tables.forEach("TextStyle", [&](const Row& row) {
            const auto placeBy = [&](Field field) {
                return std::array{Caption::Place::middle, Caption::Place::start, Caption::Place::end,
                                  Caption::Place::middle}[row.integer(field, 0, 3, 3)];
            };
            const auto share = [&](Field field) {
                return static_cast<std::uint32_t>(row.integer(field, 0, 255, 255));
            };
            styles[row.id("a StyleID")] = {
                .font = row.text("c Face_WindowsName"),
                .emPixels = static_cast<float>(row.number("f Font_SizePixels", 1, 200, 10)),
                .colour = share("j Colour_Red") << 16 | share("k Colour_Green") << 8 | share("l Colour_Blue"),
                .across = placeBy("m HorizontalAlignmentCode"),
                .down = placeBy("n VerticalAlignmentCode"),
                .bold = row.id("g Font_WeightCode") == 3,
                .italic = row.flag("h Font_Italic")};
        });
        tables.forEach("TextInstance", [&](const Row& row) {
            const auto pixels = [&](Field field) {
                return row.integer(field, -furthestPixel, furthestPixel, 0);
            };
            const int attached = instances.find(row.id("k AttachedToImageSetInstanceID")),
                      stated = pages.find(row.id("e DisplayPageID"));
            const int page = stated != none || attached == none ? stated : instances[attached].page;
            // Text has no place of its own in the other layouts, so it can only go along with a picture.
            if (page == none ||
                (layout > 0 && (attached == none || !isShown(instances[attached]) || !included[page])) ||
                !hasRoom())
                return;
            Caption caption =
                styles.try_emplace(row.id("c TextStyleID"), Caption{.emPixels = 10, .colour = 0xffffff})
                    .first->second;
            caption.text = row.text("d Text");
            const Instance carrier = attached != none ? instances[attached] : Instance{};
            const bool relative = row.flag("l PosRelativeToTopLeftOfImageSetInstance");
            Area box{pixels("f XPosPixels") + (relative ? carrier.x : carrier.movedX),
                     pixels("g YPosPixels") + (relative ? carrier.y : carrier.movedY),
                     pixels("h BoundingBoxWidthPixelsIfWordWrap"),
                     pixels("i BoundingBoxHeightPixelsIfWordWrap")};
            if (box.width <= 0) { // a box about the point that it is aligned to, wide enough not to wrap
                const int width = static_cast<int>(caption.emPixels) * countOf(caption.text) + 1,
                          height = static_cast<int>(2 * caption.emPixels);
                box = {box.x - width * static_cast<int>(caption.across) / 2,
                       box.y - height * static_cast<int>(caption.down) / 2, width, height};
            }
            caption.breakWidth = box.width;
            if (attached != none && instances[attached].standsIn && page == instances[attached].page)
                box = fitStandIn(instances[attached], box, isWholeCaption(row));
            caption.area = box;
            if (attached != none && instances[attached].standsIn) // its colour was chosen for another picture
                caption.colour = 0;
            add(page, {.kind = PanelElement::Kind::label,
                       .name = caption.text,
                       .area = box,
                       .pictures = {images.blank()},
                       .caption = caption});
        });
    }

    const Tables& tables;
    const Wired& wired;
    Images& images;
    const std::size_t layout;
    const Layout& fields;
    Indexed<Panel> pages;
    std::vector<bool> included; // for each page
    Indexed<Instance> instances;
    std::map<std::pair<int, int>, std::size_t> drawnKeyboards; // by page and manual
    std::size_t& parts;
};

} // namespace

std::map<int, std::string> readCaptions(const Tables& tables) {
    std::map<int, std::string> captions;
    tables.forEach("TextInstance", [&](const Row& row) {
        if (const int picture = row.id("k AttachedToImageSetInstanceID");
            picture != 0 && !row.text("d Text").empty())
            captions[picture].append(captions[picture].empty() ? "" : " ").append(row.text("d Text"));
    });
    return captions;
}

void layOutPages(const Tables& tables, const Wired& wired, Images& images, Panels& panels) {
    std::size_t parts = 0;
    for (std::size_t layout = 0; layout < layouts.size(); ++layout) {
        for (Panel& page : PageMaker(tables, wired, images, layout, parts).run())
            panels.panels.emplace_back(std::move(page)).picturesWanted =
                layout > 0 ? panels.pictures.size() : 0;
        if (layout == 0)
            panels.usualPictures = panels.pictures.size();
    }
}

} // namespace pallet::hauptwerk
