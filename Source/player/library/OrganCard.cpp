#include "player/library/OrganCard.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "loader/cache/CacheFolder.h"
#include "sets/InstalledSets.h"
#include "sets/SampleSet.h"
#include "state/Document.h"

namespace pallet {
namespace {

constexpr int cardVersion = 1;

std::uint64_t estimateSampleBytes(const SampleSet& set) {
    constexpr std::size_t mostRead = 200;
    const std::size_t all = set.organ.files.size(), read = std::min(all, mostRead);
    std::uint64_t bytes = 0;
    for (std::size_t index = 0; index < read; ++index) {
        // By the golden ratio, since even steps could meet only attacks, or only releases.
        const auto place =
            read == all
                ? index
                : static_cast<std::size_t>(std::fmod(std::numbers::phi * static_cast<double>(index), 1) *
                                           static_cast<double>(all));
        try {
            const RecordingHeader header = set.samples->header(set.organ.files[place]);
            bytes += header.frames * header.channels * ((header.bits + 7) / 8);
        } catch (const Error&) {
            continue; // a lost sample takes no room
        }
    }
    return read == 0 ? 0 : bytes * all / read;
}

OrganCard readCard(const std::string& location) {
    const SampleSet set = openSampleSet(location, {.panels = true});
    const Organ& organ = set.organ;
    OrganCard card{organ.name, organ.builder};
    for (const Manual& manual : organ.manuals) {
        card.pedal |= manual.pedal;
        card.manuals += manual.pedal || manual.helper ? 0 : 1;
    }
    card.stops = static_cast<int>(std::ranges::count_if(organ.drawstops, &Drawstop::speaks));
    card.sampleBytes = estimateSampleBytes(set);
    card.picture = thumbnailOf(set.panels);
    return card;
}

std::string packedCard(const OrganCard& card, const std::string& stamp) {
    const auto bytes = nlohmann::json::to_cbor({{"version", cardVersion},
                                                {"stamp", fingerprint(stamp)},
                                                {"name", printable(card.name)},
                                                {"builder", printable(card.builder)},
                                                {"manuals", card.manuals},
                                                {"stops", card.stops},
                                                {"pedal", card.pedal},
                                                {"sampleBytes", card.sampleBytes},
                                                {"width", card.picture.width},
                                                {"height", card.picture.height},
                                                {"rgb", nlohmann::json::binary(card.picture.rgb)}});
    const std::string body(bytes.begin(), bytes.end());
    return fingerprint(body) + body;
}

std::optional<OrganCard> keptCard(const fs::path& file, const std::string& stamp) {
    using namespace stored;
    constexpr std::size_t mostBytes = 1 << 20, markBytes = 32;
    try {
        const std::string bytes = readFile(file, mostBytes), body = bytes.substr(markBytes);
        if (!bytes.starts_with(fingerprint(body)))
            return std::nullopt;
        const Json json = Json::from_cbor(body);
        if (json.at("version") != cardVersion || text(json.at("stamp")) != fingerprint(stamp))
            return std::nullopt;
        const OrganCard card{text(json.at("name")),
                             text(json.at("builder")),
                             json.at("manuals"),
                             json.at("stops"),
                             json.at("pedal"),
                             json.at("sampleBytes"),
                             {json.at("width"), json.at("height"), json.at("rgb").get_binary()}};
        return std::ssize(card.picture.rgb) == 3LL * card.picture.width * card.picture.height
                   ? std::optional(card)
                   : std::nullopt;
    } catch (const std::exception&) {
        return std::nullopt; // it is made again
    }
}

} // namespace

std::string OrganCard::size() const {
    const std::string keyboards =
        manuals == 0 ? "Pedal" : counted(manuals, "manual") + (pedal ? " and pedal" : "");
    return keyboards + ", " + counted(stops, "stop") + ", " +
           (sampleBytes > 0 ? "about " + formatBytes(sampleBytes) : "no samples found");
}

OrganCard cardOf(const std::string& location) {
    const fs::path path = pathFromUtf8(location), kept = CacheFolder().cards() / fingerprint(location);
    std::error_code ignored;
    if (location != builtinName && !exists(path, ignored))
        return {.name = shortName(location), .fault = "It cannot be found. Is its disk plugged in?"};
    // A folder's stamp would not tell of a change inside it.
    const std::string stamp =
        location != builtinName && is_regular_file(path, ignored) ? fileStamp(path) : "";
    if (auto card = stamp.empty() ? std::nullopt : keptCard(kept, stamp))
        return *card;
    OrganCard card;
    try {
        card = readCard(location);
    } catch (const std::exception& fault) {
        return {.name = shortName(location), .fault = fault.what()};
    }
    try {
        if (!stamp.empty() && card.sampleBytes > 0) {
            create_directories(kept.parent_path());
            writeFileAtomically(kept, packedCard(card, stamp));
        }
    } catch (const std::exception&) {
        return card; // the next look only takes longer
    }
    return card;
}

} // namespace pallet
