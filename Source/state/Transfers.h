#pragma once

#include "console/Console.h"

#include <nlohmann/json_fwd.hpp>

namespace pallet {

/// The keyboards that played another division when the app last had an organ open. It lies in the organ's
/// file, but changes too often to be work with a history.
struct Transfers {
    std::set<std::string> controls; ///< by their stored names

    static Transfers of(const Console& console);

    static Transfers fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Transfers&) const = default;
};

} // namespace pallet
