#pragma once

#include "player/Player.h"
#include "support/Test.h"

namespace pallet::test {

/// A player at 0 dB on a small organ, with a clock that only the test moves.
class WithPlayer : public PrivateFolders {
protected:
    using Act = Prompt::Act;
    static constexpr double fullDb = -12.04; // of one pipe
    static inline const Player::Options inHost{.hasDivisionOutputs = true, .ticksItself = false},
        alone{.standsAlone = true, .ticksItself = false};

    /// Note 60 sounds 400 Hz on the first manual, and 1000 Hz on the second.
    std::string writeOrgan(const std::string& name) {
        TestOrgan organ(2);
        organ.set("Organ", "ChurchName=" + name);
        organ.add("Enclosure", "Name=Box|AmpMinimumLevel=10");
        organ.addToneStop(1, 2, "Name=Flute");
        organ.addToneStop(2, 2, "Name=Fife", 1000);
        return organ.writeTo(scratch, name + "/");
    }

    void start(const Player::Options& options) {
        player.emplace(options);
        set("gain", 0);
        open(path);
        player->prepare(rate);
    }

    void open(const std::string& location) {
        player->open(location);
        awaitLoad(*player);
    }

    void set(std::string_view id, double value) { player->set(settingWithId(id), value); }

    void tick(double seconds = 0.05) {
        now += seconds;
        player->tick(now);
    }

    /// One block, with those messages at its start.
    Channels play(std::size_t frames, const std::vector<MidiMessage>& messages = {},
                  std::size_t channels = 2) {
        Channels audio(channels, Signal(frames, 9)); // devices hand over whatever was there
        std::vector<float*> pointers;
        for (Signal& channel : audio)
            pointers.push_back(channel.data());
        player->process(pointers, frames, Pace::live, [&](SoundChain::Block& block) {
            for (const MidiMessage message : messages)
                block.send(0, message);
        });
        return audio;
    }

    /// Which of the two tones are left once the tails are over.
    std::vector<int> tonesHeld() {
        play(ms(700));
        const Signal heard = play(ms(100))[0];
        std::vector<int> tones;
        for (const int hz : {400, 1000})
            if (partialDb(heard, hz) > -60)
                tones.push_back(hz);
        return tones;
    }

    /// With a new engine, so that it holds at once.
    void route(const std::string& text, int pair) {
        player->voicingEdits(player->console())->change("A test", nullptr, [&](Voicing& voicing) {
            voicing.routes = {{text, pair}};
        });
        player->prepare(rate);
    }

    const std::string path = writeOrgan("first");
    double now = 0;
    std::optional<Player> player;
};

} // namespace pallet::test
