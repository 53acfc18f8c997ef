#pragma once

#include "player/Player.h"
#include "player/Stepper.h"
#include "remote/http/Message.h"

namespace pallet::remote {

/// One organ's console, as the interface shows it. Unless marked, for one thread at a time.
class ConsoleView {
public:
    ConsoleView(Player& played, std::shared_ptr<LiveConsole> shown);

    /// Changes whenever a stop, a piston or a shoe may look different.
    using Revision = std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>;
    [[nodiscard]] Revision revision() const;

    /// The sections of the state that are about the console.
    [[nodiscard]] Json sections() const;
    [[nodiscard]] Json drawstop(int slot) const;
    /// Those that are worth listing. Any thread but the audio thread.
    [[nodiscard]] Json frames() const;

    const std::shared_ptr<LiveConsole> console;
    /// Tells it from every other that this program or another has shown.
    const std::string edition;

private:
    [[nodiscard]] Json layOut();
    [[nodiscard]] Json button(MidiTarget part) const;
    [[nodiscard]] Json layOutKeyboards();
    [[nodiscard]] Json shoes() const;
    [[nodiscard]] Json couplers() const;

    Player& player;
    const Stepper stepper;
    const std::vector<std::string> faces;
    std::vector<MidiTarget> buttons;
    const Json organ;
    mutable std::vector<std::optional<bool>> speaks; // once it has loaded, since to find out walks its pipes
};

} // namespace pallet::remote
