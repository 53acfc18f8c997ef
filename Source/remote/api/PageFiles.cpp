#include "remote/api/PageFiles.h"

#include "resources/pageFiles.h"

namespace pallet::remote {

Response pageFile(std::string_view name) {
    const char* type = name.ends_with(".html")  ? "text/html; charset=utf-8"
                       : name.ends_with(".css") ? "text/css; charset=utf-8"
                       : name.ends_with(".js")  ? "text/javascript; charset=utf-8"
                       : name.ends_with(".svg") ? "image/svg+xml"
                                                : "application/json";
    for (const auto& [own, bytes] : resources::pageFiles)
        if (own == name)
            return {200, type, std::string(bytes)};
    throw Refusal(404, "There is no such page.");
}

} // namespace pallet::remote
