#include "remote/api/Stamps.h"

#include "state/Document.h"

namespace pallet::remote {

std::optional<Stamp> Stamp::of(const Json& body) {
    if (!body.contains("stamp"))
        return std::nullopt;
    const Json &given = body["stamp"], &id = stored::field(given, "id"),
               &edition = stored::field(given, "edition"), &clockMs = stored::field(given, "clockMs");
    if (!id.is_string() || !edition.is_string() || !clockMs.is_number())
        throw Refusal(400, R"(A stamp needs "id" and "edition" as text, and "clockMs" as a number.)");
    return Stamp{id, edition, clockMs.get<double>() / 1000};
}

std::optional<Response> Stamps::check(const Stamp& stamp, double nowSeconds) {
    const std::scoped_lock lock(mutex);
    std::erase_if(answered,
                  [&](const auto& each) { return each.second.first + Stamp::lateSeconds < nowSeconds; });
    if (const auto before = answered.find(stamp.id); before != answered.end())
        return before->second.second;
    if (std::abs(nowSeconds - stamp.madeAtSeconds) > Stamp::lateSeconds)
        throw Refusal(409, "That press came too late, and was not taken.");
    return std::nullopt;
}

void Stamps::keep(const Stamp& stamp, const Response& answer) {
    const std::scoped_lock lock(mutex);
    answered[stamp.id] = {stamp.madeAtSeconds, answer};
}

} // namespace pallet::remote
