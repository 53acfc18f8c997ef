#pragma once

#include "loader/Loading.h"

#include <nlohmann/json_fwd.hpp>

/// Everything that `pallet` says goes through here, so that no name in a set can steer the terminal.
namespace pallet::cli {

/// Without the program's name. Windows gives `main` its arguments in the ANSI code page.
std::vector<std::string> argumentsInUtf8(int count, char** words);
/// So that it shows UTF-8, and the progress bar.
void prepareTerminal();

/// From here on SIGINT and SIGTERM cancel the work in hand, which then tidies up.
void catchInterrupts();
/// The signal that was caught, or 0.
int interruption();

/// Draws a bar if standard error is a terminal, and cancels when interrupted.
bool showProgress(std::string_view stage, double fraction);

void printLine(std::string_view line);
void printJson(const nlohmann::ordered_json& document);
/// Columns as wide as their widest cell.
void printTable(const std::vector<std::vector<std::string>>& rows, std::string_view indent = {});
/// To standard error.
void printMessage(std::string_view message);
void printWarnings(const std::vector<std::string>& warnings);

/// Loads with a progress bar, and prints the first warnings.
std::shared_ptr<const Instrument> loadAloud(SampleSet set, const LoadOptions& options);

/// Throws rather than let an output replace one of its own sources.
void refuseToOverwrite(const std::string& output, const SampleSet& set, const std::string& otherInput = {});

} // namespace pallet::cli
