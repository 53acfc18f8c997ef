#include "player/Journal.h"

#include "base/Text.h"

namespace pallet {

std::vector<std::string> Journal::presentLines() const {
    std::vector<std::string> lines;
    const AudioChoice::Cards cards = player.audioChoice().cards();
    lines.push_back(cards.present.empty()
                        ? "There is no audio device, so nothing can be heard. Pallet keeps looking."
                        : "Audio: " + cards.present + ", at " + formatFixed(cards.rateHz, 0) +
                              " Hz in blocks of " + std::to_string(cards.blockFrames));
    const LoftStatus status = player.status();
    const auto console = player.console();
    if (status.phase != LoftStatus::Phase::ready)
        lines.push_back(status.phase == LoftStatus::Phase::loading ? "Opening " + status.location
                                                                   : status.message);
    if (console->instrument->complete())
        lines.push_back("Ready to play: " + console->organ.name);
    for (const std::string& warning : player.warnings())
        lines.push_back("Warning: " + warning);
    if (const std::string fault = player.savingFault(); !fault.empty())
        lines.push_back("Not saved yet, and Pallet keeps trying. " + fault);
    return lines;
}

std::vector<std::string> Journal::takeLines() {
    std::vector<std::string> news;
    const std::vector<std::string> names = player.midiPorts()->inputNames(), lines = presentLines();
    for (const std::string& line : lines)
        if (!said.contains(line))
            news.push_back(printable(line));
    said = {lines.begin(), lines.end()};
    for (const std::string& name : names)
        if (inputs.erase(name) == 0)
            news.push_back(printable("MIDI input connected: " + name));
    for (const std::string& name : std::exchange(inputs, {names.begin(), names.end()}))
        news.push_back(printable("MIDI input lost: " + name));
    return news;
}

} // namespace pallet
