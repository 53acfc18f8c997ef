#include "engine/voices/Tone.h"

#include "base/Numbers.h"

namespace pallet {

void voiceTone(Voice& voice, const PipeVoicing& voicing, double pitchHz, double rateHz) {
    voice.shelfCount = 0;
    if (voicing.toneBalance != 0) {
        const double span = std::pow(800, std::abs(voicing.toneBalance) / 99);
        const bool dull = voicing.toneBalance < 0;
        Shelf shelf = Shelf::of(dull ? 16'000 / span : 20 * span, rateHz, 0, 1);
        voice.addShelf(dull ? Shelf{shelf.pole, 1, -1} : shelf);
    }
    if (voicing.brightnessDb != 0) { // it is half done at the third partial, and leaves the first as it is
        const double gain = gainFromDb(voicing.brightnessDb), fundamentalHz = std::min(pitchHz, rateHz / 12);
        Shelf shelf = Shelf::of(3 * fundamentalHz * std::sqrt(gain), rateHz, 1, gain);
        const auto level = static_cast<float>(1 / shelf.gainAt(fundamentalHz, rateHz));
        voice.addShelf({shelf.pole, level, level * shelf.treble});
    }
}

} // namespace pallet
