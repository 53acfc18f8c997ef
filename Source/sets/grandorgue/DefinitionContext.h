#pragma once

#include "base/CodePage.h"
#include "base/Numbers.h"
#include "base/Text.h"
#include "sets/SetFiles.h"
#include "sets/grandorgue/IniFile.h"

/// What the readers of a definition's parts share.
namespace pallet::definition {

inline constexpr int mostOfAKind = 999;

/// "Stop007" for ("Stop", 7).
inline std::string numbered(std::string_view stem, int number) {
    return std::string(stem) + threeDigits(number);
}

/// The values that add up over organ, windchest, rank and pipe.
struct Regulation {
    double gain = 1, tuningCents = 0, correctionCents = 0;
    int trackerDelayMs = 0;
    bool percussive = false, independentRelease = false, takenAsEqual = false, loaded = true;
};

struct Context {
    const IniFile& file;
    const IniFile* shipped;
    const IniSection& head; ///< [Organ]
    SetFiles& files;
    const CodePage* codePage; ///< null for Unicode and Windows-1252
    Organ organ;
    std::vector<Regulation> chestRegulations;

    [[nodiscard]] const IniSection* shippedSection(const std::string& name) const {
        return shipped != nullptr ? shipped->find(name) : nullptr;
    }

    /// The true name of a file, even one that was unpacked with no regard to the code page.
    [[nodiscard]] std::string fileNamed(std::string_view written) const {
        auto name = files.resolve(written);
        if (codePage == nullptr || files.has(name))
            return name;
        auto misread = files.resolve(codePage->misread(written));
        return files.has(misread) ? misread : name;
    }

    [[nodiscard]] int manualAt(const IniSection& section, const std::string& key) const {
        const int index = organ.manualIndex(section.integer(key, 0, mostOfAKind));
        if (index == none)
            section.fail(key, "names a manual that the organ does not have");
        return index;
    }
};

/// `outer` with the keys of one more level, each preceded by `prefix`.
Regulation readRegulation(const IniSection& section, const IniSection* shipped, const std::string& prefix,
                          Regulation outer);

/// Reads ranks and their pipes, and at the end resolves the pipes that refer to others.
class RankReader {
public:
    explicit RankReader(Context& shared) : context(shared) {}

    /// Returns the rank's index. `usualFirstNote` serves a stop that is its own rank.
    int read(const std::string& name, const IniSection& section, std::optional<int> usualFirstNote);
    void resolveReferences();

private:
    struct Reference {
        const IniSection* section;
        std::string key;
    };
    using Slot = std::pair<int, int>; // a rank, and a place in it

    int fileIndex(std::string_view written);
    void readAttack(const IniSection& section, const std::string& key, bool percussive, Pipe& pipe);
    ReleaseChoice readRelease(const IniSection& section, const std::string& key);
    void readRecordings(const IniSection& section, const std::string& key, bool percussive, Pipe& pipe);
    [[nodiscard]] std::optional<Slot> targetOf(const Reference& reference) const;

    Context& context;
    std::unordered_map<std::string, int> bySpelling, byName;
    std::map<Slot, Reference> references;
    std::size_t slots = 0;
};

void readPistons(Context& context);

/// These come last, and go by what nothing has read.
void warnOfUnknownKeys(const IniFile& file);
void warnOfUnappliedSettings(const IniFile& shipped);

} // namespace pallet::definition
