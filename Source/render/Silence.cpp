#include "render/Silence.h"

#include "base/Numbers.h"

namespace pallet {
namespace {

Unheard whyNoPipeSpoke(const Song& song, const LiveConsole& console) {
    if (std::ranges::none_of(song.events, [](const auto& event) {
            return event.message.isNote() && event.message.velocity() > 0;
        }))
        return {"the song has no notes"};
    bool anyDrawn = false, anyLoaded = false;
    for (const Stop& stop : console.organ.stops)
        if (stop.speaks() && console.registration.isOn(stop.control)) {
            anyDrawn = true;
            for (const Stop::Reach& reach : stop.ranks)
                anyLoaded |= std::ranges::any_of(console.organ.ranks[reach.rank].pipes, [&](int pipe) {
                    return pipe != none && console.instrument->speaks(pipe);
                });
        }
    if (!anyDrawn)
        return {"no speaking stop is drawn", "--draw NAME or --draw all"};
    return {anyLoaded ? "no note of the song reaches a pipe that is drawn and loaded"
                      : "no pipe of the drawn stops is loaded"};
}

Unheard whyUnheard(const LiveConsole& console, const Pipe& pipe, double gainDb, float peak) {
    const Organ& organ = console.organ;
    constexpr double faintDb = -60;
    for (const int enclosure : organ.windchests[pipe.windchest].enclosures)
        if (console.registration.swell(enclosure) == 0 &&
            organ.enclosures[enclosure].closedGain < gainFromDb(faintDb))
            return {'"' + organ.enclosures[enclosure].name + "\" is shut, and lets nothing through"};
    if (dbFromGain(peak) - gainDb > faintDb)
        return {"the gain is too low", "a higher --gain"};
    return {"the pipes that spoke, such as \"" + organ.files[pipe.attacks.front().file] +
            "\", have silent recordings, are turned right down, or were let go before they sounded"};
}

} // namespace

std::optional<Unheard> explainSilence(const Song& song, const LiveConsole& console, double gainDb,
                                      float peak) {
    constexpr double silentDb = -90; // under one step of 16 bits
    constexpr double idleDb = -70;   // a set's noises may idle in a loop that is not quite silent
    const int pipe = console.lastPressed;
    if (dbFromGain(peak) > (pipe == none ? idleDb : silentDb))
        return std::nullopt;
    return pipe == none ? whyNoPipeSpoke(song, console)
                        : whyUnheard(console, console.organ.pipes[pipe], gainDb, peak);
}

} // namespace pallet
