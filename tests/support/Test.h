#pragma once

#include "support/Judge.h"
#include "support/Waiting.h"

#include <gmock/gmock.h>

namespace pallet::test {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

/// Gives the process a cache and a settings folder of its own, so that no test meets the user's.
class PrivateFolders : public testing::Test {
protected:
    PrivateFolders() {
        point("XDG_CACHE_HOME", cache.folder);
        point("XDG_CONFIG_HOME", settings.folder);
    }

    static void point(const char* variable, const fs::path& folder) {
#ifdef _WIN32
        _wputenv_s(fs::path(variable).c_str(), folder.c_str());
#else
        setenv(variable, folder.c_str(), 1);
#endif
    }

    Scratch scratch, cache, settings;
};

} // namespace pallet::test
