#pragma once

#include "store/UserFiles.h"

#include <future>

namespace pallet {

/// Writes the app's session down as it changes, and not only at the end. For one thread at a time.
class Autosave {
public:
    Autosave(const UserFiles& userFiles, std::function<std::string()> presentSession)
        : files(userFiles), session(std::move(presentSession)) {}
    /// Writes it a last time.
    ~Autosave();
    Autosave(const Autosave&) = delete;
    Autosave& operator=(const Autosave&) = delete;

    /// Looks once a second. It writes in the background, so that a slow disk holds nothing up.
    void tick(double nowSeconds);

private:
    const UserFiles& files;
    const std::function<std::string()> session;
    std::string saved;
    std::future<void> saving;
    double dueSeconds = 0;
};

} // namespace pallet
