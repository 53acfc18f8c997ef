#include "organ/Temperament.h"

#include "base/Error.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "resources/temperamentTable.h"

#include <nlohmann/json.hpp>

namespace pallet {
namespace {

/// Walks the circle of fifths from E flat to G sharp. The twelfth fifth takes whatever is left.
Temperament temperamentFrom(const nlohmann::json& entry) {
    constexpr int eFlat = 3, noteA = 9;
    const double pureFifth = centsFromRatio(1.5), pythagorean = 12 * pureFifth - 7 * 1200;
    const double syntonic = centsFromRatio(81.0 / 80);
    Temperament result{entry.at("id"), entry.at("name")};
    const auto narrowing = [&](const char* comma, int fifth) {
        const auto shares = entry.find(comma);
        return shares == entry.end()
                   ? 0
                   : shares->at("fifths").at(fifth).get<double>() / shares->at("parts").get<double>();
    };
    for (int fifth = 0, note = eFlat; fifth < 11; ++fifth, note = (note + 7) % 12)
        result.centsFromEqual[(note + 7) % 12] = result.centsFromEqual[note] + pureFifth - 700 -
                                                 pythagorean * narrowing("pythagorean", fifth) -
                                                 syntonic * narrowing("syntonic", fifth);
    const double reference = result.centsFromEqual[noteA];
    for (double& cents : result.centsFromEqual)
        cents -= reference;
    return result;
}

} // namespace

const std::vector<Temperament>& temperaments() {
    static const auto all = [] {
        std::vector<Temperament> list{{"original", "Original"}, {"equal", "Equal"}};
        const auto table = nlohmann::json::parse(resources::temperamentTable);
        std::ranges::transform(table.at("temperaments"), std::back_inserter(list), temperamentFrom);
        list.push_back({"own", "Your own"});
        return list;
    }();
    return all;
}

int findTemperament(std::string_view name) {
    const auto wanted = lettersAndDigits(name);
    const auto& all = temperaments();
    std::string known;
    for (int index = 0; index < countOf(all); ++index) {
        if (wanted == lettersAndDigits(all[index].id) || wanted == lettersAndDigits(all[index].name))
            return index;
        known += (index == 0 ? "" : ", ") + all[index].id;
    }
    throw Error("there is no temperament \"" + std::string(name) + "\"; choose from " + known);
}

int Tuning::ownTemperament() {
    const auto& all = temperaments();
    return static_cast<int>(std::ranges::find(all, "own", &Temperament::id) - all.begin());
}

double Tuning::offsetOf(int note) const {
    constexpr int noteA = 9;
    const Temperament& chosen = temperaments()[temperament];
    const Offsets& offsets = chosen.id == "own" ? own : chosen.centsFromEqual;
    const auto at = [&](int sounding) { return offsets[((sounding - root) % 12 + 12) % 12]; };
    return at(note) - at(noteA);
}

double pipeCents(const Pipe& pipe, double toEqualCents, const Tuning& tuning) {
    const double asBuilt = pipe.tuningCents + (pipe.originalCents ? toEqualCents + *pipe.originalCents : 0);
    if (!pipe.acceptsRetuning)
        return asBuilt;
    const double pitch = centsFromRatio(tuning.pitchHz / 440) + 100 * pipe.extendedBy;
    if (tuning.temperament == Tuning::original)
        return asBuilt + pitch;
    return toEqualCents + pipe.correctionCents + pitch + tuning.offsetOf(pipe.soundingNote());
}

} // namespace pallet
