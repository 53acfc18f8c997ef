#pragma once

#include "remote/http/Message.h"

namespace pallet::remote {

/// One of the files of `Resources/remote`, which are built in. Throws a Refusal for any other name.
Response pageFile(std::string_view name);

} // namespace pallet::remote
