#include "player/LiveSettings.h"

namespace pallet {

LiveSettings::LiveSettings() : values(allSettings().size()) {
    for (const Setting* setting : rows)
        set(*setting,
            setting->usual); // which also makes its choices, before the audio thread can ask for them
}

Settings LiveSettings::numbers() const {
    Settings now;
    for (const Setting* setting : rows)
        if (setting->kind != Setting::Kind::file)
            setting->in<Settings>().write(now, get(*setting));
    return now;
}

void LiveSettings::setPath(const Setting& setting, const std::string& path) {
    const std::scoped_lock lock(mutex);
    paths[&setting] = path;
}

Settings LiveSettings::all() const {
    Settings now = numbers();
    const std::scoped_lock lock(mutex);
    for (const auto& [setting, path] : paths)
        now.*setting->in<Settings>().path = path;
    return now;
}

void LiveSettings::setAll(const Settings& wanted, std::optional<Setting::Owner> only) {
    for (const Setting* setting : rows) {
        if (only && setting->owner != only)
            continue;
        if (const auto& field = setting->in<Settings>(); setting->kind == Setting::Kind::file)
            setPath(*setting, wanted.*field.path);
        else
            set(*setting, field.read(wanted));
    }
}

WorkTracker::SettingsLink LiveSettings::organsPart() {
    return {[this] { return all(); },
            [this](const Settings& wanted) { setAll(wanted, Setting::Owner::organ); }};
}

} // namespace pallet
