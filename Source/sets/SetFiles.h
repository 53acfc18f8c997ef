#pragma once

#include "sets/SampleSet.h"

#include <map>
#include <unordered_map>

namespace pallet {

/// The files of a sample set, on disk or in packages.
class SetFiles : public SampleSource {
public:
    /// The true name of the file that a definition spells `written`: either slash, any letter case and any
    /// Unicode composition, an exact match first. A file that is not there keeps its spelling. One thread at
    /// a time.
    [[nodiscard]] virtual std::string resolve(std::string_view written) = 0;
    [[nodiscard]] virtual bool has(const std::string& file) const = 0;
    [[nodiscard]] virtual std::unique_ptr<ByteSource> open(const std::string& file) const = 0;

    [[nodiscard]] RecordingHeader header(const std::string& file) const override {
        return readRecordingHeader(*open(file), file);
    }
    [[nodiscard]] Recording read(const std::string& file) const override {
        return readRecording(*open(file), file);
    }
};

/// With forward slashes, and without `.`, doubled slashes or any `..` that can be taken out.
std::string tidyPath(std::string_view written);

class DiskFiles final : public SetFiles {
public:
    explicit DiskFiles(fs::path folder) : root(std::move(folder)) {}

    [[nodiscard]] std::string resolve(std::string_view written) override;
    [[nodiscard]] bool has(const std::string& file) const override;
    [[nodiscard]] std::unique_ptr<ByteSource> open(const std::string& file) const override;
    [[nodiscard]] std::string stamp(const std::string& file) const override;

private:
    using Listing = std::unordered_map<std::string, std::vector<std::string>>; // folded name to true names

    const Listing& listingOf(const std::string& folder);
    /// The true paths that a tidy one may mean, the most exact first.
    std::vector<std::string> matchesOf(const std::string& path);

    fs::path root;
    std::unordered_map<std::string, Listing> listings;
    std::unordered_map<std::string, std::vector<std::string>> folders{
        {"", {""}}}; // as written, to their matches
};

} // namespace pallet
