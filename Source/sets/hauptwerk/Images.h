#pragma once

#include "panel/PictureIndex.h"
#include "sets/hauptwerk/Keyboards.h"
#include "sets/hauptwerk/Packages.h"

namespace pallet::hauptwerk {

/// The definition's numbered series of pictures.
class Images {
public:
    Images(const Tables& definition, Packages& files, Panels& panels, Warnings& warnings);

    /// One of a set, by its ID. It is read only when it is asked for.
    int picture(int setId, int number, const StockPicture& standIn);
    /// Where it lies from that corner: as large as its file, or as the set says if there is none.
    [[nodiscard]] Area areaOf(int setId, int picture, int x, int y) const;
    [[nodiscard]] Area clickableIn(int setId, const Area& area) const;
    /// The number that a lever's value shows.
    [[nodiscard]] int stageOf(int setId, int value) const;
    [[nodiscard]] bool statesSize(int setId) const { return setOf(setId).width > 0; }
    [[nodiscard]] bool isStandIn(int picture) const { return index[picture].file.empty(); }
    int blank() { return index.add({}); }

    /// A keyboard that is put together from shapes.
    std::vector<PanelKey> keysOf(const Keyboards::Keyboard& keyboard, const Keyboards::Drawing& drawing);

private:
    struct Set {
        int package = 0, width = 0, height = 0;
        std::array<int, 4> clickable{}; // left, right, top, bottom
        std::string mask;
        std::map<int, std::string> files;
        std::map<int, int> stages;
    };
    struct KeyShapes {
        std::array<int, 12> usual, first, last, advances; // from C
        int down, up;
    };

    [[nodiscard]] const Set& setOf(int id) const;

    Packages& packages;
    PictureIndex index;
    std::map<int, Set> sets;
    std::map<int, KeyShapes> keyShapes;
    std::map<std::tuple<int, int, StockPicture>, int> known;
};

} // namespace pallet::hauptwerk
