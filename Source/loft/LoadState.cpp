#include "loft/LoadState.h"

namespace pallet {

void LoadState::ask(SetRequest request) {
    auto* present = std::get_if<Loading>(&state);
    if (present != nullptr && present->job.request.location == request.location &&
        present->job.request.options == request.options)
        present->job.request = std::move(request);
    else
        state = Loading{{std::move(request), ++tickets}, "Reading", 0};
}

void LoadState::askStandIn(SetRequest request) {
    if (auto* failed = std::get_if<Failed>(&state))
        failed->standIn = {std::move(request), ++tickets};
    else
        ask(std::move(request));
}

void LoadState::advance(std::string_view stage, double fraction) {
    if (auto* present = std::get_if<Loading>(&state)) {
        present->stage = stage;
        present->fraction = fraction;
    }
}

void LoadState::succeed() {
    if (auto* failed = std::get_if<Failed>(&state))
        failed->standIn.reset();
    else
        drop();
}

void LoadState::fail(LoftStatus why) {
    state = Failed{job()->request, std::move(why)};
}

const LoadState::Job* LoadState::job() const {
    if (const auto* present = std::get_if<Loading>(&state))
        return &present->job;
    const auto* failed = std::get_if<Failed>(&state);
    return failed != nullptr && failed->standIn ? &*failed->standIn : nullptr;
}

const SetRequest* LoadState::tooLarge() const {
    const auto* failed = std::get_if<Failed>(&state);
    return failed != nullptr && failed->why.phase == LoftStatus::Phase::tooLarge ? &failed->request : nullptr;
}

LoftStatus LoadState::status() const {
    if (const auto* present = std::get_if<Loading>(&state))
        return {LoftStatus::Phase::loading, present->job.request.location, present->stage, present->fraction};
    const auto* failed = std::get_if<Failed>(&state);
    return failed != nullptr ? failed->why : LoftStatus{};
}

} // namespace pallet
