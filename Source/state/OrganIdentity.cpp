#include "state/OrganIdentity.h"

#include "base/Text.h"
#include "state/Document.h"

#include <sstream>

namespace pallet {
namespace {

/// "stanne" for "St. Anne (version 2.1)". A bare number may tell two organs of a church apart, so it stays.
std::string withoutVersion(const std::string& name) {
    std::string spaced = foldName(printable(name)), plain;
    std::ranges::replace_if(
        spaced, [](char c) { return std::string_view("()[],-_").find(c) != std::string_view::npos; }, ' ');
    std::istringstream words(spaced);
    bool afterMark = false;
    for (std::string word; words >> word;) {
        const bool isMark = std::ranges::count(std::array<std::string_view, 7>{"v", "v.", "ver.", "version",
                                                                               "rev", "rev.", "edition"},
                                               word) > 0;
        const std::size_t digits = word.find_first_not_of('v');
        const bool isNumber = digits < 2 && word[digits] >= '0' && word[digits] <= '9';
        const bool isVersion = isNumber && (afterMark || digits == 1 || word.find('.') < word.size() - 1);
        afterMark = isMark;
        std::erase(word, '.');
        plain += isMark || isVersion ? "" : word;
    }
    return plain.empty() ? spaced : plain;
}

std::string soundOf(const SampleSet& set) {
    const auto& files = set.organ.files;
    std::string heard = std::to_string(files.size());
    for (std::size_t third = 0; third < 3 && !files.empty(); ++third)
        try {
            const Recording recording = set.samples->read(files[third * files.size() / 3]);
            const auto& audio = recording.audio.at(0);
            heard += fingerprint({reinterpret_cast<const char*>(audio.data()), audio.size() * sizeof(float)});
        } catch (const std::exception&) {
            heard += '?'; // the load will say what is wrong with it
        }
    return fingerprint(heard).substr(0, 16);
}

} // namespace

OrganIdentity OrganIdentity::of(const SampleSet& set) {
    const Organ& organ = set.organ;
    if (set.location == builtinName)
        return {.location = set.location, .editions = {set.location}};
    OrganIdentity identity{.name = organ.namedAfterFile ? "" : withoutVersion(organ.former.organ),
                           .builder = lettersAndDigits(organ.builder),
                           .sound = soundOf(set),
                           .location = set.location};
    std::string whole =
        (organ.namedAfterFile ? "" : organ.former.organ) + '\n' + identity.builder + '\n' + identity.sound;
    for (const Drawstop& stop : organ.drawstops)
        if (const std::string& own = organ.former.controls[stop.control];
            (stop.speaks() || stop.lacksSamples) && (!organ.namedAfterFile || organ.drawstops.size() != 1))
            identity.stops.insert(spokenForm(printable(own))); // a lone rank is named after the file too
    for (const std::string& stop : identity.stops)
        whole += '\n' + stop;
    identity.editions = {fingerprint(whole).substr(0, 16)};
    return identity;
}

bool OrganIdentity::isRelatedTo(const OrganIdentity& other) const {
    const auto common = static_cast<std::size_t>(
        std::ranges::count_if(stops, [&](const std::string& stop) { return other.stops.contains(stop); }));
    const auto [fewer, more] = std::minmax({stops.size(), other.stops.size()});
    // The organs of one church have many a Principal 8' in common, but one seldom has nearly all of the
    // other's stops.
    const bool manyAlike = common >= 8 && 10 * common >= 9 * fewer;
    const bool sameBuilder = builder.empty() || other.builder.empty() ||
                             builder.find(other.builder) != std::string::npos ||
                             other.builder.find(builder) != std::string::npos;
    const bool sameMaterial = location == other.location || sound == other.sound;
    if (3 * common < 2 * fewer || (2 * common < more && !manyAlike))
        return false;
    if (name.empty() || other.name.empty())
        return sameMaterial && (name == other.name || manyAlike);
    if (name == other.name)
        return sameBuilder || sameMaterial;
    return manyAlike && ((sound == other.sound && location == other.location) ||
                         (sameBuilder && (name.starts_with(other.name) || other.name.starts_with(name))));
}

bool OrganIdentity::hasTaken(const std::string& id) const {
    return std::ranges::any_of(carriedOver,
                               [&](const std::string& mark) { return mark.substr(0, mark.find(':')) == id; });
}

OrganIdentity OrganIdentity::fromJson(const nlohmann::json& json) {
    using namespace stored;
    const Json& own = object(json, "identity");
    const auto texts = [&](const char* key) {
        std::set<std::string> all;
        for (const Json& each : array(own, key))
            all.insert(text(each));
        return all;
    };
    return {text(field(own, "name")),
            text(field(own, "builder")),
            texts("stops"),
            text(field(own, "sound")),
            text(field(own, "location")),
            texts("editions"),
            texts("carriedOver"),
            texts("labels")};
}

nlohmann::json OrganIdentity::toJson() const {
    nlohmann::json json{{"identity",
                         {{"name", name},
                          {"builder", builder},
                          {"stops", stops},
                          {"sound", sound},
                          {"location", stored::fromText(location)},
                          {"editions", editions},
                          {"carriedOver", carriedOver}}}};
    if (!labels.empty())
        json["identity"]["labels"] = labels;
    return json;
}

} // namespace pallet
