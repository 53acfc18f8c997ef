#pragma once

#include "remote/http/Address.h"

#include <optional>
#include <vector>

namespace pallet::app {

/// The app's command line.
struct Arguments {
    std::vector<std::string> files, organFolders; ///< as absolute paths, or `builtin`
    bool headless = false;
    std::optional<remote::Address> listen;
    std::string remote; ///< "on", "off", "renew", "show" or nothing
    /// Beats a minute, and perhaps beats in a bar.
    std::vector<int> metronome;
    /// Where there is nothing more to do, as after `--help` or a mistake, which have been printed.
    std::optional<int> exitCode;

    static Arguments parse(std::vector<std::string> words);

    /// Whether they only change what is stored, and ask for no organ.
    [[nodiscard]] bool onlySetUp() const {
        return !headless && files.empty() && metronome.empty() && (!remote.empty() || !organFolders.empty());
    }
};

/// Stores what `--remote` and `--organs` ask for. Throws an Error.
void storeSetUp(const Arguments& arguments);

/// Of the computer, on its networks.
std::vector<std::string> ownHosts();
/// With a QR code if it goes to a terminal.
void printLinks(const std::vector<std::string>& links);

} // namespace pallet::app
