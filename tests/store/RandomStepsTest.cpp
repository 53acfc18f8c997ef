#include "base/Random.h"
#include "store/StoreTest.h"

namespace pallet::test {

/// The app and a host work on two organs in one settings folder. Every registration and every trim that they
/// store is a number of its own, and the model is the set of numbers that a player has seen reach the disk.
class StoredAtRandom : public StoredWork {
protected:
    static constexpr int frameCount = 6;
    using Numbers = std::set<std::pair<std::size_t, unsigned>>; // each with its organ

    struct Seated {
        Organist organist;
        Numbers unconfirmed;
    };

    std::size_t organOf(const std::string& location) const {
        return location.find("north") != std::string::npos ? 0 : 1;
    }

    void findSet(Organist& organist) {
        if (const LoftStatus status = organist->status(); status.phase == LoftStatus::Phase::missing)
            organist->locate(paths[organOf(status.location)]);
        else if (organist.console().instrument->location == builtinName)
            organist->open(paths[random.below(2)]);
        organist->waitUntilLoaded();
        ASSERT_EQ(organist->status().phase, LoftStatus::Phase::ready);
    }

    unsigned freshNumber(Seated& seated) {
        seated.unconfirmed.insert({organOf(seated.organist.console().instrument->location), ++made});
        return made;
    }

    /// A simple model of the stepper, and of its undo.
    void changeFrames(Seated& seated) {
        Organist& organist = seated.organist;
        organist->writeNow();
        const auto before = organist.frames(2 * frameCount);
        auto wanted = before;
        const int frame = random.below(frameCount), kind = random.below(4);
        if (kind == 0) {
            wanted.erase(wanted.begin() + frame);
            organist.press(Setter::erase, frame);
        } else if (kind == 1 && before[frameCount] == 0) {
            wanted.insert(wanted.begin() + frame, before[frame]);
            organist.press(Setter::insert, frame);
        } else {
            wanted[frame] = freshNumber(seated);
            organist.store("frame " + threeDigits(frame), wanted[frame]);
        }
        wanted.resize(before.size());
        if (otherHasWritesWaiting(seated) &&
            organist.place == Organist::app) // it may follow them at any moment
            return;
        ASSERT_EQ(organist.frames(2 * frameCount), wanted);
        if (wanted != before && random.below(3) == 0) {
            organist.press(Setter::undo);
            ASSERT_EQ(organist.frames(2 * frameCount), before);
        }
    }

    bool otherHasWritesWaiting(const Seated& seated) const {
        return &seated == &players[0] && !hostIsWritten;
    }

    void kill(Seated& seated) {
        seated.organist.disk.writesLeft = random.below(4); // so it may end between two files of one change
        seated.organist.restart();
        seated.unconfirmed.clear();
        findSet(seated.organist);
    }

    void importBackup(Seated& seated) {
        seated.organist->importWork(scratch.folder / "all.json");
        seated.organist->writeNow();
    }

    void step(Seated& seated) {
        Organist& organist = seated.organist;
        const int kind = random.below(100);
        const std::string file = "File " + std::to_string(random.below(3));
        if (kind < 30) {
            changeFrames(seated);
        } else if (kind < 42) {
            organist.store("general " + std::to_string(1 + random.below(3)), freshNumber(seated));
        } else if (kind < 52) {
            organist.edits().setTrim(nullptr, random.below(2) == 0 ? "organ" : "chest ", &Trim::releaseMs,
                                     freshNumber(seated));
        } else if (kind < 62) {
            random.below(3) == 0 ? organist->work().redo(subjects::all)
                                 : organist->work().undo(subjects::all);
        } else if (kind < 66) {
            organist->combinationFiles().import(organist.console(), writeCmb(freshNumber(seated)));
        } else if (kind < 71) {
            organist->combinationFiles().save(organist.console(), file);
        } else if (kind < 76) {
            organist->combinationFiles().load(organist.console(), file);
        } else if (kind < 79) {
            if (const auto history = organist->history(); !history.empty())
                organist->work().goBack(history[random.below(std::min(countOf(history), 20))],
                                        random.below(2) == 0);
        } else if (kind < 83) {
            organist.open(paths[random.below(2)]);
        } else if (kind < 85) {
            std::string& path = paths[random.below(2)];
            path = renamed(path, std::to_string(++made) + ".organ");
        } else if (kind < 89 && organist.place == Organist::host) {
            projects.push_back(organist->save());
        } else if (kind < 93 && organist.place == Organist::host && !projects.empty()) {
            organist.restore(projects[random.below(countOf(projects))]);
            findSet(organist);
        } else if (kind >= 93 && kind < 97) {
            organist.disk.full = random.below(3) == 0;
        } else if (kind >= 97) {
            kill(seated);
        }
    }

    static void gather(const nlohmann::json& json, std::size_t organ, Numbers& found) {
        if (json.is_number())
            found.insert({organ, json.get<unsigned>()});
        for (const auto& [name, combination] : stored::object(json, "combinations").items())
            gather(combination, organ, found);
        unsigned stops = 0;
        for (const std::string name : stored::array(json, "on"))
            stops |= 1U << (name.back() - 'a');
        found.insert({organ, stops});
    }

    /// As a third player finds them, in the organs' files, their named files and their histories.
    Numbers onDisk() {
        const UserFiles files({}, settings.folder / "pallet");
        Numbers found;
        for (std::size_t organ = 0; organ < paths.size(); ++organ) {
            const auto known = files.identify(openSampleSet(paths[organ]));
            std::vector<Work> states{workOf(files.organ(*known))};
            for (const std::string& name : files.combinationFiles(*known))
                states.push_back(workOf(*files.loadCombinations(*known, name)));
            for (const std::string& name : files.historyNames(*known))
                states.push_back(files.historyEntry(*known, name)->before);
            for (const Work& state : states)
                for (const auto& [key, value] : about(state, subjects::combinations | subjects::voicing))
                    if (!key.starts_with("voicing/"))
                        gather(value, organ, found);
        }
        return found;
    }

    Random random{23};
    std::array<std::string, 2> paths{writeOrgan("north", "North", "abcdefghijkl"),
                                     writeOrgan("south", "South", "abcdefghijkl")};
    std::array<Seated, 2> players{Seated{Organist(Organist::app)}, Seated{Organist(Organist::host)}};
    std::vector<std::string> projects;
    unsigned made = 0;
    bool hostIsWritten = true;
};

TEST_F(StoredAtRandom, AllThatWasEverStoredIsThereOrInTheHistory) {
    constexpr int steps = 3000;
    Numbers confirmed;
    for (Seated& seated : players)
        findSet(seated.organist);
    for (int count = 1; count <= steps && !HasFailure(); ++count) {
        SCOPED_TRACE(count);
        Seated& seated = players[random.below(2)];
        step(seated);
        if (count % 1000 == 300)
            seated.organist->exportWork(scratch.folder / "all.json");
        else if (count % 1000 == 700 && seated.organist->writeNow())
            importBackup(seated);
        const bool written = random.below(4) > 0 && seated.organist->writeNow();
        if (written)
            confirmed.merge(seated.unconfirmed);
        if (seated.organist.place == Organist::host)
            hostIsWritten = written;
    }
    Numbers lost;
    const Numbers found = onDisk();
    std::ranges::set_difference(confirmed, found, std::inserter(lost, lost.end()));
    EXPECT_THAT(lost, IsEmpty());
    EXPECT_GT(confirmed.size(), 800U);
    for (const auto& [organ, number] : confirmed)
        EXPECT_FALSE(found.contains({1 - organ, number})) << "the other organ has " << number;
}

} // namespace pallet::test
