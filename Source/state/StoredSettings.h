#pragma once

#include "settings/Setting.h"
#include "state/Document.h"

namespace pallet {

/// The usual value for one that is absent, unknown or of the wrong type. Not for a file's setting.
double settingFromJson(const Setting& setting, const nlohmann::json& value);
nlohmann::json settingToJson(const Setting& setting, double value);

/// Reads all of the table's settings that `holder` has.
template <class Holder>
void readSettings(const nlohmann::json& object, Holder& holder) {
    for (const Setting* setting : settingsIn<Holder>()) {
        const auto& field = setting->template in<Holder>();
        const nlohmann::json& value = stored::field(object, setting->stored.key);
        if (field.path != nullptr)
            holder.*field.path = stored::text(value);
        else
            field.write(holder, settingFromJson(*setting, value));
    }
}

template <class Holder>
void writeSettings(const Holder& holder, nlohmann::json& object) {
    for (const Setting* setting : settingsIn<Holder>()) {
        const auto& field = setting->template in<Holder>();
        if (*setting->stored.key == 0)
            continue;
        if (field.path != nullptr)
            object[setting->stored.key] = stored::fromText(holder.*field.path);
        else if (const double value = field.read(holder);
                 !setting->stored.unlessUsual || value != setting->usual)
            object[setting->stored.key] = settingToJson(*setting, value);
    }
}

} // namespace pallet
