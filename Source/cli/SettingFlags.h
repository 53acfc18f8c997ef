#pragma once

#include "settings/Setting.h"

#include <CLI/CLI.hpp>

/// The flags that are made from the table of settings.
namespace pallet::cli {

/// CLI11's own range check lets NaN through.
CLI::Validator within(double low, double high);

/// What becomes of a flag's value.
struct FlagUse {
    std::function<void(double)> number;
    std::function<void(const std::string&)> path;
    /// Further words of a choice, which only the command line has.
    std::map<std::string, std::function<void()>> otherWords;
};

/// Does nothing for a setting that has no flag.
void addFlag(CLI::App& command, const Setting& setting, const FlagUse& use);

template <class Holder>
FlagUse writingTo(Holder& holder, const Setting& setting) {
    const auto& field = setting.in<Holder>();
    return {[&holder, &field](double value) { field.write(holder, value); },
            [&holder, &field](const std::string& path) { holder.*field.path = path; }};
}

} // namespace pallet::cli
