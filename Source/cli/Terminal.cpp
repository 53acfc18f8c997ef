#include "cli/Terminal.h"

#include "base/Files.h"
#include "base/Text.h"

#include <nlohmann/json.hpp>

#include <atomic>
#include <csignal>
#include <iostream>
#ifdef _WIN32
#include <io.h>
#include <windows.h>

#include <shellapi.h>
#else
#include <unistd.h>
#endif

namespace pallet::cli {
namespace {

std::atomic<int> caughtSignal = 0;
std::string barOnScreen;

void replaceBar(const std::string& bar) {
    if (bar != barOnScreen)
        std::cerr << "\r\x1b[K" << bar << std::flush;
    barOnScreen = bar;
}

std::size_t characterCount(std::string_view text) {
    return std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; });
}

} // namespace

std::vector<std::string> argumentsInUtf8([[maybe_unused]] int count, [[maybe_unused]] char** words) {
#ifdef _WIN32
    wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
    std::vector<std::string> arguments;
    for (int index = 1; index < count; ++index)
        arguments.push_back(utf8(wide[index]));
    LocalFree(wide);
    return arguments;
#else
    return {words + std::min(count, 1), words + count};
#endif
}

void prepareTerminal() {
#ifdef _WIN32
    static const UINT before = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    std::atexit([] { SetConsoleOutputCP(before); });
    if (DWORD mode = 0; GetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), &mode) != 0)
        SetConsoleMode(GetStdHandle(STD_ERROR_HANDLE), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
#endif
}

void catchInterrupts() {
    const auto note = [](int number) { caughtSignal = number; };
    std::signal(SIGINT, note);
    std::signal(SIGTERM, note);
#ifndef _WIN32
    std::signal(SIGHUP, note);
    std::signal(SIGXFSZ, SIG_IGN); // so that a file size limit is a failed write like any other
#endif
}

int interruption() {
    return caughtSignal;
}

bool showProgress(std::string_view stage, double fraction) {
    static const bool onTerminal = isatty(2) != 0;
    constexpr std::size_t width = 30;
    if (onTerminal) {
        const auto filled = static_cast<std::size_t>(std::clamp(fraction, 0.0, 1.0) * width);
        replaceBar("[" + std::string(filled, '#') + std::string(width - filled, '.') + "] " +
                   formatFixed(100 * fraction, 0) + "% " + std::string(stage));
    }
    return caughtSignal == 0;
}

void printLine(std::string_view line) {
    replaceBar({});
    std::cout << printable(line) << '\n';
}

void printJson(const nlohmann::ordered_json& document) {
    replaceBar({});
    std::cout << document.dump(2, ' ', true, nlohmann::ordered_json::error_handler_t::replace) << '\n';
}

void printTable(const std::vector<std::vector<std::string>>& rows, std::string_view indent) {
    std::vector<std::size_t> widths;
    for (const auto& row : rows) {
        widths.resize(std::max(widths.size(), row.size()));
        for (std::size_t column = 0; column < row.size(); ++column)
            widths[column] = std::max(widths[column], characterCount(printable(row[column])));
    }
    for (const auto& row : rows) {
        std::string line(indent);
        for (std::size_t column = 0; column < row.size(); ++column) {
            const auto cell = printable(row[column]);
            line.append(cell).append(widths[column] + 2 - characterCount(cell), ' ');
        }
        printLine(line.substr(0, line.find_last_not_of(' ') + 1));
    }
}

void printMessage(std::string_view message) {
    replaceBar({});
    std::cerr << "pallet: " << printable(message) << '\n';
}

void printWarnings(const std::vector<std::string>& warnings) {
    constexpr std::size_t mostShown = 25;
    for (std::size_t index = 0; index < std::min(warnings.size(), mostShown); ++index)
        printMessage("warning: " + warnings[index]);
    if (warnings.size() > mostShown)
        printMessage("warning: and " + std::to_string(warnings.size() - mostShown) +
                     " more, which `pallet analyse --json` lists");
}

std::shared_ptr<const Instrument> loadAloud(SampleSet set, const LoadOptions& options) {
    try {
        auto instrument = loadInstrument(std::move(set), options, showProgress);
        printWarnings(instrument->warnings);
        return instrument;
    } catch (const TooLarge& refusal) {
        throw Error(std::string(refusal.what()) + (!refusal.fits ? " (--unload RANK)"
                                                   : refusal.fits == MemoryMode::compact
                                                       ? " (--memory compact)"
                                                       : " (--memory auto)"));
    }
}

void refuseToOverwrite(const std::string& output, const SampleSet& set, const std::string& otherInput) {
    std::error_code ignored;
    const fs::path target = pathFromUtf8(output), location = pathFromUtf8(set.location);
    if (!exists(target, ignored))
        return;
    const fs::path folder = is_directory(location, ignored) ? location : location.parent_path();
    const auto isTarget = [&](const fs::path& path) { return equivalent(path, target, ignored); };
    if (isTarget(pathFromUtf8(otherInput)) ||
        (set.location != builtinName &&
         (isTarget(location) || std::ranges::any_of(set.organ.files, [&](const auto& file) {
              return isTarget(folder / pathFromUtf8(file));
          }))))
        throw Error(output, "is one of the inputs, and would be overwritten");
}

} // namespace pallet::cli
