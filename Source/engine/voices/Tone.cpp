#include "engine/voices/Tone.h"

#include "base/Numbers.h"

namespace pallet {

void voiceTone(Voice& voice, const PipeVoicing& voicing, const PipeTraits& traits, double pitchHz,
               double rateHz) {
    voice.shelfCount = 0;
    if (voicing.toneBalance != 0) {
        const double span = std::pow(800, std::abs(voicing.toneBalance) / 99);
        const bool dull = voicing.toneBalance < 0;
        Shelf shelf = Shelf::of(dull ? 16'000 / span : 20 * span, rateHz, 0, 1);
        voice.addShelf(dull ? Shelf{shelf.pole, 1, -1} : shelf);
    }
    if (const double db = voicing.brightnessDb + traits.brightnessDb; db != 0) {
        // It is half done at the third partial, and leaves the first as it is.
        const double gain = gainFromDb(db), fundamentalHz = std::min(pitchHz, rateHz / 12);
        Shelf shelf = Shelf::of(3 * fundamentalHz * std::sqrt(gain), rateHz, 1, gain);
        const auto level = static_cast<float>(1 / shelf.gainAt(fundamentalHz, rateHz));
        voice.addShelf({shelf.pole, level, level * shelf.treble});
    }
    if (traits.trebleDb != 0) {
        const double gain = gainFromDb(traits.trebleDb);
        voice.addShelf(Shelf::of(traits.trebleHz * std::sqrt(gain), rateHz, 1, gain));
    }
}

} // namespace pallet
