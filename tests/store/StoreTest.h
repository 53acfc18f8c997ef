#pragma once

#include "base/Text.h"
#include "player/Player.h"
#include "support/Test.h"

#include <bit>
#include <fstream>

namespace pallet::test {

/// A disk that can be full, or stop for good after some more writes.
struct TestDisk {
    std::atomic<bool> full = false;
    std::atomic<int> writesLeft = std::numeric_limits<int>::max();

    void write(const fs::path& file, std::string_view bytes) {
        if (full || --writesLeft < 0)
            throw Error(utf8(file), "cannot be written: No space left on device");
        AtomicFile whole(file);
        std::ofstream(whole.draft(), std::ios::binary) << bytes;
        whole.commit(AtomicFile::Sync::no);
    }
};

/// A player, in the app or in a host, whose registrations are numbers: a bit for each stop.
class Organist {
public:
    enum Place : bool { host, app };

    explicit Organist(Place where) : place(where) { restart(); }

    /// On a sound disk, after the last one has ended.
    void restart() {
        own.reset();
        disk.full = false;
        disk.writesLeft = std::numeric_limits<int>::max();
        own.emplace(Player::Options{
            .standsAlone = place == app,
            .ticksItself = false,
            .writeFile = [this](const fs::path& file, std::string_view bytes) { disk.write(file, bytes); }});
        awaitLoad(*own);
    }
    Player* operator->() { return &*own; }
    LiveConsole& console() { return *own->console(); }

    void open(const std::string& location) {
        own->open(location);
        awaitLoad(*own);
    }
    void restore(const std::string& project) {
        own->restore(project);
        awaitLoad(*own);
    }

    /// By its stored name.
    void store(const std::string& piston, unsigned stops) {
        for (int stop = 0; stop < countOf(console().organ.stops); ++stop)
            console().registration.draw(stop, (stops >> stop & 1) != 0);
        console().registration.setSetting(true);
        console().registration.press(slotOf(piston));
    }
    unsigned held(const std::string& piston) {
        unsigned stops = 0;
        for (const auto& [control, on] : console().registration.combination(slotOf(piston)))
            stops |= on ? 1U << control : 0;
        return stops;
    }
    std::vector<unsigned> frames(int count) {
        std::vector<unsigned> all(count);
        for (int frame = 0; frame < count; ++frame)
            all[frame] = held("frame " + threeDigits(frame));
        return all;
    }
    /// At that frame, and with what it asks of other threads done.
    void press(Setter::Button button, int frame = 0) {
        console().setter.frame = frame;
        console().setter.press(button);
        own->writeNow();
    }

    VoicingEdits edits() { return *own->voicingEdits(own->console()); }
    Voicing voicing() { return console().voicer.get(); }
    std::vector<std::string> causes() {
        own->writeNow();
        std::vector<std::string> all;
        for (const std::string& name : own->history())
            all.push_back(own->historyEntry(name)->cause);
        return all;
    }
    void goBackBefore(const std::string& cause, bool undoesLaterOnes) {
        const auto all = causes();
        own->work().goBack(own->history().at(std::ranges::find(all, cause) - all.begin()), undoesLaterOnes);
    }

    const Place place;
    TestDisk disk;

private:
    int slotOf(const std::string& piston) {
        return static_cast<int>(std::ranges::find(console().names().pistons, piston) -
                                console().names().pistons.begin());
    }

    std::optional<Player> own;
};

class StoredWork : public PrivateFolders {
protected:
    /// Each letter is a stop, on two manuals. Returns the definition's path.
    std::string writeOrgan(const std::string& folder, const std::string& name,
                           std::string_view stops = "abcd", int firstHz = 400) {
        TestOrgan organ(2);
        organ.set("Organ", "ChurchName=" + name);
        for (const char stop : stops)
            organ.addToneStop(1, 1, std::string("Name=") + stop, firstHz);
        return organ.writeTo(scratch, folder + "/");
    }
    std::string renamed(const std::string& path, const std::string& name) {
        const fs::path to = pathFromUtf8(path).replace_filename(name);
        rename(pathFromUtf8(path), to);
        return utf8(to);
    }
    void damageOrgans() {
        for (const auto& file : fs::directory_iterator(settings.folder / "pallet/organs"))
            if (file.is_regular_file())
                fs::resize_file(file, 50);
    }
    /// Settings that put those stops on frame 000.
    fs::path writeCmb(unsigned stops, const std::string& more = {}) {
        std::string text = "[Organ]\n" + more +
                           "\n[FrameGeneral001]\nNumberOfStops=" + std::to_string(std::popcount(stops)) +
                           "\n";
        for (int stop = 0, count = 0; stop < 32; ++stop)
            if ((stops >> stop & 1) != 0) {
                const std::string number = threeDigits(++count);
                text.append("StopManual")
                    .append(number)
                    .append("=1\nStopNumber")
                    .append(number)
                    .append("=")
                    .append(std::to_string(stop + 1))
                    .append("\n");
            }
        return pathFromUtf8(scratch.write("theirs.cmb", text));
    }

    const std::string first = writeOrgan("first", "First"), second = writeOrgan("second", "Second");
};

} // namespace pallet::test
