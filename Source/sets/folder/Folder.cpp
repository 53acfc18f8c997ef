#include "sets/folder/Folder.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/InstalledSets.h"
#include "sets/folder/ReleaseFolders.h"

#include <complex>
#include <set>

namespace pallet {
namespace {

std::optional<double> recordedNote(const RecordingHeader& header) {
    return header.note && *header.note < midiNotes ? header.note : std::nullopt;
}

struct PitchedSample {
    std::string file;
    double note;
    bool byName;
};

/// Each sample belongs to its nearest key. In an organ that stands a quarter-tone off, neighbours would then
/// meet on one key, so there the samples are first moved by what they have in common.
double commonOffset(const std::vector<PitchedSample>& samples) {
    std::set<long> keys;
    std::complex<double> sum;
    bool meet = false;
    for (const auto& sample : samples) {
        meet |= !keys.insert(std::lround(sample.note)).second;
        sum += sample.byName ? 0 : std::polar(1.0, 2 * pi * sample.note);
    }
    return meet ? std::arg(sum) / (2 * pi) : 0;
}

/// The name comes first, since a 4' stop's samples sound an octave above their keys.
SamplesByNote findSamples(const fs::path& folder, const fs::path& relative, const DiskFiles& files,
                          Warnings& warnings) {
    std::vector<PitchedSample> found;
    for (const auto& path : visibleEntries(folder / relative)) {
        if (std::error_code ignored; !namedLikeAudio(path) || is_directory(path, ignored))
            continue;
        const auto file = portableUtf8(relative / path.filename());
        const auto [named, certain] = noteInName(path);
        try {
            const auto recorded = certain ? std::nullopt : recordedNote(files.header(file));
            if (!recorded && named == none)
                throw Error(file, "has no pitch, and no name such as 036-C.wav to give its key");
            found.push_back({file, recorded.value_or(named), !recorded});
        } catch (const Error& error) {
            warnings.add(std::string(error.what()) + "; left out");
        }
    }
    SamplesByNote samples;
    const double offset = commonOffset(found);
    for (const auto& [file, note, byName] : found) {
        const int key =
            std::clamp(static_cast<int>(std::lround(note - (byName ? 0 : offset))), 0, midiNotes - 1);
        if (!samples.emplace(key, file).second)
            warnings.add(file + ": is for the same key as \"" + samples[key] + "\"; left out");
    }
    return samples;
}

void addSampledStop(Organ& organ, const std::string& name, const SamplesByNote& samples) {
    if (samples.empty())
        return;
    Rank rank{.name = printable(name), .pipes = std::vector(midiNotes, none)};
    for (const auto& [note, file] : samples) {
        rank.pipes[note] = countOf(organ.pipes);
        organ.pipes.push_back(wholePipe(countOf(organ.files), countOf(organ.ranks), note));
        organ.pipes.back().harmonic = 0;
        organ.files.push_back(file);
    }
    organ.stops.push_back(
        {.control = countOf(organ.controls), .ranks = {{countOf(organ.ranks), 0, 0, midiNotes}}});
    organ.controls.push_back(
        {.name = rank.name, .manual = 0, .defaultOn = organ.ranks.empty(), .displayed = true});
    organ.ranks.push_back(std::move(rank));
}

void addSoleManual(Organ& organ, const std::string& name) {
    const auto [lowest, highest] = std::ranges::minmax_element(organ.pipes, {}, &Pipe::note);
    const int first = std::min(lowest->note, 36), last = std::max(highest->note, 96);
    organ.name = printable(name);
    organ.namedAfterFile = true;
    organ.windchests.emplace_back();
    organ.manuals.push_back({.name = "Manual",
                             .firstNote = 0,
                             .keys = midiNotes,
                             .firstPlayableNote = first,
                             .playableKeys = last - first + 1});
}

} // namespace

Pipe wholePipe(int file, int rank, int note) {
    return {.attacks = {{.file = file}},
            .releases = {{.file = file, .markers = {.insideAttack = true}}},
            .rank = rank,
            .note = note};
}

void readSingleSample(const fs::path& file, SampleSet& set) {
    constexpr int middleC = 60;
    int note =
        static_cast<int>(recordedNote(readRecordingHeader(*openFile(file), utf8(file))).value_or(none));
    if (note == none)
        note = noteInName(file).note;
    if (note == none) {
        set.warnings.add(utf8(file) + ": has no pitch, so middle C plays it");
        note = middleC;
    }
    addSampledStop(set.organ, utf8(file.stem()), {{note, utf8(file.filename())}});
    addSoleManual(set.organ, utf8(file.stem()));
    set.samples = std::make_shared<DiskFiles>(fs::absolute(file).parent_path());
}

void readSampleFolder(const fs::path& folder, SampleSet& set) {
    const auto root = fs::canonical(folder);
    const auto files = std::make_shared<DiskFiles>(root);
    const auto addStop = [&](const fs::path& name, const fs::path& relative) {
        const SamplesByNote samples = findSamples(root, relative, *files, set.warnings);
        addSampledStop(set.organ, utf8(name), samples);
        if (!samples.empty())
            addReleaseFolders(set, *files, root, relative, samples);
        return !samples.empty();
    };
    const bool isAStop = addStop(root.filename(), {});
    for (const auto& entry : visibleEntries(root)) {
        if (isAStop && namedLikeReleases(entry) && !namesASet(entry))
            continue;
        if (std::error_code ignored; is_directory(entry, ignored))
            addStop(entry.filename(), entry.filename());
        else if (namesASet(entry))
            set.warnings.add(utf8(folder) + ": is played as bare samples; open " + utf8(entry.filename()) +
                             " for the organ as it was built");
    }
    if (set.organ.pipes.empty()) {
        const auto causes = set.warnings.lines();
        throw Error(utf8(folder),
                    "holds no samples that can be played" + (causes.empty() ? "" : " (" + causes[0] + ")"));
    }
    addSoleManual(set.organ, utf8(root.filename()));
    set.samples = files;
}

} // namespace pallet
