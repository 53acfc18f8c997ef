#pragma once

#include "support/Judge.h"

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
        setenv("XDG_CACHE_HOME", cache.folder.c_str(), 1);
        setenv("XDG_CONFIG_HOME", settings.folder.c_str(), 1);
    }

    Scratch scratch, cache, settings;
};

} // namespace pallet::test
