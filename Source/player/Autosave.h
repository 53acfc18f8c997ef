#pragma once

#include "store/UserFiles.h"

namespace pallet {

/// Writes the app's session down as it changes, and not only at the end. For one thread at a time.
class Autosave {
public:
    Autosave(const UserFiles& userFiles, std::function<std::string()> presentSession)
        : files(userFiles), session(std::move(presentSession)) {}
    /// Writes it a last time.
    ~Autosave() { files.storeAppSession(session()); }
    Autosave(const Autosave&) = delete;
    Autosave& operator=(const Autosave&) = delete;

    /// Looks once a second.
    void tick(double nowSeconds) {
        if (nowSeconds < dueSeconds)
            return;
        dueSeconds = nowSeconds + 1;
        if (const std::string text = session(); std::exchange(saved, text) != text)
            files.storeAppSession(text);
    }

private:
    const UserFiles& files;
    const std::function<std::string()> session;
    std::string saved;
    double dueSeconds = 0;
};

} // namespace pallet
