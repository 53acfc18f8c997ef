#include "remote/api/Call.h"

#include "base/Text.h"

#include <sstream>

namespace pallet::remote {
namespace {

[[noreturn]] void refuseField(const char* key, const std::string& wanted) {
    throw Refusal(400, std::string("The body needs \"") + key + "\" as " + wanted + ".");
}

} // namespace

Json parseBody(const std::string& bytes) {
    if (trim(bytes).empty())
        return Json::object();
    Json body;
    try {
        body = Json::parse(bytes, [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
            if (constexpr int deepest = 4; depth > deepest)
                throw Refusal(400, "The body nests too deeply.");
            return true;
        });
    } catch (const Json::exception& fault) {
        const std::string_view cause = fault.what();
        throw Refusal(400, "The body is not JSON:" + printable(cause.substr(cause.find(']') + 1)));
    }
    if (!body.is_object())
        throw Refusal(400, "The body must be a JSON object.");
    return body;
}

int Call::index(std::size_t place, int count, const char* noun, int first) const {
    const int found = wholeNumber(places[place]).value_or(-1) - first;
    if (found < 0 || found >= count)
        refuseAsUnknown(noun, place);
    return found;
}

void Call::refuseAsUnknown(const char* noun, std::size_t place) const {
    throw Refusal(404, std::string("There is no ") + noun + " " + printable(places[place]) + ".");
}

bool Call::flag(const char* key) const {
    if (!stored::field(body, key).is_boolean())
        refuseField(key, "true or false");
    return body[key];
}

double Call::number(const char* key, double low, double high) const {
    if (const Json& value = stored::field(body, key); !value.is_number() || value < low || value > high)
        refuseField(key, (std::ostringstream() << "a number from " << low << " to " << high).str());
    return body[key];
}

std::string Call::text(const char* key) const {
    if (!stored::field(body, key).is_string())
        refuseField(key, "text");
    return body[key];
}

std::vector<std::string> Call::texts(const char* key) const {
    const Json& list = stored::array(body, key);
    if (list.empty() ||
        !std::all_of(list.begin(), list.end(), [](const Json& each) { return each.is_string(); }))
        refuseField(key, "a list of texts");
    return list;
}

std::size_t Call::choice(const char* key, const std::vector<std::string>& choices) const {
    // As they were sent, which for a name that is not UTF-8 is not as it is held.
    const auto found = std::ranges::find(choices, textOf(stored::field(body, key)),
                                         [](const std::string& each) { return textOf(each); });
    if (found == choices.end())
        refuseField(key, "one of " + textOf(choices));
    return static_cast<std::size_t>(found - choices.begin());
}

} // namespace pallet::remote
