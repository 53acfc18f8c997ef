#pragma once

#include "player/library/OrganCard.h"
#include "store/UserFiles.h"

#include <condition_variable>
#include <thread>

namespace pallet {

/// The organs that the player can choose from. They are sought and read on a thread of its own, below normal
/// priority, which starts at the first `lookAgain`. Any thread but the audio thread.
class Library {
public:
    struct Entry {
        enum class Source : std::uint8_t { recent, folder, installed, builtin };

        std::string location;
        Source source = Source::builtin;
        std::shared_ptr<const OrganCard> card; ///< only its name until it `isRead`
        bool isRead = false;
    };

    explicit Library(const UserFiles& userFiles) : files(userFiles) {}
    ~Library();
    Library(const Library&) = delete;
    Library& operator=(const Library&) = delete;

    void lookAgain();
    [[nodiscard]] bool isLooking() const { return answered != asked; }
    /// Changes when the entries do.
    [[nodiscard]] std::uint32_t revision() const { return changes; }
    /// In the order of their sources, and each once. Only those whose name, builder or file name holds all
    /// the words.
    [[nodiscard]] std::vector<Entry> entries(const std::string& words = {}) const;

    /// The player's own, which are searched two levels down.
    [[nodiscard]] std::vector<std::string> folders() const { return files.preferences().organFolders; }
    void addFolder(const std::string& folder);
    /// These two touch no set's files.
    void removeFolder(const std::string& folder);
    void forgetRecent(const std::string& location);

private:
    void work();
    [[nodiscard]] std::vector<Entry> find() const;
    void look(std::uint32_t ticket);

    const UserFiles& files;
    std::atomic<std::uint32_t> asked = 0, answered = 0, changes = 0;
    std::atomic<bool> stopping = false;
    mutable std::mutex mutex; // guards the rest
    std::condition_variable woken;
    std::vector<Entry> found;
    std::thread worker;
};

} // namespace pallet
