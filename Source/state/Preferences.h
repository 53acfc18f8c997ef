#pragma once

#include "state/ConsoleState.h"
#include "state/WindowState.h"

#include <set>

namespace pallet {

enum class RecordingMedium : std::uint8_t { audio, midi, both };

/// What holds for every organ.
struct Preferences {
    static constexpr std::string_view format = "pallet-preferences";
    static constexpr std::size_t mostRecent = 10;

    std::vector<std::string> recent;      ///< the latest first
    KeyboardChannels keyboards;           ///< as last learned, for an organ that has none of its own
    std::string audioDevice;              ///< the app's, as JUCE describes it
    NamedBindings bindings, outputs;      ///< for the parts of any organ that have none of their own
    std::set<std::string> swappedDevices; ///< see DeviceNames.h
    bool setUpOffered = false;
    std::vector<std::string> organFolders, recentSongs;
    std::vector<std::string> numberedOrgans; ///< what each of the OrganCall's pistons opens; empty if nothing
    std::string recordingsFolder;            ///< empty for the usual one
    RecordingMedium recordsAs = RecordingMedium::both;
    WindowState appWindow, pluginWindow;

    /// For a list of recent things.
    static void putFirst(std::vector<std::string>& list, const std::string& location);

    /// Gives those bindings and channels to the parts that lack them. The pistons that change the organ are
    /// the same on all, whatever the state has.
    void shareWith(const Console& console, ConsoleState& state) const;

    static Preferences fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Preferences&) const = default;
};

} // namespace pallet
