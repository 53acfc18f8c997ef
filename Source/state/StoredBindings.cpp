#include "state/StoredBindings.h"

#include "state/Document.h"

namespace pallet {
namespace {

template <class Names>
std::optional<std::size_t> placeAmong(const Names& names, const nlohmann::json& word) {
    const auto found =
        std::ranges::find(names, stored::text(word), [](const char* name) { return std::string(name); });
    return found != names.end() ? std::optional<std::size_t>(found - names.begin()) : std::nullopt;
}

/// Nothing for a kind that a newer release has added.
std::optional<MidiBinding> bindingFromJson(const nlohmann::json& json, bool isShoe) {
    using namespace stored;
    const auto sender = placeAmong(senderNames, field(json, "message")),
               rule = placeAmong(ruleNames, field(json, "rule"));
    const auto whole = [&](const char* key, int low, int high, int usual) {
        return integer(field(json, key), low, high, usual);
    };
    if (!sender || (!rule && json.contains("rule")))
        return std::nullopt;
    MidiBinding binding{static_cast<Sender>(*sender), whole("channel", 0, midiChannels, 1) - 1,
                        whole("number", 0, (1 << 21) - 1, 0)};
    if (rule)
        return MidiBinding{binding.sender,
                           binding.channel,
                           binding.number,
                           static_cast<Rule>(*rule),
                           whole("low", 0, MidiBinding::highestValue, 0),
                           whole("high", 0, MidiBinding::highestValue, 1),
                           text(field(json, "device")),
                           whole("debounceMs", 0, 3000, 0),
                           whole("first", 0, 127, 0),
                           whole("last", 0, 127, 127),
                           whole("shift", -127, 127, 0),
                           flag(field(json, "latches"), false)};
    if (binding.sender == Sender::program)
        return MidiBinding::ofProgram(binding.channel, binding.number);
    binding.rule = isShoe                                  ? Rule::sweep
                   : flag(field(json, "momentary"), false) ? Rule::follow
                                                           : Rule::toggleOnHigh;
    binding.high = isShoe ? 127 : binding.sender == Sender::note ? 1 : 64;
    binding.low = isShoe ? 0 : binding.high - 1;
    return binding;
}

} // namespace

NamedBindings bindingsFromJson(const nlohmann::json& parent, const char* key) {
    constexpr std::size_t mostOfOne = 255;
    NamedBindings bindings;
    for (const auto& [name, own] : stored::object(parent, key).items())
        for (const auto& each : own.is_array() ? own : nlohmann::json::array({own}))
            if (const auto binding = bindingFromJson(each, name.starts_with("swell "));
                binding && bindings[name].size() < mostOfOne)
                bindings[name].push_back(*binding);
    return bindings;
}

nlohmann::json bindingsToJson(const NamedBindings& bindings) {
    auto json = nlohmann::json::object();
    for (const auto& [name, own] : bindings)
        for (const MidiBinding& each : own) {
            json[name].push_back({{"message", senderNames[static_cast<std::size_t>(each.sender)]},
                                  {"channel", each.channel + 1},
                                  {"number", each.number},
                                  {"rule", ruleNames[static_cast<std::size_t>(each.rule)]},
                                  {"low", each.low},
                                  {"high", each.high},
                                  {"device", stored::fromText(each.device)},
                                  {"debounceMs", each.debounceMs},
                                  {"first", each.first},
                                  {"last", each.last},
                                  {"shift", each.shift}});
            if (each.latches)
                json[name].back()["latches"] = true;
        }
    return json;
}

} // namespace pallet
