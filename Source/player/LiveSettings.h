#pragma once

#include "settings/Dialling.h"
#include "state/WorkTracker.h"

namespace pallet {

/// A session's Settings as they stand, for every thread. A number is always one that its control can have.
class LiveSettings {
public:
    LiveSettings();

    /// These four are fit for the audio thread.
    [[nodiscard]] double get(const Setting& setting) const { return values[placeOf(setting)]; }
    void set(const Setting& setting, double value) { values[placeOf(setting)] = setting.nearest(value); }
    /// All but the files.
    [[nodiscard]] Settings numbers() const;
    /// Does what a console has asked, and returns whether that has changed anything.
    bool follow(Dials& dials);

    /// Those that `follow` has changed since this was last called.
    std::vector<const Setting*> takeTurned();
    void setPath(const Setting& setting, const std::string& path);
    [[nodiscard]] Settings all() const;
    void setAll(const Settings& wanted, std::optional<Setting::Owner> only = {});
    /// Reads and writes those that belong to an organ.
    [[nodiscard]] WorkTracker::SettingsLink organsPart();

private:
    static std::size_t placeOf(const Setting& setting) {
        return static_cast<std::size_t>(&setting - allSettings().data());
    }

    const std::vector<const Setting*> rows = settingsIn<Settings>();
    std::vector<std::atomic<double>> values;
    std::atomic<unsigned> turnedDials = 0; // a bit for each
    mutable Mutex mutex;
    std::map<const Setting*, std::string> paths;
};

} // namespace pallet
