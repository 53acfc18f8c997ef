#include "sets/folder/ReleaseFolders.h"

#include "base/Numbers.h"
#include "base/Text.h"

#include <charconv>

namespace pallet {
namespace {

/// What follows the word for a release in a folder's name, in lower case. None if it does not start with one.
std::optional<std::string> afterTheWord(const fs::path& folder) {
    const auto name = lowerAscii(utf8(folder.filename()));
    const std::size_t wordEnd = std::min(name.find_first_of("0123456789-_ "), name.size());
    if (const auto word = name.substr(0, wordEnd); word != "rel" && word != "release" && word != "releases")
        return std::nullopt;
    return name.substr(std::min(name.find_first_not_of("-_ ", wordEnd), name.size()));
}

/// None for a word that is not known, and for a number so small that it only counts the folders.
std::optional<int> longestNoteMsIn(const std::string& text) {
    constexpr int shortestMs = 20, standsForAny = 99999;
    for (const auto& [word, ms] :
         {std::pair("", unlimitedMs), {"long", unlimitedMs}, {"medium", 500}, {"short", 200}})
        if (text == word)
            return ms;
    int ms = 0;
    const std::string_view unit(std::from_chars(text.data(), text.data() + text.size(), ms).ptr);
    if (ms < shortestMs || (!unit.empty() && unit != "ms"))
        return std::nullopt;
    return ms < standsForAny ? ms : unlimitedMs;
}

/// The key of the sample that has this release's name, or else the key that its name gives.
int keyOfRelease(const fs::path& release, const SamplesByNote& samples) {
    const auto stem = lowerAscii(utf8(release.stem()));
    for (const auto& [key, file] : samples)
        if (lowerAscii(utf8(pathFromUtf8(file).stem())) == stem)
            return key;
    const auto [named, certain] = noteInName(release);
    return certain && samples.contains(named) ? named : none;
}

/// Only the sound tells whether a cue inside a loop marks one.
bool hasOwnRelease(const std::string& file, const DiskFiles& files) try {
    std::vector<std::string> saidAtTheLoad;
    const RecordingHeader header = files.header(file);
    const ReleaseMarkers own{.insideAttack = true};
    const FrameRange range = findRelease(header, own, saidAtTheLoad);
    return range.frames() > 0 && (range.first >= std::ranges::max(header.loops, {}, &Loop::end).end ||
                                  findDecayingRelease(files.read(file), own, saidAtTheLoad).frames() > 0);
} catch (const Error&) {
    return false; // the load reports it
}

/// One release ends the long notes: a folder's for any length, or else the sample's own, or else the longest.
void serveLongNotes(Pipe& pipe, const std::string& file, const DiskFiles& files) {
    if (pipe.releases.size() == 1)
        return;
    ReleaseChoice& longest =
        *std::ranges::max_element(std::span(pipe.releases).subspan(1), {}, &ReleaseChoice::longestNoteMs);
    if (longest.longestNoteMs != unlimitedMs && hasOwnRelease(file, files))
        return;
    longest.longestNoteMs = unlimitedMs;
    pipe.releases.erase(pipe.releases.begin());
}

void addFolder(SampleSet& set, const DiskFiles& files, const fs::path& folder, const fs::path& relative,
               int longestNoteMs, const SamplesByNote& samples) {
    Organ& organ = set.organ;
    for (const auto& path : visibleEntries(folder)) {
        if (!namedLikeAudio(path))
            continue;
        const auto file = portableUtf8(relative / path.filename());
        try {
            const int key = keyOfRelease(path, samples);
            if (key == none)
                throw Error(file, "is the release of no sample");
            std::ignore = files.header(file); // a broken one would silence its whole pipe
            organ.pipes[organ.ranks.back().pipes[key]].releases.push_back(
                {.file = countOf(organ.files), .longestNoteMs = longestNoteMs});
            organ.files.push_back(file);
        } catch (const Error& error) {
            set.warnings.add(std::string(error.what()) + "; left out");
        }
    }
}

} // namespace

bool namedLikeReleases(const fs::path& folder) {
    return afterTheWord(folder).has_value();
}

void addReleaseFolders(SampleSet& set, const DiskFiles& files, const fs::path& root, const fs::path& relative,
                       const SamplesByNote& samples) {
    for (const auto& folder : visibleEntries(root / relative)) {
        const auto length = afterTheWord(folder);
        if (std::error_code ignored; !length || !is_directory(folder, ignored))
            continue;
        if (const auto ms = longestNoteMsIn(*length))
            addFolder(set, files, folder, relative / folder.filename(), *ms, samples);
        else
            set.warnings.add(portableUtf8(relative / folder.filename()) +
                             ": does not say what notes its releases end, as rel00200 does for those of up "
                             "to 200 ms; left out");
    }
    for (const auto& [key, file] : samples)
        serveLongNotes(set.organ.pipes[set.organ.ranks.back().pipes[key]], file, files);
}

} // namespace pallet
