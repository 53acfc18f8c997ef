#pragma once

#include "ui/parts/Form.h"
#include "ui/parts/SettingControl.h"

#include <map>

namespace pallet::ui {

/// A form for each group of the settings that are added, with a control for each.
class SettingForms {
public:
    /// Does nothing for one that is shown elsewhere.
    void add(const Setting& setting, SettingControl::Link link) {
        if (setting.shown.group == Setting::Group::elsewhere)
            return;
        SettingControl& control =
            *controls.emplace_back(std::make_unique<SettingControl>(setting, std::move(link)));
        formOf(setting.shown.group).add(control.label(), control.component());
    }

    Form& formOf(Setting::Group group) {
        return forms.try_emplace(group, juce::String(std::string(titleOf(group)))).first->second;
    }

    /// Brings up to date the controls of the settings that `holder` has.
    template <class Holder>
    void show(const Holder& holder) {
        for (const auto& control : controls) {
            if (!control->setting.isIn<Holder>())
                continue;
            if (const auto& field = control->setting.in<Holder>(); field.path != nullptr)
                control->show(holder.*field.path);
            else
                control->show(field.read(holder));
        }
    }

    std::map<Setting::Group, Form> forms;

private:
    std::vector<std::unique_ptr<SettingControl>> controls;
};

} // namespace pallet::ui
