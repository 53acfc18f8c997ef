#pragma once

#include "console/Registration.h"

namespace pallet {

/// The combination system over and above a set's own pistons: banks, a stepper, a crescendo pedal and a
/// tutti. Any thread may work it, without a lock.
class Setter {
public:
    enum Button : std::uint8_t {
        previous,
        next,
        current,
        home,
        back1,
        on1,
        back10,
        on10,
        back100,
        on100,
        insert,
        erase,
        previousBank,
        nextBank,
        tutti,
        undo,
        redo,
        regular,
        scope,
        scoped,
        full,
        keyboards, ///< whether Set stores the transfers
        previousStep,
        nextStep,
        currentStep,
        crescendoAdds,
        previousFile,
        nextFile,
        saveFile,
        browsePrevious, ///< these two only choose the file that `loadFile` loads
        browseNext,
        loadFile,
        programmeA,
        digit0 = programmeA + Slots::programmes,
        buttons = digit0 + 10
    };
    enum Label : std::uint8_t { frameLabel, bankLabel, stepLabel, organLabel, labels };
    /// A manual's pistons, and then its two bank buttons.
    static constexpr int previousDivisionalBank = Slots::divisionals,
                         divisionalButtons = Slots::divisionals + 2;

    Setter(const Organ& organ, Registration& worked);

    /// These are stored, so they must never change.
    static std::string nameOf(int button);

    /// Undo, Redo and the files' buttons are only written in the registration's log, for another thread.
    void press(int button);
    [[nodiscard]] bool isLit(int button) const;
    [[nodiscard]] int generalSlot(int number) const { return registration.slots.general(bank, number); }
    /// `index` is `divisionalButtons` times the manual, plus the button. A bank button has no slot.
    [[nodiscard]] int divisionalSlot(int index) const;
    void pressDivisional(int index);
    /// Any of the Slots, as its own button would.
    void pressSlot(int slot);

    /// Moves the stepper, round its ends, and recalls that frame or with Set stores it.
    void goToFrame(int number);
    /// From 0 to 1.
    void moveCrescendo(float position);
    [[nodiscard]] float crescendo() const { return static_cast<float>(step) / (Slots::steps - 1); }
    /// After the places have been put back.
    void layCrescendo();

    std::atomic<int> frame = 0, bank = 0, programme = 0, step = 0;
    std::vector<std::atomic<int>> divisionalBanks;
    /// For each programme: whether its steps are laid over the hand's registration, rather than replacing it.
    std::array<std::atomic<bool>, Slots::programmes> adds{};

private:
    void goToStep(int wanted);
    void toggleAdds();

    Registration& registration;
    std::atomic<bool> shoeHasMoved = false;
};

} // namespace pallet
