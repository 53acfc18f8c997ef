#include "sets/hauptwerk/Images.h"

#include "base/Limits.h"

namespace pallet::hauptwerk {

Images::Images(const Tables& definition, Packages& files, Panels& panels, Warnings& warnings)
    : packages(files), index(panels, warnings) {
    definition.forEach("ImageSet", [&](const Row& row) {
        const auto pixels = [&](Field field) { return row.integer(field, 0, limits::pictureSide, 0); };
        sets[row.id("a ImageSetID")] = {row.id("c InstallationPackageID"),
                                        pixels("d ImageWidthPixels"),
                                        pixels("e ImageHeightPixels"),
                                        {pixels("f ClickableAreaLeftRelativeXPosPixels"),
                                         pixels("g ClickableAreaRightRelativeXPosPixels"),
                                         pixels("h ClickableAreaTopRelativeYPosPixels"),
                                         pixels("i ClickableAreaBottomRelativeYPosPixels")},
                                        row.text("j TransparencyMaskBitmapFilename")};
    });
    definition.forEach("ImageSetElement", [&](const Row& row) {
        sets[row.id("a ImageSetID")].files[row.integer("b ImageIndexWithinSet", 0, INT32_MAX, 1)] =
            row.text("d BitmapFilename");
    });
    definition.forEach("ContinuousControlImageSetStage", [&](const Row& row) {
        sets[row.id("a ImageSetID")].stages[row.id("b HighestContinuousControlValue")] =
            row.id("c ImageSetIndex");
    });
    definition.forEach("KeyImageSet", [&](const Row& row) {
        const auto step = [&](Field field) { return row.integer(field, 0, 500, 0); };
        const int cf = row.id("c KeyShapeImageSetID_CF"), d = row.id("d KeyShapeImageSetID_D"),
                  eb = row.id("e KeyShapeImageSetID_EB"), g = row.id("f KeyShapeImageSetID_G"),
                  a = row.id("g KeyShapeImageSetID_A"), whole = row.id("h KeyShapeImageSetID_WholeNatural"),
                  sharp = row.id("i KeyShapeImageSetID_Sharp"),
                  firstDA = row.id("j KeyShapeImageSetID_FirstKeyDA"),
                  lastDG = row.id("l KeyShapeImageSetID_LastKeyDG");
        const int afterCF = step("r HorizSpacingPixels_LeftOfCFSharpFromLeftOfCF"),
                  afterDA = step("s HorizSpacingPixels_LeftOfDASharpFromLeftOfDA"),
                  afterEB = step("q HorizSpacingPixels_LeftOfNaturalFromLeftOfNatural"),
                  afterCFSharp = step("u HorizSpacingPixels_LeftOfDGFromLeftOfCFSharp"),
                  afterDASharp = step("v HorizSpacingPixels_LeftOfEBFromLeftOfDASharp");
        keyShapes[row.id("a KeyImageSetID")] = {
            {cf, sharp, d, sharp, eb, cf, sharp, g, sharp, a, sharp, eb},
            {cf, sharp, firstDA, sharp, whole, cf, sharp, row.id("k KeyShapeImageSetID_FirstKeyG"), sharp,
             firstDA, sharp, whole},
            {whole, sharp, lastDG, sharp, eb, whole, sharp, lastDG, sharp,
             row.id("m KeyShapeImageSetID_LastKeyA"), sharp, eb},
            {afterCF, afterCFSharp, afterDA, afterDASharp, afterEB, afterCF, afterCFSharp,
             step("t HorizSpacingPixels_LeftOfGSharpFromLeftOfG"),
             step("w HorizSpacingPixels_LeftOfAFromLeftOfGSharp"), afterDA, afterDASharp, afterEB},
            row.integer("n ImageIndexWithinImageSets_Engaged", 0, INT32_MAX, 2),
            row.integer("p ImageIndexWithinImageSets_Disengaged", 0, INT32_MAX, 1)};
    });
}

const Images::Set& Images::setOf(int id) const {
    static const Set empty;
    const auto found = sets.find(id);
    return found != sets.end() ? found->second : empty;
}

int Images::picture(int setId, int number, const StockPicture& standIn) {
    const auto [entry, isNew] = known.try_emplace({setId, number, standIn});
    if (!isNew)
        return entry->second;
    const Set& set = setOf(setId);
    const auto named = set.files.find(number);
    const auto pathOf = [&](const std::string& name) {
        return packages.path(set.package, name, Packages::Use::picture);
    };
    const std::string file = named != set.files.end() ? pathOf(named->second) : "";
    return entry->second = index.add(file, file.empty() || set.mask.empty() ? "" : pathOf(set.mask), standIn);
}

Area Images::areaOf(int setId, int picture, int x, int y) const {
    const Set& set = setOf(setId);
    const bool stated = isStandIn(picture) && set.width > 0 && set.height > 0;
    return {x, y, stated ? set.width : index[picture].width, stated ? set.height : index[picture].height};
}

Area Images::clickableIn(int setId, const Area& area) const {
    const auto& [left, right, top, bottom] = setOf(setId).clickable;
    return {area.x + left, area.y + top, std::max(1, (right > 0 ? right : area.width) - left),
            std::max(1, (bottom > 0 ? bottom : area.height) - top)};
}

int Images::stageOf(int setId, int value) const {
    const auto& stages = setOf(setId).stages;
    const auto found = stages.lower_bound(value);
    return found != stages.end() ? found->second : stages.empty() ? 1 : stages.rbegin()->second;
}

std::vector<PanelKey> Images::keysOf(const Keyboards::Keyboard& keyboard, const Keyboards::Drawing& drawing) {
    std::vector<PanelKey> keys;
    const auto shapes = keyShapes.find(drawing.keyImages);
    for (int key = 0, x = drawing.x; key < keyboard.keys && shapes != keyShapes.end(); ++key) {
        const auto& [usual, first, last, advances, down, up] = shapes->second;
        const int note = keyboard.firstNote + key, special = (key == 0                   ? first
                                                              : key + 1 == keyboard.keys ? last
                                                                                         : usual)[note % 12];
        const int set = special != 0 ? special : usual[note % 12];
        const bool sharp = isSharpNote(note);
        PanelKey& drawn = keys.emplace_back(
            PanelKey{.note = note,
                     .sharp = sharp,
                     .up = picture(set, up, {StockPicture::Kind::manualKey, 1, 0, sharp}),
                     .down = picture(set, down, {StockPicture::Kind::manualKey, 1, 1, sharp})});
        drawn.area = areaOf(set, drawn.up, x, drawing.y);
        if (isStandIn(drawn.up) && setOf(set).width == 0 &&
            advances[4] > 0) { // as wide as the keys are spaced
            const int natural = advances[4];
            drawn.area = {x, drawing.y, sharp ? natural * 3 / 5 : natural, drawn.area.height * natural / 12};
        }
        drawn.mouse = drawn.area;
        x += advances[note % 12];
    }
    std::ranges::stable_partition(keys, std::not_fn(&PanelKey::sharp));
    return keys;
}

} // namespace pallet::hauptwerk
