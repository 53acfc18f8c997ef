#pragma once

#include "base/Files.h"
#include "state/Document.h"
#include "state/Session.h"

#include <functional>

namespace pallet {

/// What holds for every organ.
struct Preferences {
    static constexpr std::string_view format = "pallet-preferences";
    static constexpr std::size_t mostRecent = 10;

    std::vector<std::string> recent; ///< the latest first
    KeyboardChannels keyboards;      ///< as last learned, for an organ that has none of its own
    std::string audioDevice;         ///< the app's, as JUCE describes it

    static Preferences fromJson(const nlohmann::json& json);
    [[nodiscard]] nlohmann::json toJson() const;
    bool operator==(const Preferences&) const = default;
};

/// The files in the user's settings folder. Each change is read, made and written at once and atomically, so
/// several instances can share them. Nothing here throws: faults go to `report`, and playing goes on.
class UserFiles {
public:
    static constexpr std::string_view organFormat = "pallet-organ";
    using Report = std::function<void(const std::string&)>;

    explicit UserFiles(Report reportFault, fs::path where = userSettingsFolder())
        : report(std::move(reportFault)), folder(std::move(where)) {}

    [[nodiscard]] Preferences preferences() const;
    void changePreferences(const std::function<void(Preferences&)>& change) const;

    /// An organ is known by its name and its file's, so that it may move.
    [[nodiscard]] OrganChoice organ(const std::string& name, const std::string& location) const;
    void changeOrgan(const std::string& name, const std::string& location,
                     const std::function<void(OrganChoice&)>& change) const;

    /// The app's last session; none at the first start.
    [[nodiscard]] std::optional<std::string> appSession() const;
    void storeAppSession(const std::string& text) const;

    /// Keeps a state that a host handed over and that cannot be read, since the host will now replace it.
    void setAsideState(std::string_view bytes) const;

private:
    /// An empty document for a file that is absent, or damaged and now set aside; none if it must not be
    /// replaced.
    [[nodiscard]] std::optional<Document> read(const fs::path& file, std::string_view format) const;
    void write(const fs::path& file, const std::string& text) const;
    template <class T>
    void update(const fs::path& file, std::string_view format, const std::function<void(T&)>& change) const;
    [[nodiscard]] fs::path organFile(const std::string& name, const std::string& location) const;

    Report report;
    fs::path folder;
};

} // namespace pallet
