#pragma once

#include "base/Files.h"
#include "state/Document.h"
#include "state/Preferences.h"
#include "state/Screens.h"
#include "state/Session.h"

#include <functional>

namespace pallet {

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

    [[nodiscard]] Screens screens(const Instrument& instrument) const;
    void storeScreens(const Instrument& instrument, const Screens& screens) const;

    /// An organ's named combinations, for a piece or a service. They are organ files too.
    [[nodiscard]] std::vector<std::string> combinationFiles(const Instrument& instrument) const;
    void saveCombinations(const Instrument& instrument, const std::string& name,
                          const ConsoleState& state) const;
    [[nodiscard]] std::optional<ConsoleState> loadCombinations(const Instrument& instrument,
                                                               const std::string& name) const;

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
    /// With no name, their folder.
    [[nodiscard]] fs::path combinationFile(const Instrument& instrument, std::string name) const;

    Report report;
    fs::path folder;
};

} // namespace pallet
