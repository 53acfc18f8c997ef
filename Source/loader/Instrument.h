#pragma once

#include "loader/SoundBank.h"
#include "organ/RankFamilies.h"
#include "organ/SwitchLogic.h"
#include "organ/Temperament.h"

namespace pallet {

/// An organ to play. Its pipes become ready as they are loaded, and once it is complete nothing changes. What
/// is const here is for any thread, and unless marked for the audio thread too.
class Instrument {
public:
    enum class Origin : std::uint8_t { samples, cache, shared };

    /// No pipe is ready, and without sounds none ever will be.
    Instrument(std::string where, Organ described);

    [[nodiscard]] bool speaks(int pipe) const { return pipes[pipe].state == State::speaks; }
    /// Whether all its pipes are loaded, or known to be silent.
    [[nodiscard]] bool isReady(const Drawstop& drawstop) const;
    /// Whether it is a speaking stop of which no pipe will ever sound, as when its ranks are left out.
    [[nodiscard]] bool isMute(const Drawstop& drawstop) const;
    [[nodiscard]] bool complete() const { return finished; }
    /// Changes when more pipes are ready.
    [[nodiscard]] std::uint32_t revision() const { return admissions; }

    /// The same for pipes that are microphones of one take; `none` for the others.
    [[nodiscard]] int takeOf(int pipe) const {
        return speaks(pipe) ? bank->takes[sounds[pipe].attacks.front()] : none;
    }
    /// How far the pipe is from equal temperament.
    [[nodiscard]] double toEqualCents(int pipe) const {
        return pipes[pipe].toEqualCents.load(std::memory_order_relaxed);
    }
    /// How far its recordings are shifted in that tuning. The seed decides how each pipe is detuned.
    [[nodiscard]] double shiftCents(int pipe, const Tuning& tuning, std::uint64_t seed) const;
    /// The louder, the lower. The microphones of a pipe share a place.
    [[nodiscard]] std::uint32_t placeByLoudness(int pipe) const {
        return pipes[pipe].place.load(std::memory_order_relaxed);
    }

    /// Has the stops that are on loaded and kept in memory before the others. Not for the audio thread.
    void prefer(const ControlStates& states) const;

    /// The loader's: these pipes have all their sounds in the bank. Returns whether any of them speaks.
    bool admit(std::span<const int> loaded);
    void finish(std::vector<std::string> allWarnings);

    const std::string location;
    const Organ organ;
    std::shared_ptr<const SoundBank> bank = std::make_shared<SoundBank>();
    Panels panels;
    std::vector<PipeSound> sounds; ///< for each of the organ's pipes
    /// These are to be read only when it is complete. Those about pitch matter outside the original tuning.
    std::vector<std::string> warnings, pitchWarnings;
    Origin origin = Origin::samples;

private:
    enum class State : std::uint8_t { awaited, silent, speaks };
    struct PipeFacts {
        std::atomic<double> toEqualCents = 0;
        std::atomic<std::uint32_t> place = 0;
        std::atomic<int> family = 0; ///< with its note and its length, it tells a real pipe from all others
        std::atomic<State> state = State::awaited;
    };

    /// The noises of a stop count only as awaited.
    [[nodiscard]] bool hasPipe(const Drawstop& drawstop, State state) const;
    [[nodiscard]] bool isPlayable(int pipe) const;
    void findFamilies(std::span<const int> loaded);
    void rankByLoudness();

    std::vector<PipeFacts> pipes;
    std::vector<int> firstAttacks; // the loader's own view of which pipes speak
    std::optional<RankFamilies> families;
    std::atomic<std::uint32_t> admissions = 0;
    std::atomic<bool> finished = false;
};

} // namespace pallet
