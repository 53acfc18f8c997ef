#include "player/LiveSettings.h"

#include <bit>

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

bool LiveSettings::follow(Dials& dials) {
    unsigned changed = 0;
    takeTurns(dials, [&](Dials::Dial dial, const Dials::Turn& turn) {
        std::atomic<double>& value = values[placeOf(settingOf(dial))];
        double before = value;
        while (!value.compare_exchange_weak(before, turned(dial, before, turn))) {
        }
        changed |= value != before ? 1U << dial : 0;
    });
    if (changed != 0)
        turnedDials |= changed;
    return changed != 0;
}

std::vector<const Setting*> LiveSettings::takeTurned() {
    std::vector<const Setting*> taken;
    for (unsigned rest = turnedDials.exchange(0); rest != 0; rest &= rest - 1)
        taken.push_back(&settingOf(static_cast<Dials::Dial>(std::countr_zero(rest))));
    return taken;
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
