#include "player/songs/SongFiles.h"

#include "base/Text.h"
#include "song/Song.h"

#include <fstream>

namespace pallet {
namespace {

/// On Linux it has a name in the user's language.
fs::path musicFolder(const fs::path& home) {
    constexpr std::string_view key = "XDG_MUSIC_DIR=\"", inHome = "$HOME/";
    std::ifstream folders(userSettingsFolder().parent_path() / "user-dirs.dirs");
    for (std::string line; std::getline(folders, line);)
        if (line.starts_with(key)) {
            const std::string value = line.substr(key.size(), line.rfind('"') - key.size());
            return home / pathFromUtf8(value.starts_with(inHome) ? value.substr(inHome.size()) : value);
        }
    return home / "Music";
}

} // namespace

bool namesASong(const fs::path& file) {
    const auto extension = lowerAscii(utf8(file.extension()));
    return extension == ".mid" || extension == ".midi" || extension == ".rmi";
}

std::string nameOfSong(const std::string& location) {
    return location == demoSongName ? "The demo piece" : utf8(pathFromUtf8(location).stem());
}

fs::path recordingsFolder(const Preferences& preferences) {
    if (!preferences.recordingsFolder.empty())
        return pathFromUtf8(preferences.recordingsFolder);
    const fs::path home = folderFromEnvironment("HOME");
    return musicFolder(home.empty() ? folderFromEnvironment("USERPROFILE") : home) / "Pallet";
}

fs::path datedRecording(const fs::path& folder, RecordingMedium medium, std::time_t moment) {
    std::tm local{};
#ifdef _WIN32
    localtime_s(&local, &moment);
#else
    localtime_r(&moment, &local);
#endif
    std::array<char, 64> stem{};
    std::strftime(stem.data(), stem.size(), "Pallet %Y-%m-%d %H.%M.%S", &local);
    std::error_code ignored;
    for (int take = 1;; ++take) {
        const std::string name = stem.data() + (take > 1 ? " (" + std::to_string(take) + ")" : "");
        if (!exists(folder / (name + ".wav"), ignored) && !exists(folder / (name + ".mid"), ignored))
            return folder / (name + (medium == RecordingMedium::midi ? ".mid" : ".wav"));
    }
}

std::vector<std::string> songsAtHand(const Preferences& preferences) {
    std::error_code fault, ignored;
    std::vector<std::string> songs{std::string(demoSongName)}, recorded;
    for (fs::directory_iterator entry(recordingsFolder(preferences), fault), end; !fault && entry != end;
         entry.increment(fault))
        if (namesASong(entry->path()))
            recorded.push_back(utf8(entry->path()));
    std::ranges::copy_if(preferences.recentSongs, std::back_inserter(songs), [&](const std::string& song) {
        return is_regular_file(pathFromUtf8(song), ignored) && std::ranges::count(recorded, song) == 0;
    });
    std::ranges::sort(std::span(songs).subspan(1), {},
                      [](const std::string& song) { return foldName(utf8(pathFromUtf8(song).filename())); });
    std::ranges::sort(recorded, std::greater());
    songs.insert(songs.end(), recorded.begin(), recorded.end());
    return songs;
}

} // namespace pallet
