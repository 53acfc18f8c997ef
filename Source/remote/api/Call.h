#pragma once

#include "remote/api/Feed.h"

namespace pallet::remote {

/// A request on its way through a route. Its readers throw a Refusal that names the cause.
struct Call {
    Player& player;
    Feed& feed; ///< not for a slow route
    std::shared_ptr<const ConsoleView> view;
    std::vector<std::string> places; ///< what stood for the names in braces
    Json body;

    [[nodiscard]] LiveConsole& console() const { return *view->console; }
    /// That place, counted from 0. In the path the first of the `count` is numbered `first`.
    [[nodiscard]] int index(std::size_t place, int count, const char* noun, int first = 1) const;
    [[noreturn]] void refuseAsUnknown(const char* noun, std::size_t place = 0) const;

    [[nodiscard]] bool has(const char* key) const { return body.contains(key); }
    [[nodiscard]] bool flag(const char* key) const;
    [[nodiscard]] double number(const char* key, double low, double high) const;
    [[nodiscard]] std::string text(const char* key) const;
    [[nodiscard]] std::vector<std::string> texts(const char* key) const;
    /// The place in the list.
    [[nodiscard]] std::size_t choice(const char* key, const std::vector<std::string>& choices) const;
};

/// An object; an empty one for no body.
Json parseBody(const std::string& bytes);

} // namespace pallet::remote
