#include "base/Limits.h"
#include "sets/grandorgue/DefinitionContext.h"

#include <charconv>

namespace pallet::definition {
namespace {

constexpr int lastFrame = 158'760'000, longestCrossfadeMs = 3000;

int timeLimitMs(const IniSection& section, const std::string& key) {
    const int ms = section.wholeNumber(key, -1, 100'000, -1);
    return ms < 0 ? unlimitedMs : ms;
}

std::optional<std::size_t> optionalFrame(const IniSection& section, const std::string& key) {
    const int frame = section.wholeNumber(key, -1, lastFrame, -1);
    return frame < 0 ? std::nullopt : std::optional<std::size_t>(frame);
}

Tremulous tremulousOf(const IniSection& section, const std::string& key) {
    return static_cast<Tremulous>(section.wholeNumber(key + "IsTremulant", -1, 1, -1));
}

void readPitch(const IniSection& section, const std::string& key, Pipe& pipe) {
    pipe.harmonic = section.wholeNumber(key + "HarmonicNumber", 1, 1024, pipe.harmonic);
    pipe.acceptsRetuning = section.flag(key + "AcceptsRetuning", pipe.acceptsRetuning);
    if (const int note = section.wholeNumber(key + "MIDIKeyNumber", -1, 127, -1); note >= 0)
        pipe.recordedNote = note;
    if (const double cents = section.number(key + "MIDIPitchFraction", -1, 100, -1); cents >= 0)
        pipe.recordedCents = cents;
}

void readVelocityRange(const IniSection& section, const std::string& prefix, Pipe& pipe) {
    pipe.softestVelocityGain =
        section.number(prefix + "MinVelocityVolume", 0, 1000, 100 * pipe.softestVelocityGain) / 100;
    pipe.loudestVelocityGain =
        section.number(prefix + "MaxVelocityVolume", 0, 1000, 100 * pipe.loudestVelocityGain) / 100;
}

} // namespace

Regulation readRegulation(const IniSection& section, const IniSection* shipped, const std::string& prefix,
                          Regulation outer) {
    const auto value = [&](const char* key, const char* shippedKey, double low, double high, double usual) {
        const double own = section.number(prefix + key, low, high, usual);
        return shipped != nullptr ? shipped->number(prefix + shippedKey, low, high, own) : own;
    };
    const auto cents = [&](const IniSection* from, const char* key) {
        return from != nullptr ? from->number(prefix + key, -1800, 1800, 0) : 0;
    };
    outer.gain *= value("AmplitudeLevel", "Amplitude", 0, 1000, 100) / 100 *
                  gainFromDb(value("Gain", "UserGain", -120, 40, 0));
    // Until 2023 a settings file replaced the tuning; since then it adds to it.
    outer.tuningCents += shipped != nullptr && shipped->has(prefix + "ManualTuning")
                             ? cents(&section, "PitchTuning") + cents(shipped, "ManualTuning")
                             : value("PitchTuning", "Tuning", -1800, 1800, 0);
    outer.correctionCents += cents(&section, "PitchCorrection") + cents(shipped, "AutoTuningCorrection");
    outer.trackerDelayMs += static_cast<int>(value("TrackerDelay", "Delay", 0, 10'000, 0));
    outer.percussive = section.flag(prefix + "Percussive", outer.percussive);
    outer.independentRelease = section.flag(prefix + "HasIndependentRelease", outer.independentRelease);
    if (shipped == nullptr)
        return outer;
    outer.takenAsEqual = shipped->flag(prefix + "IgnorePitch", outer.takenAsEqual);
    const int channels = shipped->wholeNumber(prefix + "Channels", -1, 2, -1);
    if (channels == 1)
        shipped->warn(prefix + "Channels", "is not applied; the pipes stay in stereo");
    outer.loaded = channels < 0 ? outer.loaded : channels > 0;
    return outer;
}

int RankReader::fileIndex(std::string_view written) {
    const auto [spelled, isNew] = bySpelling.try_emplace(std::string(written));
    if (isNew) {
        const auto [named, isNewFile] =
            byName.try_emplace(context.fileNamed(written), countOf(context.organ.files));
        if (isNewFile)
            context.organ.files.push_back(named->first);
        spelled->second = named->second;
    }
    return spelled->second;
}

ReleaseChoice RankReader::readRelease(const IniSection& section, const std::string& key) {
    return {.file = fileIndex(section.find(key).value_or("")),
            .markers = {optionalFrame(section, key + "CuePoint"), optionalFrame(section, key + "ReleaseEnd")},
            .tremulous = tremulousOf(section, key),
            .longestNoteMs = timeLimitMs(section, key + "MaxKeyPressTime"),
            .crossfadeMs = section.wholeNumber(key + "ReleaseCrossfadeLength", 0, longestCrossfadeMs, 0)};
}

void RankReader::readAttack(const IniSection& section, const std::string& key, bool percussive, Pipe& pipe) {
    auto release = readRelease(section, key);
    AttackChoice attack{.file = release.file,
                        .markers = {.startFrame = optionalFrame(section, key + "AttackStart").value_or(0),
                                    .loopCrossfadeMs = section.wholeNumber(key + "LoopCrossfadeLength", 0,
                                                                           longestCrossfadeMs, 0),
                                    .percussive = percussive},
                        .tremulous = release.tremulous,
                        .lowestVelocity = section.wholeNumber(key + "AttackVelocity", 0, 127, 0),
                        .longestPauseMs = timeLimitMs(section, key + "MaxTimeSinceLastRelease")};
    for (int n = 1, count = section.wholeNumber(key + "LoopCount", 0, 100, 0); n <= count; ++n) {
        const auto loop = key + numbered("Loop", n);
        const auto start = optionalFrame(section, loop + "Start").value_or(0);
        if (const auto end = optionalFrame(section, loop + "End"))
            attack.markers.loops.push_back({start, *end});
        else
            section.warn(loop + "End", "is missing; the loop is dropped");
    }
    if (pipe.attacks.empty())
        pipe.fadeOutMs = release.crossfadeMs;
    if (section.flag(key + "LoadRelease", true) && !percussive) {
        release.markers.insideAttack = true;
        if (!attack.markers.loops.empty())
            release.markers.loopsEnd = std::ranges::max(attack.markers.loops, {}, &Loop::end).end;
        pipe.releases.push_back(release);
    }
    pipe.attacks.push_back(std::move(attack));
}

void RankReader::readRecordings(const IniSection& section, const std::string& key, bool percussive,
                                Pipe& pipe) {
    readAttack(section, key, percussive, pipe);
    for (const std::string kind : {"Attack", "Release"})
        for (int n = 1, count = section.wholeNumber(key + kind + "Count", 0, 100, 0); n <= count; ++n) {
            const auto fileKey = key + numbered(kind, n);
            if (!section.has(fileKey))
                section.warn(fileKey, "is missing; skipped");
            else if (kind == "Attack")
                readAttack(section, fileKey, percussive, pipe);
            else
                pipe.releases.push_back(readRelease(section, fileKey));
        }
}

int RankReader::read(const std::string& name, const IniSection& section, std::optional<int> usualFirstNote) {
    auto& organ = context.organ;
    const int count = section.integer("NumberOfLogicalPipes", 1, Manual::mostKeys),
              chests = countOf(organ.windchests);
    slots += count;
    if (slots > limits::pipes)
        section.fail("NumberOfLogicalPipes",
                     "takes the organ past the limit of " + std::to_string(limits::pipes) + " pipes");
    if (chests == 1)
        section.expect({"WindchestGroup"});
    const int firstNote = section.integer("FirstMidiNoteNumber", 0, 256, usualFirstNote);
    const auto* shipped = context.shippedSection(name);

    Pipe usual{
        .rank = countOf(organ.ranks),
        .windchest =
            section.integer("WindchestGroup", 1, chests, chests == 1 ? std::optional(1) : std::nullopt) - 1};
    readPitch(section, "", usual);
    readVelocityRange(section, "", usual);
    const auto rankVoicing = readRegulation(section, shipped, "", context.chestRegulations[usual.windchest]);

    Rank rank{.name = section.text("Name", name),
              .pipes = std::vector(count, none),
              .manual = none,
              .section = name};
    for (int place = 0; place < count; ++place) {
        const auto key = numbered("Pipe", place + 1), value = lowerAscii(section.find(key).value_or(""));
        if (value.empty() || value == "empty")
            section.warn(key, "names no sample; the pipe is silent");
        if (value.starts_with("ref:"))
            references[{usual.rank, place}] = {&section, key};
        if (value.empty() || value == "empty" || value == "dummy" || value.starts_with("ref:"))
            continue;

        constexpr double loudest = 1e4; // four levels at their limits would come to 240 dB
        const auto voicing = readRegulation(section, shipped, key, rankVoicing);
        if (!voicing.loaded)
            continue;
        Pipe pipe = usual;
        pipe.takenAsEqual = voicing.takenAsEqual;
        pipe.note = firstNote + place;
        pipe.windchest = section.integer(key + "WindchestGroup", 1, chests, usual.windchest + 1) - 1;
        pipe.gain = std::min(voicing.gain, loudest);
        pipe.tuningCents = voicing.tuningCents;
        pipe.correctionCents = voicing.correctionCents;
        pipe.trackerDelayMs = voicing.trackerDelayMs;
        pipe.independentRelease = voicing.percussive && voicing.independentRelease;
        readPitch(section, key, pipe);
        readVelocityRange(section, key, pipe);
        readRecordings(section, key, voicing.percussive, pipe);
        rank.pipes[place] = countOf(organ.pipes);
        organ.pipes.push_back(std::move(pipe));
    }
    organ.ranks.push_back(std::move(rank));
    return usual.rank;
}

std::optional<RankReader::Slot> RankReader::targetOf(const Reference& reference) const {
    auto rest = reference.section->find(reference.key).value_or("");
    std::array<int, 3> numbers{none, none, none}; // manual, stop, pipe
    for (int& number : numbers) {
        const auto colon = rest.find(':');
        if (colon == std::string_view::npos)
            return std::nullopt;
        rest = trim(rest.substr(colon + 1));
        std::from_chars(rest.data(), rest.data() + rest.size(), number);
    }
    const int manual = context.organ.manualIndex(numbers[0]);
    if (manual == none || numbers[1] < 1 || numbers[1] > countOf(context.organ.lists[manual].firstRanks))
        return std::nullopt;
    const int rank = context.organ.lists[manual].firstRanks[numbers[1] - 1];
    if (numbers[2] < 1 || numbers[2] > countOf(context.organ.ranks[rank].pipes))
        return std::nullopt;
    return Slot{rank, numbers[2] - 1};
}

void RankReader::resolveReferences() {
    std::map<Slot, std::optional<Slot>> targets;
    for (const auto& [slot, reference] : references)
        targets[slot] = targetOf(reference);
    auto& ranks = context.organ.ranks;
    for (const auto& [slot, reference] : references) {
        std::optional<Slot> at = slot;
        for (int depth = 0; at && targets.contains(*at) && depth < limits::referenceDepth; ++depth)
            at = targets[*at];
        if (!at)
            reference.section->warn(reference.key, "refers to a pipe that does not exist; it is silent");
        else if (targets.contains(*at))
            reference.section->warn(reference.key, "is in a ring of references, or a chain of over " +
                                                       std::to_string(limits::referenceDepth) +
                                                       "; it is silent");
        else
            ranks[slot.first].pipes[slot.second] = ranks[at->first].pipes[at->second];
    }
}

} // namespace pallet::definition
