#include "player/songs/SongDeck.h"

#include "player/songs/SongFiles.h"
#include "song/Unheard.h"

namespace pallet {

bool SongDeck::open(const std::string& song) {
    Song read;
    try {
        read = openSong(song);
    } catch (const Error& error) {
        notices.add(error.what());
        return false;
    }
    if (song != demoSongName)
        files.changePreferences(
            [song](Preferences& preferences) { Preferences::putFirst(preferences.recentSongs, song); });
    const std::scoped_lock lock(mutex);
    pause();
    location = song;
    source = std::move(read);
    parts.clear();
    score.reset();
    passage.reset();
    player.endSeconds = HUGE_VAL;
    player.speed = 1;
    hasWarned = false;
    jump = {0, Jump::Stops::beginAsTheyAre};
    keepUp();
    return true;
}

void SongDeck::play(const std::string& song) {
    if (open(song))
        play();
}

void SongDeck::play() {
    const std::scoped_lock lock(mutex);
    if (location.empty() || (wanted && !isOver()))
        return;
    if (passage && (isOver() || position() < passage->fromSeconds || position() >= passage->toSeconds))
        jump = {passage->fromSeconds, Jump::Stops::restored};
    else if (isOver() || position() == 0)
        jump = {0, Jump::Stops::beginAsTheyAre};
    goOn();
    wanted = true;
    keepUp();
}

void SongDeck::stop() {
    const std::scoped_lock lock(mutex);
    pause();
    jump = {0, Jump::Stops::kept};
    keepUp();
}

void SongDeck::seek(double seconds) {
    const std::scoped_lock lock(mutex);
    wanted = wanted && (passage || !isOver());
    if (wanted && passage && seconds >= passage->toSeconds)
        seconds = passage->fromSeconds;
    jump = {std::clamp(seconds, 0.0, source.endSeconds), Jump::Stops::restored};
    keepUp();
}

void SongDeck::loop(std::optional<Passage> wantedPassage) {
    constexpr double shortestSeconds = 0.5;
    const std::scoped_lock lock(mutex);
    passage = wantedPassage;
    if (passage) {
        passage->fromSeconds =
            std::max(0.0, std::min(passage->fromSeconds, source.endSeconds - shortestSeconds));
        passage->toSeconds =
            std::min(std::max(passage->toSeconds, passage->fromSeconds + shortestSeconds), source.endSeconds);
    }
    if (isOver() && position() < source.endSeconds) // at the end of the passage before
        goOn();
    player.endSeconds = passage && passage->toSeconds < source.endSeconds ? passage->toSeconds : HUGE_VAL;
    keepUp();
}

void SongDeck::assign(int lane, std::optional<int> manual) {
    const std::scoped_lock lock(mutex);
    const auto console = fitted.lock();
    const auto part = std::ranges::find(parts, lane, &SongPart::lane);
    if (!console || part == parts.end() || manual.value_or(none) < none ||
        manual.value_or(none) >= countOf(console->organ.manuals))
        return;
    part->manual = manual;
    score.reset();
    keepUp();
}

SongDeck::Status SongDeck::status() const {
    const std::scoped_lock lock(mutex);
    return {location,
            source.title.empty() ? nameOfSong(location) : source.title,
            wanted && (passage || !isOver()),
            position(),
            source.endSeconds,
            player.speed,
            passage,
            parts};
}

void SongDeck::goOn() {
    if (!jump)
        jump = {player.seconds(), Jump::Stops::kept};
}

/// The player's choices of division last for as long as it is the same organ.
void SongDeck::fit(const std::shared_ptr<LiveConsole>& console) {
    if (std::exchange(fittedOrgan, console->instrument->location) != console->instrument->location) {
        parts.clear();
        rehearsal.reset();
        hasWarned = false;
    }
    fitted = console;
    fittedMidi = console->midi.revision();
    Song song = fittedTo(*console, source);
    for (const SongPart& chosen : std::exchange(parts, partsOf(song, *console)))
        if (const auto part = std::ranges::find(parts, chosen.lane, &SongPart::lane);
            part != parts.end() && chosen.manual < countOf(console->organ.manuals))
            part->manual = chosen.manual;
    score = std::make_shared<Score>(arrange(std::move(song), parts, *console));
}

void SongDeck::warn(const Console& console) {
    const Performance performance = settings.numbers().performance;
    for (const auto& line : score->song.warnings)
        notices.add(line);
    for (const auto& unheard :
         findUnheard(score->song, console, performance.tuning.transpose, performance.sustain))
        notices.add("MIDI file: " + unheard.what);
}

void SongDeck::keepUp() {
    mutex.assertHeld();
    if (location.empty())
        return;
    if (wanted && isOver() && passage)
        jump = {passage->fromSeconds, Jump::Stops::restored};
    else if (isOver())
        pause();
    const auto console = loft.console();
    const bool isStale =
        !score || fitted.lock() != console || (jump && fittedMidi != console->midi.revision());
    // A song that is under way plays on while another organ loads.
    if ((!jump && !isStale) || (!player.runs && loft.status().phase == Loft::Status::Phase::loading))
        return;
    if (isStale)
        fit(console);
    if (isOver())
        return;
    goOn();
    const auto [seconds, stops] = *std::exchange(jump, std::nullopt);
    if (!rehearsal || stops == Jump::Stops::beginAsTheyAre)
        rehearsal.emplace(*console);
    player.cue({score, seconds,
                stops == Jump::Stops::restored ? rehearsal->goTo(seconds, *score, *console)
                                               : std::vector<MidiMessage>(),
                stops == Jump::Stops::kept && seconds > 0});
    if (wanted && !std::exchange(hasWarned, true))
        warn(*console);
    player.runs = wanted.load();
    if (!wanted) // a panic may have come just now
        pause();
}

void SongDeck::tick() {
    const std::scoped_lock lock(mutex);
    player.collect();
    keepUp();
}

} // namespace pallet
