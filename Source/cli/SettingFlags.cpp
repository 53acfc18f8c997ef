#include "cli/SettingFlags.h"

#include "base/Text.h"

namespace pallet::cli {
namespace {

double parseSize(const std::string& flag, const std::string& text) {
    const auto unitStart = std::min(text.find_first_not_of("0123456789."), text.size());
    const auto unit = lowerAscii(trim(std::string_view(text).substr(unitStart)));
    const std::map<std::string, double> units{{"", 1e6},       {"b", 1},    {"k", 1e3},     {"kb", 1e3},
                                              {"kib", 0x1p10}, {"m", 1e6},  {"mb", 1e6},    {"mib", 0x1p20},
                                              {"g", 1e9},      {"gb", 1e9}, {"gib", 0x1p30}};
    double amount = 0;
    if (!units.contains(unit) || !CLI::detail::lexical_cast(text.substr(0, unitStart), amount) ||
        amount * units.at(unit) < 1)
        throw CLI::ValidationError(flag, text + " is not a size such as 500M or 6G");
    return std::min(amount * units.at(unit), 1e18);
}

CLI::Option* addChoiceFlag(CLI::App& command, const Setting& setting, const FlagUse& use) {
    std::vector<std::string> words;
    for (const Setting::Choice& choice : setting.choices())
        words.emplace_back(choice.id);
    if (setting.findChoice != nullptr) {
        const auto find = [&setting, use](const std::string& spelling) {
            use.number(setting.findChoice(spelling));
        };
        return command.add_option_function<std::string>(setting.flag.name, find, setting.flag.help);
    }
    const auto take = [words, use](const std::string& word) {
        if (use.otherWords.contains(word))
            use.otherWords.at(word)();
        else
            use.number(static_cast<double>(std::ranges::find(words, word) - words.begin()));
    };
    for (const auto& [word, act] : use.otherWords)
        words.push_back(word);
    return command.add_option_function<std::string>(setting.flag.name, take, setting.flag.help)
        ->transform(CLI::IsMember(words, CLI::ignore_case).description(""))
        ->type_name(CLI::detail::join(words, "|"));
}

CLI::Option* addValueFlag(CLI::App& command, const Setting& setting, const FlagUse& use) {
    const Setting::Flag& flag = setting.flag;
    const Setting::Range range = flag.range.value_or(setting.range);
    const auto size = [&flag, use](const std::string& text) { use.number(parseSize(flag.name, text)); };
    switch (setting.kind) {
    case Setting::Kind::choice: return addChoiceFlag(command, setting, use);
    case Setting::Kind::file: return command.add_option_function<std::string>(flag.name, use.path, flag.help);
    case Setting::Kind::bytes: return command.add_option_function<std::string>(flag.name, size, flag.help);
    case Setting::Kind::whole:
        return command.add_option_function<int>(flag.name, use.number, flag.help)
            ->check(within(range.low, range.high));
    default:
        return command.add_option_function<double>(flag.name, use.number, flag.help)
            ->check(within(range.low, range.high));
    }
}

/// Empty where there is none to tell: a voicing comes with the organ.
std::string usualText(const Setting& setting) {
    if (setting.isIn<Voicing>() || setting.kind == Setting::Kind::file ||
        setting.kind == Setting::Kind::bytes)
        return {};
    return setting.kind == Setting::Kind::choice
               ? std::string(setting.choices()[static_cast<std::size_t>(setting.usual)].id)
               : CLI::detail::to_string(setting.usual);
}

} // namespace

CLI::Validator within(double low, double high) {
    const auto range = CLI::detail::to_string(low) + " to " + CLI::detail::to_string(high);
    return {[=](const std::string& text) {
                double value = 0;
                return CLI::detail::lexical_cast(text, value) && value >= low && value <= high
                           ? std::string()
                           : text + " is not a number from " + range;
            },
            range};
}

void addFlag(CLI::App& command, const Setting& setting, const FlagUse& use) {
    if (setting.flag.name == nullptr)
        return;
    if (setting.kind == Setting::Kind::onOff) { // the flag asks for what is not usual
        command.add_flag_callback(
            setting.flag.name, [&setting, use] { use.number(1 - setting.usual); }, setting.flag.help);
        return;
    }
    CLI::Option* option = addValueFlag(command, setting, use)->default_str(usualText(setting));
    if (setting.flag.valueName != nullptr)
        option->type_name(setting.flag.valueName);
}

} // namespace pallet::cli
