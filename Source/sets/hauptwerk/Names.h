#pragma once

#include "sets/hauptwerk/Keyboards.h"
#include "sets/hauptwerk/Logic.h"

namespace pallet::hauptwerk {

/// What a player calls the parts, out of names that may be cut short, or hold a page or a role.
class Names {
public:
    /// `captions` has the text on each picture, by its ID.
    Names(const Tables& tables, const Network& wiring, Logic& switching,
          const std::map<int, std::string>& captions);

    [[nodiscard]] std::string ofSwitch(int index) const;

    /// Gives the organ's parts these names, and keeps the former ones. `buttons` has each piston's switch.
    void giveTo(Organ& organ, const Keyboards& keyboards, const std::vector<int>& buttons) const;

private:
    [[nodiscard]] std::string withoutPage(std::string name) const;

    const Network& network;
    Logic& logic;
    const std::map<int, std::string>& texts;
    std::set<std::string> pages; // as they are spoken
};

/// For a name that was cut short inside a bracket: without that, and with it closed.
std::string withoutHalfBracket(const std::string& name);
std::string withBracketClosed(const std::string& name);

/// Has the drawstops shown by their assignment codes where all of a division's have one, and else by their
/// IDs.
void orderDrawstops(const Tables& tables, const Network& network, Logic& logic, Organ& organ);

} // namespace pallet::hauptwerk
