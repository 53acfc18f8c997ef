#include "state/StoredSettings.h"

namespace pallet {
namespace {

double choiceFromText(const Setting& setting, const std::string& text) {
    const auto choices = setting.choices();
    if (const auto found = std::ranges::find(choices, text, &Setting::Choice::id); found != choices.end())
        return static_cast<double>(found - choices.begin());
    try {
        return setting.findChoice != nullptr && !text.empty() ? setting.findChoice(text) : setting.usual;
    } catch (const Error&) {
        return setting.usual; // a newer release's, which the document keeps
    }
}

} // namespace

double settingFromJson(const Setting& setting, const nlohmann::json& value) {
    if (setting.kind == Setting::Kind::choice)
        return choiceFromText(setting, stored::text(value));
    if (setting.kind == Setting::Kind::onOff)
        return stored::flag(value, setting.usual != 0) ? 1 : 0;
    return stored::number(value, setting.range.low, setting.range.high, setting.usual);
}

nlohmann::json settingToJson(const Setting& setting, double value) {
    switch (setting.kind) {
    case Setting::Kind::choice: return setting.choices()[static_cast<std::size_t>(value)].id;
    case Setting::Kind::onOff: return value != 0;
    case Setting::Kind::amount: return value;
    default: return static_cast<std::int64_t>(value);
    }
}

} // namespace pallet
