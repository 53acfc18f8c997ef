#pragma once

#include "organ/PipeTraits.h"

#include <atomic>
#include <string>

namespace pallet {

/// The pistons that ask for another organ. They only leave word, for a thread that can open it. Any thread.
class OrganCall {
public:
    static constexpr int numbers = 32;
    enum Button : std::uint8_t { previous, next, firstNumbered, buttons = firstNumbered + numbers };

    /// An organ's number, or `none`; and then so many organs further on.
    struct Wish {
        int number = none, steps = 0;

        bool operator==(const Wish&) const = default;
    };

    /// These are stored, so they must never change.
    static std::string nameOf(int button) {
        return button == previous ? "Previous organ"
               : button == next   ? "Next organ"
                                  : "Organ " + std::to_string(button - firstNumbered + 1);
    }

    void press(int button) {
        if (button < firstNumbered) {
            steps += button == next ? 1 : -1;
        } else {
            steps = 0;
            number = button - firstNumbered;
        }
    }
    Wish take() { return {number.exchange(none), steps.exchange(0)}; }

    /// The button of the organ that is open, or `none`.
    std::atomic<int> lit = none;

private:
    std::atomic<int> number = none, steps = 0;
};

} // namespace pallet
