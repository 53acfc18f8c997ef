#include "state/Document.h"

#include "base/Error.h"
#include "base/Limits.h"
#include "base/Text.h"

namespace pallet {
namespace {

/// Copying and writing JSON recurse, so its depth must be known before it is parsed.
bool nestsTooDeeply(std::string_view text) {
    int depth = 0;
    bool quoted = false;
    for (std::size_t at = 0; at < text.size() && depth <= limits::stateDepth; ++at) {
        const char c = text[at];
        if (c == '"')
            quoted = !quoted;
        else if (quoted)
            at += c == '\\' ? 1 : 0;
        else
            depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    }
    return depth > limits::stateDepth;
}

/// Returns whether `kept` has changed.
bool carryChanges(Document::Json& kept, const Document::Json& before, const Document::Json& after,
                  bool fillGaps) {
    if (!kept.is_object() || !before.is_object() || !after.is_object()) {
        const bool changed = before != after;
        if (changed)
            kept = after;
        return changed;
    }
    bool changed = false;
    for (const auto& [key, value] : before.items())
        changed |= !after.contains(key) && kept.erase(key) > 0;
    for (const auto& [key, value] : after.items()) {
        if (kept.contains(key) && before.contains(key)) {
            changed |= carryChanges(kept[key], before[key], value, fillGaps);
        } else if (fillGaps || !before.contains(key) || before[key] != value) {
            kept[key] = value;
            changed = true;
        }
    }
    return changed;
}

int versionOf(std::string_view format) {
    return format == "pallet-session" || format == "pallet-organ" ? 3
           : format == "pallet-preferences"                       ? 2
                                                                  : 1;
}

std::string dumped(const Document::Json& root) {
    return root.dump(1, ' ', true, Document::Json::error_handler_t::replace) + "\n";
}

} // namespace

Document::Document(std::string_view format) : version(versionOf(format)), root{{"format", format}} {
    root["version"] = version;
    written = dumped(root);
}

Document::Document(std::string_view format, std::string_view bytes, const std::string& name,
                   std::size_t limitBytes)
    : version(versionOf(format)) {
    if (bytes.size() > limitBytes)
        throw Error(name, "is larger than the limit of " + formatBytes(limitBytes));
    written = bytes;
    const std::string decoded = decodeText(bytes); // it may have been through Notepad
    if (!nestsTooDeeply(decoded))
        root = Json::parse(decoded, nullptr, false);
    if (stored::text(stored::field(root, "format")) != format ||
        stored::integer(stored::field(root, "version"), 0, 1, 0) < 1)
        throw Error(name, "is damaged");
}

void Document::overlay(const Json& before, const Json& after) {
    if (!carryChanges(root, before, after, !isNewer()))
        return;
    if (!isNewer())
        root["version"] = version;
    written = dumped(root);
}

namespace stored {

const Json& field(const Json& object, const char* key) {
    static const Json absent;
    const auto found = object.find(key);
    return found != object.end() ? *found : absent;
}

const Json& object(const Json& parent, const char* key) {
    static const Json empty = Json::object();
    return field(parent, key).is_object() ? field(parent, key) : empty;
}

const Json& array(const Json& parent, const char* key) {
    static const Json empty = Json::array();
    return field(parent, key).is_array() ? field(parent, key) : empty;
}

double number(const Json& value, double low, double high, double fallback) {
    return value.is_number() ? std::clamp(value.get<double>(), low, high) : fallback;
}

int integer(const Json& value, int low, int high, int fallback) {
    return static_cast<int>(number(value, low, high, fallback));
}

bool flag(const Json& value, bool fallback) {
    return value.is_boolean() ? value.get<bool>() : fallback;
}

std::string text(const Json& value, std::string_view fallback) {
    if (!value.is_array())
        return value.is_string() ? value.get<std::string>() : std::string(fallback);
    std::string bytes;
    for (const Json& byte : value)
        bytes += static_cast<char>(integer(byte, 0, 255, '?'));
    return bytes;
}

Json fromText(const std::string& bytes) {
    return decodeText(bytes) == bytes ? Json(bytes)
                                      : Json(std::vector<std::uint8_t>(bytes.begin(), bytes.end()));
}

} // namespace stored
} // namespace pallet
